//! Passes the entries of a map to a visitor, through an implementation of serde's `MapAccess`.
//!
//! The visitor sees the entries in the order of the text, except that the tag of an adjacently tagged enum comes first
//! (see `adjacent_tag.rs`). It is an error if the visitor stops early, since the remaining entries would be lost
//! silently.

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

    /// Passes the entries of the map to `visitor`, and fails if the visitor does not consume all of them. `fields`
    /// lists the field names if the visitor asked for a struct, and is `None` otherwise.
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
            // Serde may have copied this map into a buffer, as it does for untagged enums. An error from that copy has
            // no offset, so record where the map starts.
            access.map.context.error_context.last_buffered_start = Some(start);
        }
        result
    }
}

impl<'de, R: Rules> MapCursor<'_, 'de, R> {
    /// Deserializes the key of the current entry with `seed`. If that fails, the error points to the key in the text.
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
    /// Cleans up after a visitor has returned before the end of the map that begins at the offset `start`.
    ///
    /// If the visitor succeeded, this moves past the end of the map, and fails if any entries were left. If the visitor
    /// failed, `visitor_error` is its error, which this may replace with a more precise one.
    #[inline(never)]
    fn finish(&mut self, start: usize, visitor_error: Option<&mut Error>) -> Result<()> {
        if let Some(error) = visitor_error {
            if error.cause() == Cause::RepeatedField {
                error.set_offset_if_unset(self.map.current().key_start);
                // If we jumped ahead to an enum's tag, check the rest of the map for a duplicate key, and report that
                // instead. Serde's "duplicate field" error normally means that two different keys are aliases of one
                // field, because we reject equal keys first. But a tag that was read out of order has not had that
                // check yet.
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
        // Search for an enum's tag only if the seed `S` has a size. The key seed of an adjacently tagged enum has one,
        // because it holds the names of the tag and the content. The key seed of a derived struct is zero-sized, so
        // structs pay nothing for the search.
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
        // Fail unless the lexer is at the start of the current value. It is elsewhere if the visitor asks for a value
        // before any key, or for the same value twice.
        if self.map.context.lexer.position() != self.map.current().value_start {
            return Err(Error::unpaired_entry());
        }
        self.map.read(|value| seed.deserialize(value))
    }
}
