//! The uniqueness of a set's members, by value.
//!
//! Each member is boiled down to an *identity*: bytes that are equal exactly when the values are. A string, array,
//! object or set is then given a number, which stands for it in the identity of what holds it. So one pass over the
//! outermost set checks all the sets in it, in time that does not grow with their nesting.
//!
//! In that pass a number is a hash, and members whose hashes differ are proved unique. Only if two are equal does a
//! second pass give each identity a number of its own.

use alloc::{collections::BTreeMap, format, vec::Vec};

use richjson_core::__private::kernel::valid_prefix;
use richjson_core::__private::read::{Elements, Kind, Members, Settings, ValueReader};
use richjson_core::__private::text::{Number, timestamp};
use richjson_core::__private::{ErrorExt, Interner, Limits};

use super::Tag;
use crate::{Error, ErrorKind, Result};

/// An identity that grows past this is replaced by its number, so far as it goes.
const LONGEST_IDENTITY: usize = 256;

/// Checks the set that comes next, and leaves the reader where it was.
#[inline(never)]
pub(super) fn check(ValueReader { context, rules }: ValueReader<'_, '_, Tag>) -> Result<()> {
    let start = context.reader.position();
    if context.state.checked.contains(&start) {
        return Ok(());
    }
    let mut identities = context.state.identities.take().unwrap_or_default();
    identities.check(context.value(rules))?;
    context.state.identities = Some(identities);
    context.state.checked = start..context.reader.position();
    context.reader.seek(start);
    Ok(())
}

/// Checks a set of `len` members that the writer has just finished.
pub(crate) fn check_written(tag: &[u8], text: &[u8], len: usize, identities: &mut Identities) -> Result<()> {
    // The writer has applied the limits.
    let limits = Limits { max_depth: usize::MAX, max_bytes: usize::MAX };
    let context = &mut Settings { rules: Tag::TOP, limits, is_canonical: false }.open(text).context;
    let tag = context.reader.stash(valid_prefix(tag));
    let rules = Tag::parse(&mut context.reader, tag, tag, 0)?;
    // With room for the members of an object or a small set within the last member.
    identities.members.reserve_exact(len + 64);
    identities.check(context.value(rules)).map_err(|mut error| {
        error.forget_offset();
        error
    })
}

/// Scratch space for checking sets.
#[derive(Default)]
pub(crate) struct Identities {
    numbers: Interner,
    /// Whether this is the second pass.
    is_exact: bool,
    has_equal_numbers: bool,
    /// The identities of the values now being read, outermost first.
    bytes: Vec<u8>,
    /// The numbers of the members of the open sets and objects.
    members: Vec<u64>,
}

impl Identities {
    fn check(&mut self, ValueReader { context, rules }: ValueReader<'_, '_, Tag>) -> Result<()> {
        let start = context.reader.position();
        (self.is_exact, self.has_equal_numbers) = (false, false);
        self.members.clear();
        self.bytes.clear();
        self.set(context.value(rules))?;
        if self.has_equal_numbers {
            self.is_exact = true;
            self.numbers.clear();
            context.reader.seek(start);
            self.set(context.value(rules))?;
        }
        self.members.clear();
        Ok(())
    }

    /// Appends the identity of the value that comes next. None is the start of another.
    fn value(&mut self, mut value: ValueReader<'_, '_, Tag>) -> Result<()> {
        let (start, first) = (self.bytes.len(), self.members.len());
        let kind = match value.valid_kind()? {
            Kind::List => self.array(value).map(|()| b'A'),
            Kind::Set => self.set(value).map(|()| b'S'),
            Kind::Map => self.object(value).map(|()| b'O'),
            kind => return self.scalar(kind, value),
        }?;
        for index in first..self.members.len() {
            self.push(b'#', self.members[index]);
            self.keep_short(start);
        }
        self.members.truncate(first);
        let number = self.take_number(start);
        self.push(kind, number);
        Ok(())
    }

    fn scalar(&mut self, kind: Kind, value: ValueReader<'_, '_, Tag>) -> Result<()> {
        let (kind, content) = match kind {
            Kind::Bool => (b'b', value.boolean()?.into()),
            Kind::Number => match value.number()? {
                Number::Signed(integer) => (if integer < 0 { b'-' } else { b'+' }, integer.unsigned_abs()),
                Number::Unsigned(integer) => (b'+', integer),
                Number::Float(float) => (b'f', float.to_bits()),
                Number::WideSigned(_) | Number::WideUnsigned(_) => unreachable!("TJSON's integers have 64 bits"),
            },
            Kind::Timestamp => {
                let time = value.context.reader.parse_string(timestamp::parse)?;
                self.push(b't', time.timestamp().cast_unsigned());
                (b'.', time.timestamp_subsec_nanos().into())
            }
            Kind::Bytes => (b'd', number_of(value.bytes()?, &mut self.numbers, self.is_exact)),
            _ => (b's', number_of(value.context.reader.string()?.as_bytes(), &mut self.numbers, self.is_exact)),
        };
        self.push(kind, content);
        Ok(())
    }

    /// Appends the identities of an array's elements.
    fn array(&mut self, array: ValueReader<'_, '_, Tag>) -> Result<()> {
        let start = self.bytes.len();
        let mut elements = Elements::open(array)?;
        while elements.advance()? {
            elements.read(|element| self.value(element))?;
            self.keep_short(start);
        }
        Ok(())
    }

    /// Appends the sorted numbers of an object's members.
    fn object(&mut self, object: ValueReader<'_, '_, Tag>) -> Result<()> {
        let (start, first) = (self.bytes.len(), self.members.len());
        let mut members = Members::open(object)?;
        while members.advance()? {
            let name = number_of(members.context.reader.key_bytes(members.name()), &mut self.numbers, self.is_exact);
            self.push(b':', name);
            members.read(|value| self.value(value))?;
            let number = self.take_number(start);
            self.members.push(number);
        }
        self.members[first..].sort_unstable();
        Ok(())
    }

    /// Appends the sorted numbers of a set's members.
    fn set(&mut self, ValueReader { context, rules }: ValueReader<'_, '_, Tag>) -> Result<()> {
        let (start, first) = (self.bytes.len(), self.members.len());
        let element = rules.element(&context.reader);
        let mut elements = Elements::open_with(context, element)?;
        let mut indexes = BTreeMap::new();
        while elements.advance()? {
            let (index, offset) = (self.members.len() - first, elements.context.reader.position());
            elements.read(|member| self.value(member))?;
            let number = self.take_number(start);
            if self.is_exact
                && let Some(earlier) = indexes.insert(number, index)
            {
                return Err(context.reader.reject(offset, repeated(earlier, index)));
            }
            self.members.push(number);
        }
        let members = &mut self.members[first..];
        members.sort_unstable();
        self.has_equal_numbers |= members.windows(2).any(|pair| pair[0] == pair[1]);
        Ok(())
    }

    fn keep_short(&mut self, start: usize) {
        if self.bytes.len() - start > LONGEST_IDENTITY {
            let number = self.take_number(start);
            self.push(b'~', number);
        }
    }

    /// Removes the identity from `start` on, and returns its number.
    #[inline]
    fn take_number(&mut self, start: usize) -> u64 {
        let number = number_of(&self.bytes[start..], &mut self.numbers, self.is_exact);
        self.bytes.truncate(start);
        number
    }

    #[inline]
    fn push(&mut self, kind: u8, content: u64) {
        self.bytes.extend_from_slice(&(u128::from(kind) << 64 | u128::from(content)).to_ne_bytes());
    }
}

#[inline]
fn number_of(identity: &[u8], numbers: &mut Interner, is_exact: bool) -> u64 {
    if is_exact { numbers.intern(identity).0 as u64 } else { numbers.hash(identity) }
}

#[cold]
fn repeated(earlier: usize, index: usize) -> Error {
    let message = format!("a set's members must be unique, but this one equals member {earlier}");
    let mut error = Error::new(ErrorKind::DuplicateMember, message);
    error.within_index(index);
    error
}
