//! A tuple in its object form, `{"0:s":"x","1:i":"2"}`, whose members may come in any order.

use alloc::{collections::BTreeMap, format};

use richjson_core::__private::read::{MapCursor, ValueDeserializer};
use richjson_core::__private::text::tuple_index;
use richjson_core::__private::{ErrorExt, Quoted};
use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::tag::Tag;
use crate::{Error, ErrorKind, Result};

pub(super) fn visit_object_form<'de, V: Visitor<'de>>(
    object: ValueDeserializer<'_, 'de, Tag>,
    visitor: V,
) -> Result<V::Value> {
    let mut tuple = ObjectForm { members: MapCursor::open(object)?, next: 0, early: BTreeMap::new() };
    let result = visitor.visit_seq(&mut tuple);
    let rest = tuple.finish();
    result.and_then(|value| rest.map(|()| value))
}

struct ObjectForm<'a, 'de> {
    members: MapCursor<'a, 'de, Tag>,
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
        let name = self.members.name();
        if let Some(index) = tuple_index(&name) {
            return Ok(Some(index));
        }
        let message = format!("a tuple's members must be named `0`, `1` and so on, found {}", Quoted(&name));
        let mut error = Error::new(ErrorKind::Mismatch, message);
        error.locate(self.members.current().key_start);
        Err(error)
    }

    fn read_here<S: DeserializeSeed<'de>>(&mut self, tag: Tag, seed: S) -> Result<Option<S::Value>> {
        self.next += 1;
        self.members.context.read(&self.next, tag, |element| seed.deserialize(element)).map(Some)
    }

    /// Moves past a member that will be read later. Within one that has been checked, none is checked again.
    fn skip_valid_value(&mut self) -> Result<()> {
        let context = &mut *self.members.context;
        if context.lexer.position() < context.state.checked_until {
            context.skip_valid_value();
            return Ok(());
        }
        self.members.read(|value| value.skip())?;
        self.members.context.state.checked_until = self.members.context.lexer.position();
        Ok(())
    }

    /// Moves past the object, which must have no member that the visitor did not take.
    fn finish(&mut self) -> Result<()> {
        let left = self.early.len() + self.members.skip_rest()?;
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
            let resume = self.members.context.lexer.position();
            self.members.context.lexer.seek(start);
            let result = self.read_here(tag, seed);
            self.members.context.lexer.seek(resume);
            return result;
        }
        loop {
            self.members.leave_value()?;
            // The tags of early members last only while the object is open.
            if self.members.context.lexer.lookahead().token(b'}').is_some() {
                return Ok(None);
            }
            let Some(index) = self.advance()? else { return Ok(None) };
            let tag = self.members.current().rules;
            if index == self.next {
                return self.read_here(tag, seed);
            }
            self.early.insert(index, (self.members.context.lexer.position(), tag));
            self.skip_valid_value()?;
        }
    }
}
