//! The [`ReadContext`]: all state that lasts from one value of a document to the next.
//!
//! A `Document` owns one context. `ListCursor`, `MapCursor` and `ValueDeserializer` hold only a reference to it, which
//! keeps those types small.

use alloc::vec::Vec;

use super::duplicate_keys::KeyStack;
use crate::error::ErrorContext;
use crate::marker::Link;
use crate::read::token::{Lexer, ValueEnds};

/// The state of reading one document. `S` is the extra state that the document's format needs.
pub struct ReadContext<'de, S> {
    /// The lexer, which holds the text and the current position in it.
    pub lexer: Lexer<'de>,
    /// Extra state that belongs to the document's format. Only the format's implementation of `Rules` and
    /// `DeserializeHooks` uses it.
    pub state: S,
    /// The keys that have been read in the maps that are still open, for detecting duplicates.
    pub(super) open_keys: KeyStack,
    /// A reusable buffer that holds the most recently decoded byte string or CID, so that decoding need not allocate.
    pub(super) decoded_bytes: Vec<u8>,
    /// Whether any visitor has so far returned without consuming its value, so that we had to move past the value for
    /// it.
    pub(super) has_skipped_unread: bool,
    /// If this is `Some`, it collects every link that `ValueDeserializer::skip` finds while it validates a value.
    /// `Document::links` uses this to list a document's links.
    pub(crate) links: Option<Vec<Link>>,
    /// Finds the end of a JSON value by matching brackets, without parsing it. Most documents never need that, so this
    /// is `None` until its first use.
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

    /// Moves the lexer past the next value by matching brackets and quotes. This does not validate the value, so the
    /// caller must do that before or afterwards.
    ///
    /// A number, `true`, `false` or `null` is assumed to end at the next `,` or `}`, so it must not be an element of a
    /// list.
    pub fn skip_valid_value(&mut self) {
        if let Some(end) = self.value_ends.get_or_insert_default().value_end(&self.lexer, self.lexer.position()) {
            self.lexer.seek(end);
        }
    }
}
