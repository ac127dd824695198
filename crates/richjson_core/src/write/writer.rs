//! A document being written: its text, its depth, and whether anything has failed.

use alloc::vec::Vec;
use core::mem;

use super::members::Members;
use super::output::{Output, Position, SMALL};
use crate::error::{Error, ErrorExt, Result};
use crate::kernel::Buffer;
use crate::limits::Limits;

#[cfg(feature = "std")]
std::thread_local! {
    /// The small buffers of the last writer. With them a small message allocates once, for its exact length.
    static SPARE: core::cell::Cell<(Buffer, Members)> = const { core::cell::Cell::new((Buffer::new(), Members::new())) };
}

/// Writes the structure of JSON, for one document after another.
pub struct Writer {
    /// The text.
    pub out: Output,
    pub(super) members: Members,
    pub(super) limits: Limits,
    levels_left: usize,
    /// The length at which this document has `max_bytes`.
    ceiling: usize,
    /// The end of the complete documents.
    committed: Position,
    /// The first error, which a `Serialize` implementation might swallow.
    failure: Option<Error>,
}

impl Writer {
    #[inline]
    pub(super) fn new(limits: Limits) -> Self {
        #[cfg(feature = "std")]
        let (text, members) = SPARE.try_with(core::cell::Cell::take).unwrap_or_default();
        #[cfg(not(feature = "std"))]
        let (text, members) = (Buffer::new(), Members::new());
        let (levels_left, ceiling) = (limits.max_depth, limits.max_bytes);
        Self { out: Output::new(text), members, limits, levels_left, ceiling, committed: Position(0), failure: None }
    }

    /// The limits.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// How many more lists and maps may be opened, one inside the other.
    #[inline]
    pub fn levels_left(&self) -> usize {
        self.levels_left
    }

    /// Opens a list or a map, and returns where it starts.
    #[inline]
    pub(super) fn enter(&mut self) -> Result<Position> {
        self.levels_left = self.levels_left.checked_sub(1).ok_or_else(|| self.limits.too_deep())?;
        Ok(self.out.position())
    }

    /// Closes a list or a map whose text is complete.
    #[inline]
    pub(super) fn leave(&mut self) -> Result<()> {
        self.levels_left += 1;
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

    /// Fails with an error from a list's element.
    #[cold]
    pub(super) fn fail_at_index(&mut self, mut error: Error, index: usize) -> Error {
        error.within_index(index);
        self.fail(error)
    }

    /// Fails with an error from a member's value.
    #[cold]
    pub(super) fn fail_at_key(&mut self, mut error: Error, key: &str) -> Error {
        error.within_key(key);
        self.fail(error)
    }

    /// Why a list or a map is being closed with a part that was never finished.
    #[cold]
    pub(super) fn unfinished(&self) -> Error {
        self.failure.as_ref().map_or_else(Error::caught_panic, Error::duplicate)
    }

    /// Starts a document in place of an unfinished one, on a new line if there is one before it.
    pub(super) fn begin_document(&mut self) {
        self.out.retract(self.committed);
        self.members.clear();
        (self.levels_left, self.failure) = (self.limits.max_depth, None);
        if self.committed.0 > 0 {
            self.out.end().push(b'\n');
        }
        self.ceiling = self.out.len().saturating_add(self.limits.max_bytes);
    }

    /// Counts the document as complete.
    #[inline]
    pub(super) fn commit(&mut self) -> Result<()> {
        self.check_len()?;
        self.out.settle(self.committed);
        self.committed = self.out.position();
        Ok(())
    }

    /// The text of the complete documents.
    #[inline]
    pub(super) fn take_text(&mut self) -> Vec<u8> {
        self.out.retract(mem::replace(&mut self.committed, Position(0)));
        let mut text = mem::take(self.out.end());
        if text.capacity() > SMALL {
            text.shrink_to(2 * text.len());
            return text.into_vec();
        }
        let exact = text.to_vec();
        text.truncate(0);
        self.members.clear();
        #[cfg(feature = "std")]
        let _ = SPARE.try_with(|spare| spare.set((text, mem::take(&mut self.members))));
        exact
    }
}
