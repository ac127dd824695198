//! Reads a tuple that was written as an object, such as `{"0:s":"x","1:i":"2"}` for `("x", 2)`.
//!
//! A TJSON array holds one type only, so the writer uses this *object form* for a tuple of mixed types. `hooks.rs`
//! calls this module when a visitor asks for a tuple and the text has an object.
//!
//! The visitor needs the elements in order, but the members may come in any order. In `{"1:i":"2","0:s":"x"}`, member 1
//! is skipped and its position is recorded. Once the visitor has had member 0, the lexer jumps back to read member 1.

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

/// The `SeqAccess` for a tuple that was written as an object.
struct ObjectTupleAccess<'a, 'de> {
    members: MapCursor<'a, 'de, Tag>,
    /// The index of the element that the visitor gets next.
    next_index: usize,
    /// The members that came too early in the text and that the visitor has not had yet, by their index in the tuple.
    skipped: BTreeMap<usize, SkippedMember>,
}

/// What is needed to come back to a member's value and read it.
struct SkippedMember {
    value_offset: usize,
    tag: Tag,
}

impl<'de> ObjectTupleAccess<'_, 'de> {
    /// Moves to the value of the next member in the text, and returns the index that its name stands for. Returns
    /// `None` if there are no more members.
    fn next_member(&mut self) -> Result<Option<usize>> {
        // Stop short of the closing brace. Passing it would free the object's unescaped keys, and the tag of a skipped
        // member may still refer to one of them.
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
        // For an error's path, `read` expects the element's number counted from 1, so increment the index first.
        self.next_index += 1;
        self.members.context.read(&self.next_index, tag, |element| seed.deserialize(element)).map(Some)
    }

    /// Validates and moves past the value of a member that came too early.
    fn skip_value(&mut self) -> Result<()> {
        let context = &mut *self.members.context;
        if context.lexer.position() < context.state.tuple_validated_until {
            // This tuple lies inside a member that an outer tuple has already validated. Validating it again at each
            // level of nested tuples would take quadratic time.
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
            // The element came earlier in the text. Jump back to read it, and then return to the current position.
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
