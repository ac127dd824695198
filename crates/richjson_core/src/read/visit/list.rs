//! Offers the elements of a list or a set.

use serde::de::{DeserializeSeed, SeqAccess, Visitor};

use super::hooks::DeserializeHooks;
use crate::error::{Error, Result};
use crate::read::walk::{Kind, ListCursor, ValueDeserializer, combine_results};

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    /// Reads a sequence.
    #[inline]
    pub fn visit_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::List | Kind::Set) => self.visit_elements(false, visitor),
            _ => Err(self.not_a_list(&visitor)),
        }
    }

    /// Offers a list or a set to a visitor that takes any value.
    #[inline]
    pub fn visit_any_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_elements(true, visitor)
    }

    /// Offers the elements to `visitor`, which must take them all.
    #[inline]
    pub(super) fn visit_elements<V: Visitor<'de>>(self, is_untyped: bool, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        let mut elements = ListCursor::open(self)?;
        let mut result = visitor.visit_seq(&mut elements);
        if !elements.is_closed() {
            let has_failed = result.is_err();
            combine_results(&mut result, elements.finish(start, has_failed));
        } else if is_untyped {
            elements.context.error_context.last_untyped = Some(start);
        }
        result
    }
}

impl<R: DeserializeHooks> ListCursor<'_, '_, R> {
    #[inline]
    fn has_next(&mut self) -> Result<bool> {
        self.advance().map_err(|error| self.context.error_context.relayed(error))
    }

    /// Leaves a list whose visitor has stopped by itself, as that of a tuple does.
    #[inline]
    fn finish(&mut self, start: usize, has_failed: bool) -> Result<()> {
        if has_failed && self.abandon(start) {
            return Ok(());
        }
        let read = self.bookmark().index;
        if self.advance()? { Err(self.left_unread(read)) } else { Ok(()) }
    }

    #[cold]
    fn left_unread(&mut self, read: usize) -> Error {
        loop {
            match self.advance() {
                Ok(true) => {}
                Ok(false) => return Error::left_unread(read, self.bookmark().index),
                Err(error) => return error,
            }
        }
    }
}

impl<'de, R: DeserializeHooks> SeqAccess<'de> for ListCursor<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.has_next()? {
            return Ok(None);
        }
        self.read(|element| seed.deserialize(element)).map(Some)
    }
}
