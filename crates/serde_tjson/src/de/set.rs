//! The uniqueness of a set's members, by value.
//!
//! Each member is boiled down to an *identity*: bytes that are equal exactly when the values are. An array, object
//! or set is then given a number, which stands for it in the identity of what holds it. So one pass over the
//! outermost set checks all the sets in it, in time that does not grow with their nesting.

use alloc::{format, vec::Vec};
use core::mem;
use core::ops::Range;

use richjson_core::__private::kernel::valid_prefix;
use richjson_core::__private::read::{Elements, Kind, Members, Settings, ValueReader};
use richjson_core::__private::text::{Number, timestamp};
use richjson_core::__private::{ErrorExt, Interner, Limits};

use super::Tag;
use crate::{Error, ErrorKind, Result};

/// Checks the set that comes next, and leaves the reader where it was.
#[inline(never)]
pub(super) fn check(ValueReader { context, rules }: ValueReader<'_, '_, Tag>) -> Result<()> {
    let start = context.reader.position();
    if context.state.checked.contains(&start) {
        return Ok(());
    }
    let mut identities = mem::take(&mut context.state.members);
    identities.clear();
    identities.set(context.value(rules))?;
    context.state.members = identities;
    context.state.checked = start..context.reader.position();
    context.reader.seek(start);
    Ok(())
}

/// Checks a set that the writer has just finished.
pub(crate) fn check_written(tag: &[u8], text: &[u8], identities: &mut Identities) -> Result<()> {
    // The writer has applied the limits.
    let limits = Limits { max_depth: usize::MAX, max_bytes: usize::MAX };
    let context = &mut Settings { rules: Tag::TOP, limits, is_canonical: false }.open(text).context;
    let tag = context.reader.stash(valid_prefix(tag));
    let rules = Tag::parse(&mut context.reader, tag, 0)?;
    identities.clear();
    identities.set(context.value(rules)).map_err(|mut error| {
        error.forget_offset();
        error
    })
}

/// Scratch space for checking sets.
#[derive(Default)]
pub(crate) struct Identities {
    numbers: Interner,
    /// The identities of the values now being read, outermost first.
    bytes: Vec<u8>,
    /// The members of the open sets.
    set_members: Vec<SetMember>,
    /// Where in `bytes` the members of the open objects are.
    object_members: Vec<Range<usize>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SetMember {
    number: usize,
    index: usize,
    offset: usize,
}

impl Identities {
    fn clear(&mut self) {
        self.numbers.clear();
        self.bytes.clear();
        self.set_members.clear();
        self.object_members.clear();
    }

    /// Appends the identity of the value that comes next. None is the start of another.
    fn value(&mut self, mut value: ValueReader<'_, '_, Tag>) -> Result<()> {
        let start = self.bytes.len();
        match value.valid_kind()? {
            Kind::List => self.array(value)?,
            Kind::Set => self.set(value)?,
            Kind::Map => self.object(value)?,
            kind => return self.scalar(kind, value),
        }
        let number = self.take_number(start);
        self.push(b'#', number.to_ne_bytes());
        Ok(())
    }

    fn scalar(&mut self, kind: Kind, value: ValueReader<'_, '_, Tag>) -> Result<()> {
        match kind {
            Kind::Bool => self.push(b'b', [value.boolean()?.into()]),
            Kind::Number => match value.number()? {
                Number::Signed(negative @ ..0) => self.push(b'-', negative.to_ne_bytes()),
                Number::Signed(integer) => self.push(b'+', integer.to_ne_bytes()),
                Number::Unsigned(integer) => self.push(b'+', integer.to_ne_bytes()),
                Number::Float(float) => self.push(b'f', float.to_ne_bytes()),
                Number::WideSigned(_) | Number::WideUnsigned(_) => unreachable!("TJSON's integers have 64 bits"),
            },
            Kind::Timestamp => {
                let time = value.context.reader.parse_string(timestamp::parse)?;
                self.push(b't', time.timestamp().to_ne_bytes());
                self.bytes.extend(time.timestamp_subsec_nanos().to_ne_bytes());
            }
            Kind::Bytes => self.push_sized(b'd', value.bytes()?),
            _ => self.push_sized(b's', value.context.reader.string()?.as_bytes()),
        }
        Ok(())
    }

    fn array(&mut self, array: ValueReader<'_, '_, Tag>) -> Result<()> {
        self.bytes.push(b'A');
        let mut elements = Elements::open(array)?;
        while elements.advance()? {
            elements.read(|element| self.value(element))?;
        }
        Ok(())
    }

    fn object(&mut self, object: ValueReader<'_, '_, Tag>) -> Result<()> {
        self.bytes.push(b'O');
        let (start, first) = (self.bytes.len(), self.object_members.len());
        let mut members = Members::open(object)?;
        while members.advance()? {
            let member_start = self.bytes.len();
            self.push_sized(b':', members.context.reader.key_bytes(members.name()));
            members.read(|value| self.value(value))?;
            self.object_members.push(member_start..self.bytes.len());
        }
        let end = self.bytes.len();
        self.object_members[first..].sort_unstable_by_key(|member| &self.bytes[member.clone()]);
        for member in self.object_members.drain(first..) {
            self.bytes.extend_from_within(member);
        }
        self.bytes.drain(start..end);
        Ok(())
    }

    fn set(&mut self, ValueReader { context, rules }: ValueReader<'_, '_, Tag>) -> Result<()> {
        self.bytes.push(b'S');
        let (start, first) = (self.bytes.len(), self.set_members.len());
        let element = rules.element(&context.reader);
        let mut elements = Elements::open_with(context, element)?;
        while elements.advance()? {
            let (index, offset) = (self.set_members.len() - first, elements.context.reader.position());
            elements.read(|member| self.value(member))?;
            let number = self.take_number(start);
            self.set_members.push(SetMember { number, index, offset });
        }
        // Numbers rise in the order in which values are first met, so this is mostly sorted already.
        let members = &mut self.set_members[first..];
        members.sort_unstable();
        if let Some([earlier, later]) =
            members.windows(2).filter(|pair| pair[0].number == pair[1].number).min_by_key(|pair| pair[1].index)
        {
            let message = format!("a set's members must be unique, but this one equals member {}", earlier.index);
            let mut error = Error::new(ErrorKind::DuplicateMember, message);
            error.within_index(later.index);
            return Err(context.reader.reject(later.offset, error));
        }
        self.bytes.extend(self.set_members.drain(first..).flat_map(|member| member.number.to_ne_bytes()));
        Ok(())
    }

    /// Removes the identity from `start` on, and returns its number.
    fn take_number(&mut self, start: usize) -> usize {
        let (number, _) = self.numbers.intern(&self.bytes[start..]);
        self.bytes.truncate(start);
        number
    }

    fn push<const N: usize>(&mut self, kind: u8, content: [u8; N]) {
        self.bytes.push(kind);
        self.bytes.extend(content);
    }

    fn push_sized(&mut self, kind: u8, content: &[u8]) {
        self.push(kind, content.len().to_ne_bytes());
        self.bytes.extend_from_slice(content);
    }
}
