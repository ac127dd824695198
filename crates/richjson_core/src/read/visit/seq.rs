//! Passes the elements of a list or a set to a visitor, by implementing serde's `SeqAccess` for `ListCursor`.
//!
//! A visitor may return before it has seen the end of the list, as a tuple's visitor always does. Any elements that
//! remain are then an error, since they would otherwise be lost silently.

use serde::de::{DeserializeSeed, SeqAccess, Visitor};

use super::hooks::DeserializeHooks;
use crate::error::{Error, Result};
use crate::read::walk::{ListCursor, ValueDeserializer, ValueKind, combine_results};

/// Which method of `Deserializer` a Rust type called to read a list.
#[derive(PartialEq, Eq)]
pub(super) enum ListRequest {
    /// The type called `deserialize_any`. Serde also calls it to buffer a value, for `flatten` and untagged enums.
    Any,
    /// The type called a method that names what it expects, such as `deserialize_seq` or `deserialize_tuple`.
    Typed,
}

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    /// Implements `deserialize_seq`, which accepts a list or a set.
    #[inline]
    pub fn visit_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::List | ValueKind::Set) => self.visit_elements(ListRequest::Typed, visitor),
            _ => Err(self.list_mismatch(&visitor)),
        }
    }

    /// Implements `deserialize_any` for a value that is known to be a list or a set.
    #[inline]
    pub fn visit_any_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_elements(ListRequest::Any, visitor)
    }

    /// Passes the elements of the list to `visitor`, and fails if the visitor does not consume all of them.
    #[inline]
    pub(super) fn visit_elements<V: Visitor<'de>>(self, request: ListRequest, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        let mut list = ListCursor::open(self)?;
        let mut result = visitor.visit_seq(&mut list);

        if list.is_closed() {
            // Serde may have copied this list into a buffer, as it does for untagged enums. An error from that copy has
            // no offset, so record where the list starts.
            if request == ListRequest::Any {
                list.context.error_context.last_buffered_start = Some(start);
            }
        } else if result.is_err() && list.context.abandon_value(start) {
            list.close();
        } else {
            combine_results(&mut result, list.expect_end());
        }
        result
    }
}

impl<R: DeserializeHooks> ListCursor<'_, '_, R> {
    /// Moves past the end of a list whose visitor has returned, and fails if any elements were left.
    #[inline]
    fn expect_end(&mut self) -> Result<()> {
        let visited = self.count();
        while self.advance()? {}
        if self.count() == visited { Ok(()) } else { Err(Error::unread_entries(visited, self.count())) }
    }
}

impl<'de, R: DeserializeHooks> SeqAccess<'de> for ListCursor<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let has_element = self.advance().map_err(|error| self.context.error_context.saved(error))?;
        if !has_element {
            return Ok(None);
        }
        self.read(|element| seed.deserialize(element)).map(Some)
    }
}
