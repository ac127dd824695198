//! The state of the document that is being written: its text, its depth, its limits and its first error.
//!
//! The serializers for lists, objects and variants all write through one [`DocumentWriter`]. A format's public
//! `Serializer` can write several documents through the same writer, one on each line. A document is *committed*, which
//! means that its text is kept, only if it succeeds. The text of a failed document is dropped.

use alloc::vec::Vec;
use core::mem;

use super::output::{EditableOutput, OutputPosition};
use super::sort::MemberStack;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Holds the text of one or more documents, and enforces the limits on depth and length while they are written.
pub struct DocumentWriter {
    /// The text that has been written so far.
    pub out: EditableOutput,
    pub(super) members: MemberStack,
    /// The limits that apply to each document.
    pub limits: Limits,
    /// The number of lists and objects that are open.
    depth: usize,
    /// The greatest length that `out` may have: the offset at which the current document starts, plus `max_bytes`.
    max_output_len: usize,
    /// The end of the last complete document.
    committed_end: OutputPosition,
    /// The first error in the current document. It is kept because a `Serialize` implementation may ignore an error.
    first_error: Option<Error>,
}

impl DocumentWriter {
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            out: EditableOutput::default(),
            members: MemberStack::default(),
            limits,
            depth: 0,
            max_output_len: limits.max_bytes,
            committed_end: OutputPosition(0),
            first_error: None,
        }
    }

    /// Returns how many more levels of lists and objects may be opened before `max_depth` is exceeded.
    pub fn levels_left(&self) -> usize {
        self.limits.max_depth - self.depth
    }

    /// Increases the depth for a new list or object, and returns the position at which its text starts. Fails if that
    /// would exceed `max_depth`.
    #[inline]
    pub(super) fn enter(&mut self) -> Result<OutputPosition> {
        if self.depth >= self.limits.max_depth {
            return Err(self.limits.too_deep());
        }
        self.depth += 1;
        Ok(self.out.position())
    }

    /// Decreases the depth at the end of a list or an object. Fails if the document has become longer than `max_bytes`.
    #[inline]
    pub(super) fn leave(&mut self) -> Result<()> {
        self.depth -= 1;
        self.check_len()
    }

    /// Fails if the current document is longer than `max_bytes`.
    #[inline]
    pub fn check_len(&self) -> Result<()> {
        if self.out.len() > self.max_output_len { Err(self.limits.too_long()) } else { Ok(()) }
    }

    /// Returns `error`, and keeps a copy of it if it is the document's first error.
    #[cold]
    pub(super) fn record_error(&mut self, error: Error) -> Error {
        self.first_error.get_or_insert_with(|| error.duplicate());
        error
    }

    /// Returns the error for closing a list or an object in which an element or member was started but not finished.
    /// Usually the `Serialize` implementation ignored an error, and that error is returned again. If none was recorded,
    /// the implementation must have caught a panic.
    #[cold]
    pub(super) fn incomplete_item_error(&self) -> Error {
        self.first_error.as_ref().map_or_else(Error::caught_panic, Error::duplicate)
    }

    /// Drops any incomplete document and starts a new one. A line feed separates it from an earlier document.
    pub(super) fn begin_document(&mut self) {
        self.out.truncate(self.committed_end);
        self.first_error = None;
        if self.depth > 0 {
            // The previous document failed in the middle of a list or an object, so discard the state that it left
            // behind.
            self.members = MemberStack::default();
            self.depth = 0;
        }

        if self.committed_end.0 > 0 {
            self.out.buffer().push(b'\n');
        }
        self.max_output_len = self.out.len().saturating_add(self.limits.max_bytes);
    }

    /// Marks the current document as complete, and puts back any long pieces of its text that were stored outside the
    /// output buffer while the text was being rearranged.
    #[inline]
    pub(super) fn commit(&mut self) -> Result<()> {
        self.check_len()?;
        self.out.reattach(self.committed_end);
        self.committed_end = self.out.position();
        Ok(())
    }

    /// Returns the text of the complete documents, and leaves the writer empty.
    pub fn take_text(&mut self) -> Vec<u8> {
        let end = mem::replace(&mut self.committed_end, OutputPosition(0));
        self.out.take(end)
    }

    /// Removes all text but keeps the buffer's allocation. Call this only after `commit` has succeeded.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.committed_end = OutputPosition(0);
        self.out.clear();
    }
}
