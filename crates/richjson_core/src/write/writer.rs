//! A document being written: its text, its depth, and whether anything has failed.

use alloc::vec::Vec;

use super::fields::{Field, Orders};
use super::output::Output;
use crate::error::{Error, ErrorExt, Result};
use crate::limits::Limits;

/// Writes the structure of JSON.
///
/// Every element and member is written with a comma before it, and the first comma becomes the opening bracket
/// at the close. So no state says which is first, and members can change places as they are.
pub struct Writer {
    /// The text.
    pub out: Output,
    pub(super) limits: Limits,
    /// `max_bytes` past the earlier documents, or 0 after a failure: one comparison notices both.
    ceiling: usize,
    pub(super) depth: usize,
    /// An error that a `Serialize` implementation might swallow.
    failure: Option<Error>,
    /// The length of the earlier, complete documents.
    committed: usize,
    /// The fields of the open structs.
    pub(super) fields: Vec<Field>,
    pub(super) orders: Orders,
    /// Where the entries of the open maps start, each from the start of its map.
    pub(super) entry_offsets: Vec<u32>,
    /// Scratch space for sorting a map.
    pub(super) sorted_entries: Vec<u64>,
}

impl Writer {
    #[inline]
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            out: Output::default(),
            limits,
            ceiling: limits.max_bytes,
            depth: 0,
            failure: None,
            committed: 0,
            fields: Vec::new(),
            orders: Orders::default(),
            entry_offsets: Vec::new(),
            sorted_entries: Vec::new(),
        }
    }

    /// The limits.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// How many lists and maps are open.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Opens a list or a map, and returns where it starts.
    #[inline(always)]
    pub fn enter(&mut self) -> Result<usize> {
        if self.depth >= self.limits.max_depth {
            return Err(self.fail(self.limits.too_deep()));
        }
        self.depth += 1;
        Ok(self.out.len())
    }

    /// Puts `open` and `close` around the elements or members from `start` on.
    #[inline(always)]
    pub fn bracket(&mut self, start: usize, open: u8, close: u8) {
        match self.out.get_mut(start) {
            Some(comma) => {
                *comma = open;
                self.out.push(close);
            }
            None => self.out.extend(&[open, close]),
        }
    }

    /// Closes a list or a map whose text is complete.
    #[inline(always)]
    pub fn leave(&mut self) -> Result<()> {
        self.check()?;
        self.depth -= 1;
        Ok(())
    }

    /// Fails if the text is too long, or if an earlier error was swallowed.
    #[inline(always)]
    pub fn check(&mut self) -> Result<()> {
        if self.out.full_len() >= self.ceiling { self.check_with_care() } else { Ok(()) }
    }

    #[cold]
    fn check_with_care(&mut self) -> Result<()> {
        if self.failure.is_none() && self.out.full_len() == self.ceiling {
            return Ok(());
        }
        let error = self.failure.as_ref().map_or_else(|| self.limits.too_long(), Error::duplicate);
        Err(self.fail(error))
    }

    /// Gives up on the document, whatever becomes of `error`.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, error: Error) -> Error {
        self.ceiling = 0;
        self.failure.get_or_insert_with(|| error.duplicate());
        error
    }

    /// Fails with an error from a list's element.
    #[cold]
    pub fn fail_at_index(&mut self, mut error: Error, index: usize) -> Error {
        error.within_index(index);
        self.fail(error)
    }

    /// Fails with an error from a member's value.
    #[cold]
    pub fn fail_at_key(&mut self, mut error: Error, key: &str) -> Error {
        error.within_key(key);
        self.fail(error)
    }

    /// Starts a document, on a new line if there is one before it.
    pub(super) fn begin_document(&mut self) {
        self.drop_unfinished();
        self.out.unpark_from(self.committed);
        self.committed = self.out.len();
        if self.committed > 0 {
            self.out.push(b'\n');
        }
        self.ceiling = self.out.len().saturating_add(self.limits.max_bytes);
    }

    /// The text of the complete documents.
    #[inline]
    pub(super) fn take_text(&mut self) -> Vec<u8> {
        self.drop_unfinished();
        self.out.take_text()
    }

    #[inline]
    fn drop_unfinished(&mut self) {
        if self.failure.is_some() || self.depth > 0 {
            self.out.roll_back(self.committed);
            self.failure = None;
            self.depth = 0;
            self.fields.clear();
            self.entry_offsets.clear();
        }
    }
}
