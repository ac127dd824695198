//! Shows the tag of an adjacently tagged enum to its visitor first, wherever the tag is in the map.
//!
//! Our serializers sort keys, so the content often comes before the tag. Serde would then copy the content into a
//! buffer until it knows the variant, and that buffer cannot deserialize integer keys or 128-bit integers. The
//! `MapAccess` in `map.rs` avoids the buffer by advancing through a [`TagSearch`].
//!
//! # Example
//!
//! For `#[serde(tag = "type", content = "data")]`, serde asks for a struct with the fields `["type", "data"]`:
//!
//! ```text
//! {"data":{"x":1},"type":"Click"}
//!                 ^                 1. Pass over "data" by matching brackets, and find "type". The visitor reads it.
//!  ^                                2. Go back to the first entry. The visitor now reads "data" directly.
//!                 ^                 3. Reach "type" again, check that its key is unique, and skip it.
//! ```
//!
//! Serde does not say that a type is such an enum, so another visitor of two fields may be mistaken for one. That is
//! harmless: it receives the same entries in another order.

use super::hooks::DeserializeHooks;
use crate::error::Result;
use crate::read::token::Lookahead;
use crate::read::walk::{MapCursor, Rules};

/// The state of the search for the tag of an adjacently tagged enum in one map.
pub(super) enum TagSearch {
    /// There is no tag to search for, so the visitor receives the entries in the order of the text.
    Off,
    /// The search has not run yet. If the map is an adjacently tagged enum, this is the name of its tag.
    Pending(&'static &'static str),
    /// The visitor has received the tag ahead of the entries before it. This is the offset of the tag's key.
    ReadEarly(usize),
}

impl TagSearch {
    /// Prepares the search for a visitor that asked for a struct with these `fields`, or for a map if that is `None`.
    /// Only a struct of exactly two fields can be an adjacently tagged enum.
    #[inline]
    pub(super) fn new(fields: Option<&'static [&'static str]>) -> Self {
        if let Some([tag, _content]) = fields { Self::Pending(tag) } else { Self::Off }
    }

    /// Moves `map` to the next entry for a visitor that may belong to an adjacently tagged enum. The first call moves
    /// to the enum's tag. Returns `false` at the end of the map.
    #[inline]
    pub(super) fn advance_with_tag_first<R: DeserializeHooks>(
        &mut self,
        map: &mut MapCursor<'_, '_, R>,
    ) -> Result<bool> {
        if let Self::Pending(tag_name) = *self { self.jump_to_tag(tag_name, map) } else { self.advance(map) }
    }

    /// Moves `map` to the next entry, and passes over an enum's tag that the visitor has already received. Returns
    /// `false` at the end of the map.
    pub(super) fn advance<R: Rules>(&self, map: &mut MapCursor<'_, '_, R>) -> Result<bool> {
        let has_entry = map.advance()?;
        if has_entry && matches!(*self, Self::ReadEarly(tag_start) if tag_start == map.current().key_start) {
            map.read(|tag| tag.skip())?;
            return map.advance();
        }
        Ok(has_entry)
    }

    /// Moves `map` to the entry called `tag_name`, if its value is a string and the visitor has not received any entry
    /// yet. Otherwise moves to the next entry as usual.
    fn jump_to_tag<R: DeserializeHooks>(&mut self, tag_name: &str, map: &mut MapCursor<'_, '_, R>) -> Result<bool> {
        *self = Self::Off;
        if map.count() > 0 || map.is_closed() {
            return map.advance();
        }

        let rules = map.current().rules;
        let is_tag = |entry: Lookahead<'_>| {
            entry.token(b'"').and_then(|key| rules.match_string_key(key, tag_name)?.token(b'"')).is_some()
        };
        let context = &mut *map.context;
        context.lexer.peek();
        match context.value_ends.get_or_insert_default().find_member(&context.lexer, is_tag) {
            Some(tag_start) if tag_start != context.lexer.position() => {
                *self = Self::ReadEarly(tag_start);
                map.jump_to_entry(tag_start)?;
                Ok(true)
            }
            // The tag is the first entry anyway, or the map has none.
            _ => map.advance(),
        }
    }
}
