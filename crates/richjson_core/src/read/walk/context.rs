//! Everything that lasts from one value of a document to the next.

use alloc::vec::Vec;

use super::unique::OpenMaps;
use crate::error::ErrorContext;
use crate::marker::Link;
use crate::read::token::{Extents, Lexer};

/// A document that is being read, in a format that remembers an `S`.
pub struct ReadContext<'de, S> {
    /// The text.
    pub lexer: Lexer<'de>,
    /// The format's own memory.
    pub state: S,
    pub(super) maps: OpenMaps,
    /// The last bytes or link that nobody needed to own.
    pub(super) binary: Vec<u8>,
    /// Whether a value that was left unread has been skipped. From then on none is abandoned, or a visitor that
    /// swallows an error at each level would have the innermost value read once for each.
    pub(super) has_skipped_unread: bool,
    /// Where skipped links go, if anywhere.
    pub(crate) links: Option<Vec<Link>>,
    pub(crate) extents: Option<Extents>,
    pub(crate) error_context: ErrorContext,
}

impl<'de, S: Default> ReadContext<'de, S> {
    #[inline(always)]
    pub(crate) fn new(lexer: Lexer<'de>) -> Self {
        Self {
            lexer,
            state: S::default(),
            maps: OpenMaps::default(),
            binary: Vec::new(),
            has_skipped_unread: false,
            links: None,
            extents: None,
            error_context: ErrorContext::default(),
        }
    }

    /// Goes back to the `start` of a list or a map whose visitor has failed, if that is allowed, and says whether it is.
    ///
    /// The error nearly always ends the document, and then the rest of such an *abandoned* value is never looked at.
    /// If the error is swallowed instead, the value is one that nobody has read, and the next step skips it.
    pub(super) fn go_back(&mut self, start: usize) -> bool {
        if !self.has_skipped_unread {
            self.lexer.seek(start);
        }
        !self.has_skipped_unread
    }

    /// Moves past the value of a member, which is known to be valid, without reading it.
    pub fn skip_valid_value(&mut self) {
        if let Some(end) = self.extents.get_or_insert_default().end_of_member(&self.lexer, self.lexer.position()) {
            self.lexer.seek(end);
        }
    }
}
