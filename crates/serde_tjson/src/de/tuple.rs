//! Reads a tuple that was written as an object, such as `{"0:s":"x","1:i":"2"}` for `("x", 2)`.
//!
//! The elements of a TJSON array must all have one type, so a tuple of mixed types is written as an object instead.
//! `hooks.rs` calls this module when a visitor asks for a tuple and the text has an object.
//!
//! The visitor needs the elements in order, but the members may come in any order. In `{"1:i":"2","0:s":"x"}`, the
//! lexer first moves past member 1 and records its position. After member 0 is deserialized, it jumps back to read
//! member 1.

use alloc::{collections::BTreeMap, format};

use richjson_core::__private::read::{MapCursor, ValueDeserializer};
use richjson_core::__private::text::parse_index;
use richjson_core::__private::{ErrorExt, Quoted};
use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::tag::Tag;
use crate::{Error, ErrorKind, Result};

/// Presents the members of `object`, which must be named `0`, `1` and so on, to `visitor` as a sequence.
pub(super) fn visit_object_form<'de, V: Visitor<'de>>(
    object: ValueDeserializer<'_, 'de, Tag>,
    visitor: V,
) -> Result<V::Value> {
    let mut access = ObjectTupleAccess { members: MapCursor::open(object)?, next_index: 0, skipped: BTreeMap::new() };
    let visited = visitor.visit_seq(&mut access);
    // Move past the object even if the visitor failed, because an outer visitor may ignore the error and read on.
    let finished = access.finish();
    let tuple = visited?;
    finished?;
    Ok(tuple)
}

/// The `SeqAccess` for a tuple that was written as an object with the indexes as names, such as
/// `{"0:s":"x","1:i":"2"}`.
struct ObjectTupleAccess<'a, 'de> {
    members: MapCursor<'a, 'de, Tag>,
    /// The index of the tuple element that will be deserialized next.
    next_index: usize,
    /// The members that appeared out of order and are waiting to be deserialized, keyed by their index in the tuple.
    /// For example, if member `1` comes before member `0` in the text, it waits here until member `0` has been read.
    skipped: BTreeMap<usize, SkippedMember>,
}

/// The position and type tag of an out-of-order tuple element, saved so that it can be deserialized later.
struct SkippedMember {
    value_offset: usize,
    tag: Tag,
}

impl<'de> ObjectTupleAccess<'_, 'de> {
    /// Moves to the value of the object's next member, and returns the member's name parsed as a tuple index. Returns
    /// `None` if there are no more members.
    fn next_member(&mut self) -> Result<Option<usize>> {
        // Do not consume the closing `}` yet. That would free the lexer's unescaped copies of this object's keys, and
        // the type tags in `self.skipped` may still point into those copies.
        self.members.skip_unread_value()?;
        let is_at_end = self.members.context.lexer.lookahead().token(b'}').is_some();
        if is_at_end || !self.members.advance()? {
            return Ok(None);
        }

        let name = self.members.name();
        if let Some(index) = parse_index(&name) {
            return Ok(Some(index));
        }
        let message = format!("a tuple's members must be named `0`, `1` and so on, found {}", Quoted(&name));
        let mut error = Error::new(ErrorKind::Mismatch, message);
        error.set_offset_if_unset(self.members.current().key_start);
        Err(error)
    }

    /// Deserializes the value at the lexer's position as the tuple's next element.
    fn read_element<S: DeserializeSeed<'de>>(&mut self, tag: Tag, seed: S) -> Result<Option<S::Value>> {
        // Increment first: `read` expects the count of elements including this one, and derives an error's path from
        // it.
        self.next_index += 1;
        self.members.context.read(&self.next_index, tag, |element| seed.deserialize(element)).map(Some)
    }

    /// Validates and moves past the value of an out-of-order member, which will be deserialized later.
    fn skip_value(&mut self) -> Result<()> {
        let context = &mut *self.members.context;
        if context.lexer.position() < context.state.tuple_validated_until {
            // Do not validate the value again: an enclosing tuple validated this text when it moved past one of its own
            // members. Repeating that at each level of nested tuples would take quadratic time.
            context.skip_valid_value();
            return Ok(());
        }
        self.members.read(|value| value.skip())?;
        self.members.context.state.tuple_validated_until = self.members.context.lexer.position();
        Ok(())
    }

    /// Moves past the end of the object, and fails if the object has members that the visitor did not ask for.
    fn finish(&mut self) -> Result<()> {
        let unread = self.skipped.len() + self.members.skip_rest()?;
        if unread == 0 {
            return Ok(());
        }
        let expected = format!("a length of {}", self.next_index);
        Err(Error::invalid_length(self.next_index + unread, &expected.as_str()))
    }
}

impl<'de> SeqAccess<'de> for ObjectTupleAccess<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if let Some(member) = self.skipped.remove(&self.next_index) {
            // This element appeared out of order, earlier in the text. Jump back to read it, and then return here.
            let resume_at = self.members.context.lexer.position();
            self.members.context.lexer.seek(member.value_offset);
            let element = self.read_element(member.tag, seed);
            self.members.context.lexer.seek(resume_at);
            return element;
        }

        while let Some(index) = self.next_member()? {
            let tag = self.members.current().rules;
            if index == self.next_index {
                return self.read_element(tag, seed);
            }
            self.skipped.insert(index, SkippedMember { value_offset: self.members.context.lexer.position(), tag });
            self.skip_value()?;
        }
        Ok(None)
    }
}
