//! Everything that lasts from one value of a document to the next.

use alloc::vec::Vec;

use super::unique::OpenMaps;
use crate::error::Hindsight;
use crate::marker::Link;
use crate::read::token::{Extents, Reader};

/// A document that is being read, in a format that remembers an `S`.
pub struct Context<'de, S> {
    /// The text.
    pub reader: Reader<'de>,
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
    pub(crate) hindsight: Hindsight,
}

impl<'de, S: Default> Context<'de, S> {
    #[inline(always)]
    pub(crate) fn new(reader: Reader<'de>) -> Self {
        Self {
            reader,
            state: S::default(),
            maps: OpenMaps::default(),
            binary: Vec::new(),
            has_skipped_unread: false,
            links: None,
            extents: None,
            hindsight: Hindsight::default(),
        }
    }

    /// Goes back to the `start` of a list or a map whose visitor has failed, if that is allowed, and says whether it is.
    ///
    /// The error nearly always ends the document, and then the rest of such an *abandoned* value is never looked at.
    /// If the error is swallowed instead, the value is one that nobody has read, and the next step skips it.
    pub(super) fn go_back(&mut self, start: usize) -> bool {
        if !self.has_skipped_unread {
            self.reader.seek(start);
        }
        !self.has_skipped_unread
    }

    /// Moves past the value of a member, which is known to be valid, without reading it.
    pub fn pass_over(&mut self) {
        if let Some(end) = self.extents.get_or_insert_default().end_of_member(&self.reader, self.reader.position()) {
            self.reader.seek(end);
        }
    }
}
