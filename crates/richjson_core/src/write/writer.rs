//! A document being written: its text, its depth, and whether anything has failed.

use alloc::vec::Vec;
use core::mem;

use super::output::{Length, Output, Position};
use super::stack::Members;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Writes the structure of JSON, for one document after another.
pub struct Writer {
    /// The text.
    pub out: Output,
    pub(super) members: Members,
    /// The limits.
    pub limits: Limits,
    depth: usize,
    /// The length at which this document has `max_bytes`.
    ceiling: Length,
    /// The end of the complete documents.
    committed: Position,
    /// The first error, which a `Serialize` implementation might swallow.
    failure: Option<Error>,
}

impl Writer {
    pub(super) fn new(limits: Limits) -> Self {
        let (out, members) = (Output::default(), Members::default());
        let ceiling = out.len().plus(limits.max_bytes);
        Self { out, members, limits, depth: 0, ceiling, committed: Position(0), failure: None }
    }

    /// How many more lists and maps may be opened, one inside the other.
    pub fn levels_left(&self) -> usize {
        self.limits.max_depth - self.depth
    }

    /// Opens a list or a map, and returns where it starts.
    #[inline]
    pub(super) fn enter(&mut self) -> Result<Position> {
        if self.depth >= self.limits.max_depth {
            return Err(self.limits.too_deep());
        }
        self.depth += 1;
        Ok(self.out.position())
    }

    /// Closes a list or a map whose text is complete.
    #[inline]
    pub(super) fn leave(&mut self) -> Result<()> {
        self.depth -= 1;
        self.check_len()
    }

    /// Fails if the document is too long.
    #[inline]
    pub fn check_len(&self) -> Result<()> {
        if self.out.len() > self.ceiling { Err(self.limits.too_long()) } else { Ok(()) }
    }

    /// Remembers `error`, whatever becomes of it.
    #[cold]
    pub(super) fn fail(&mut self, error: Error) -> Error {
        self.failure.get_or_insert_with(|| error.duplicate());
        error
    }

    /// Why a list or a map is being closed with a part that was never finished.
    #[cold]
    pub(super) fn unfinished(&self) -> Error {
        self.failure.as_ref().map_or_else(Error::caught_panic, Error::duplicate)
    }

    /// Starts a document in place of an unfinished one, on a new line if there is one before it.
    pub(super) fn begin_document(&mut self) {
        self.out.retract(self.committed);
        if self.depth > 0 {
            self.members = Members::default();
        }
        (self.depth, self.failure) = (0, None);
        if self.committed.0 > 0 {
            self.out.end().push(b'\n');
        }
        self.ceiling = self.out.len().plus(self.limits.max_bytes);
    }

    /// Counts the document as complete.
    #[inline]
    pub(super) fn commit(&mut self) -> Result<()> {
        self.check_len()?;
        self.out.settle(self.committed);
        self.committed = self.out.position();
        Ok(())
    }

    /// Takes out the text of the complete documents.
    pub fn take_text(&mut self) -> Vec<u8> {
        self.out.take(mem::replace(&mut self.committed, Position(0)))
    }

    /// Drops all text.
    #[inline]
    pub(super) fn drop_text(&mut self) {
        self.committed = Position(0);
        self.out.clear();
    }
}
