//! Passes the entries of a map to a visitor, through an implementation of serde's `MapAccess`.
//!
//! The visitor sees the entries in the order of the text, except that the tag of an adjacently tagged enum comes first
//! (see `adjacent_tag.rs`). It must consume all entries, since the rest would otherwise be lost silently.

use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::adjacent_tag::TagSearch;
use super::hooks::DeserializeHooks;
use super::map_key::MapKeyDeserializer;
use super::seq::ListRequest;
use crate::error::{Cause, Error, ErrorExt, Result};
use crate::read::walk::{MapCursor, Rules, ValueDeserializer, ValueKind, combine_results};

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    #[inline]
    pub(super) fn visit_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::Map) => self.visit_entries(None, visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    pub(super) fn visit_struct<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::Map) => self.visit_entries(Some(fields), visitor),
            Some(ValueKind::List) => self.visit_struct_as_list(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    /// Reads a struct from a list of its fields in the order of their declaration, as `serde_json` also does.
    #[cold]
    fn visit_struct_as_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_elements(ListRequest::Typed, visitor)
    }

    /// Passes the entries of the map to `visitor`, and fails if the visitor does not consume all of them. `fields` has
    /// the names of the fields if the visitor asked for a struct.
    #[inline]
    pub(super) fn visit_entries<V: Visitor<'de>>(
        self,
        fields: Option<&'static [&'static str]>,
        visitor: V,
    ) -> Result<V::Value> {
        let start = self.context.lexer.position();
        let mut access = TextMapAccess { map: MapCursor::open(self)?, tag_search: TagSearch::new(fields) };
        let mut result = visitor.visit_map(&mut access);

        if !access.map.is_closed() {
            let finished = access.finish(start, result.as_mut().err());
            combine_results(&mut result, finished);
        } else if fields.is_none() {
            // Serde may have buffered this map. Record where it was, to locate an error from the buffered copy.
            access.map.context.error_context.last_buffered_start = Some(start);
        }
        result
    }
}

impl<'de, R: Rules> MapCursor<'_, 'de, R> {
    /// Deserializes the key of the current entry with `seed`. An error is located at the key.
    #[inline]
    pub(super) fn deserialize_key<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let name = self.context.lexer.key_text(self.current().name);
        let mut result = seed.deserialize(MapKeyDeserializer(name, Some(&mut self.context.error_context)));
        if let Err(error) = &mut result {
            self.locate_at_key(error);
        }
        result
    }

    #[cold]
    fn locate_at_key(&mut self, error: &mut Error) {
        let key_start = self.current().key_start;
        self.context.error_context.recover_original(error, key_start);
        error.set_offset_if_unset(key_start);
        self.context.error_context.save(error);
    }
}

/// Serde's `MapAccess` for a map in JSON text.
struct TextMapAccess<'a, 'de, R: Rules> {
    map: MapCursor<'a, 'de, R>,
    tag_search: TagSearch,
}

impl<R: DeserializeHooks> TextMapAccess<'_, '_, R> {
    /// Leaves the map that begins at the offset `start`, after its visitor has returned without reaching the end. Fails
    /// if any entries were left. `visitor_error` is the visitor's error, if it failed, and may be made more exact.
    #[inline(never)]
    fn finish(&mut self, start: usize, visitor_error: Option<&mut Error>) -> Result<()> {
        if let Some(error) = visitor_error {
            if error.cause() == Cause::RepeatedField {
                error.set_offset_if_unset(self.map.current().key_start);
                // Serde's "duplicate field" normally means that two different keys are aliases of one field. But an
                // enum's tag that was read early has not been checked for duplicates yet, so look for a true duplicate
                // key.
                if let TagSearch::ReadEarly(_) = self.tag_search
                    && let Err(duplicate_key) = self.map.skip_rest()
                {
                    *error = duplicate_key;
                }
            }
            if self.map.is_closed() {
                return Ok(());
            }
            if self.map.context.abandon_value(start) {
                self.map.close();
                return Ok(());
            }
        }

        let mut unvisited = 0;
        while self.tag_search.advance(&mut self.map)? {
            unvisited += 1;
        }
        let total = self.map.count();
        if unvisited == 0 { Ok(()) } else { Err(Error::unread_entries(total - unvisited, total)) }
    }
}

impl<'de, R: DeserializeHooks> MapAccess<'de> for TextMapAccess<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        // The key seed of an adjacently tagged enum holds the names of the tag and the content. The seed of a derived
        // struct has a size of zero, so for a struct the compiler removes the search for the tag.
        let advanced = if const { size_of::<S>() > 0 } {
            self.tag_search.advance_with_tag_first(&mut self.map)
        } else {
            self.map.advance()
        };
        let has_entry = advanced.map_err(|error| self.map.context.error_context.saved(error))?;
        if !has_entry {
            return Ok(None);
        }
        self.map.deserialize_key(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        // The visitor has asked for a value before any key, or for the same value twice.
        if self.map.context.lexer.position() != self.map.current().value_start {
            return Err(Error::unpaired_entry());
        }
        self.map.read(|value| seed.deserialize(value))
    }
}
