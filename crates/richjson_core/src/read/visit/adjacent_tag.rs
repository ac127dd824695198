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
    /// No search for an enum's tag is needed, so the visitor receives the map's entries in the order of the text.
    Off,
    /// The map may be an adjacently tagged enum, and has not been searched yet. Holds the name of the tag to search
    /// for.
    Pending(&'static &'static str),
    /// The enum's tag was not the first entry of the map, but the visitor has received it first. Holds the offset of
    /// the tag's key in the text.
    ReadEarly(usize),
}

impl TagSearch {
    /// Decides whether to search a map for the tag of an adjacently tagged enum. Serde requests such an enum as a
    /// struct with exactly two `fields`, the tag and the content, so any other request turns the search off.
    #[inline]
    pub(super) fn new(fields: Option<&'static [&'static str]>) -> Self {
        if let Some([tag, _content]) = fields { Self::Pending(tag) } else { Self::Off }
    }

    /// Moves `map` to the next entry, and returns `false` at the end of the map. If the map may be an adjacently tagged
    /// enum, the first call jumps to the entry that holds the enum's tag, so that the visitor sees it first.
    #[inline]
    pub(super) fn advance_with_tag_first<R: DeserializeHooks>(
        &mut self,
        map: &mut MapCursor<'_, '_, R>,
    ) -> Result<bool> {
        if let Self::Pending(tag_name) = *self { self.jump_to_tag(tag_name, map) } else { self.advance(map) }
    }

    /// Moves `map` to the next entry, and returns `false` at the end of the map. If that entry is an enum's tag that
    /// the visitor has already received out of order, this moves on to the entry after it.
    pub(super) fn advance<R: Rules>(&self, map: &mut MapCursor<'_, '_, R>) -> Result<bool> {
        let has_entry = map.advance()?;
        if has_entry && matches!(*self, Self::ReadEarly(tag_start) if tag_start == map.current().key_start) {
            map.read(|tag| tag.skip())?;
            return map.advance();
        }
        Ok(has_entry)
    }

    /// Jumps ahead to the entry whose key is `tag_name` and whose value is a string. If there is no such entry, or if
    /// `map` has already moved to its first entry, this moves to the next entry as usual.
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
            // No jump is needed: the enum's tag is already the first entry, or the map has no tag.
            _ => map.advance(),
        }
    }
}
