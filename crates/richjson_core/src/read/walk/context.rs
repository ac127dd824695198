//! The [`ReadContext`]: all state that lasts from one value of a document to the next.
//!
//! A `Document` owns one context. Every cursor and every `ValueDeserializer` borrows it, and so stays small.

use alloc::vec::Vec;

use super::duplicate_keys::KeyStack;
use crate::error::ErrorContext;
use crate::marker::Link;
use crate::read::token::{Lexer, ValueEnds};

/// The state of reading one document. `S` is the extra state that the document's format needs.
pub struct ReadContext<'de, S> {
    /// The lexer, which holds the text and the current position in it.
    pub lexer: Lexer<'de>,
    /// The state that only the format's own rules use.
    pub state: S,
    /// The keys that have been read in the maps that are still open, for detecting duplicates.
    pub(super) open_keys: KeyStack,
    /// A reusable buffer for the decoded content of bytes and links that the visitor does not need to own.
    pub(super) decoded_bytes: Vec<u8>,
    /// Whether the reader has ever had to skip a value because a visitor left it unread.
    pub(super) has_skipped_unread: bool,
    /// If this is `Some`, every link that the reader skips is appended to it.
    pub(crate) links: Option<Vec<Link>>,
    /// Finds where values end without reading them. Most documents never need that, so it is created on first use.
    pub(crate) value_ends: Option<ValueEnds>,
    pub(crate) error_context: ErrorContext,
}

impl<'de, S: Default> ReadContext<'de, S> {
    #[inline(always)]
    pub(crate) fn new(lexer: Lexer<'de>) -> Self {
        Self {
            lexer,
            state: S::default(),
            open_keys: KeyStack::default(),
            decoded_bytes: Vec::new(),
            has_skipped_unread: false,
            links: None,
            value_ends: None,
            error_context: ErrorContext::default(),
        }
    }

    /// Moves the lexer past the next value by matching brackets and quotes, without validating the value.
    ///
    /// The value must be validated at another time. If it is a number or a keyword, it must be the value of a map
    /// entry.
    pub fn skip_valid_value(&mut self) {
        if let Some(end) = self.value_ends.get_or_insert_default().value_end(&self.lexer, self.lexer.position()) {
            self.lexer.seek(end);
        }
    }
}
