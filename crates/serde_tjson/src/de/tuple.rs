//! A tuple in its object form, `{"0:s":"x","1:i":"2"}`, whose members may come in any order.

use alloc::{collections::BTreeMap, format};

use richjson_core::__private::read::{Elements, Kind, Members, ValueReader, tuple_index};
use richjson_core::__private::{ErrorExt, Quoted};
use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::Tag;
use crate::{Error, ErrorKind, Result};

/// Passing over a shorter value again costs less than remembering its end.
const REMEMBERED_LEN: usize = 128;

pub(super) fn visit_object_form<'de, V: Visitor<'de>>(
    object: ValueReader<'_, 'de, Tag>,
    visitor: V,
) -> Result<V::Value> {
    let mut tuple = ObjectForm { members: Members::open(object)?, next: 0, early: BTreeMap::new() };
    let result = visitor.visit_seq(&mut tuple);
    let rest = tuple.finish();
    result.and_then(|value| rest.map(|()| value))
}

struct ObjectForm<'a, 'de> {
    members: Members<'a, 'de, Tag>,
    /// The index of the element that the visitor gets next.
    next: usize,
    /// The start and the tag of each member that came before its turn.
    early: BTreeMap<usize, (usize, Tag)>,
}

impl<'de> ObjectForm<'_, 'de> {
    /// Moves to the next member, and returns its index.
    fn advance(&mut self) -> Result<Option<usize>> {
        if !self.members.advance()? {
            return Ok(None);
        }
        let name = self.members.context.reader.key_text(self.members.name());
        if let Some(index) = tuple_index(&name) {
            return Ok(Some(index));
        }
        let message = format!("a tuple's members must be named `0`, `1` and so on, found {}", Quoted(&name));
        let mut error = Error::new(ErrorKind::Mismatch, message);
        error.locate(self.members.key_start());
        // A visitor may go on after the error, and must then be able to see the object's end coming.
        self.members.read(|value| value.skip())?;
        Err(error)
    }

    fn read_here<S: DeserializeSeed<'de>>(&mut self, tag: Tag, seed: S) -> Result<S::Value> {
        let context = &mut *self.members.context;
        let (start, index) = (context.reader.position(), self.next);
        self.next += 1;
        let mut result = seed.deserialize(context.value(tag));
        if context.reader.position() == start {
            result = context.value(tag).skip().and(result);
        }
        if let Err(error) = &mut result {
            context.place(error, start, tag);
            error.within_index(index);
        }
        result
    }

    /// Moves past the object, which must have no member that the visitor did not take.
    fn finish(&mut self) -> Result<()> {
        let mut left = self.early.len();
        // What was only passed over has yet to have its sets checked.
        let end = self.members.context.reader.position();
        for &(start, tag) in self.early.values() {
            self.members.context.reader.seek(start);
            self.members.context.value(tag).skip()?;
        }
        self.members.context.reader.seek(end);
        while self.members.advance()? {
            left += 1;
        }
        if left == 0 {
            Ok(())
        } else {
            Err(Error::invalid_length(self.next + left, &format!("a length of {}", self.next).as_str()))
        }
    }
}

impl<'de> SeqAccess<'de> for ObjectForm<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if let Some((start, tag)) = self.early.remove(&self.next) {
            let resume = self.members.context.reader.position();
            self.members.context.reader.seek(start);
            let result = self.read_here(tag, seed);
            self.members.context.reader.seek(resume);
            return result.map(Some);
        }
        loop {
            self.members.leave_value()?;
            // The tags of early members last only while the object is open.
            if self.members.context.reader.lookahead().token(b'}').is_some() {
                return Ok(None);
            }
            let Some(index) = self.advance()? else { return Ok(None) };
            let tag = self.members.value_rules();
            if index == self.next {
                return self.read_here(tag, seed).map(Some);
            }
            self.early.insert(index, (self.members.context.reader.position(), tag));
            self.members.read(pass_over)?;
        }
    }
}

/// Moves past a value that will be read later, remembering where its long parts end.
fn pass_over(mut value: ValueReader<'_, '_, Tag>) -> Result<()> {
    let kind = value.valid_kind()?;
    let ValueReader { context, rules } = value;
    let start = context.reader.position();
    if let Some(&end) = context.state.ends.get(&start) {
        context.reader.seek(end);
        return Ok(());
    }
    match kind {
        Kind::List | Kind::Set => {
            let element = rules.element(&context.reader);
            let mut elements = Elements::open_with(context, element)?;
            while elements.advance()? {
                elements.read(pass_over)?;
            }
        }
        Kind::Map => {
            let mut members = Members::open(context.value(rules))?;
            while members.advance()? {
                members.read(pass_over)?;
            }
        }
        _ => return context.value(rules).skip(),
    }
    let end = context.reader.position();
    if end - start >= REMEMBERED_LEN {
        context.state.ends.insert(start, end);
    }
    Ok(())
}
