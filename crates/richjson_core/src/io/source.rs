//! A reader's bytes, fetched in large blocks and held until they are used.

use alloc::vec::Vec;
use std::io::{self, Read};

use serde::de::DeserializeOwned;

use super::cut_short::fault_in_start;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::read::{DeserializeHooks, Settings};

const FIRST_BLOCK: usize = 4 * 1024;
/// The buffer grows to this for a reader that fills it.
const USUAL_BLOCK: usize = 64 * 1024;
const LARGEST_BLOCK: usize = 256 * 1024;
/// An unfinished document is first checked when it is this long, and then each time it has doubled.
const FIRST_CHECK: usize = 64 * 1024;
/// Each check reads this part of it, so that all together add an eighth to the work at most.
const CHECKED_PART: usize = 16;
/// Whitespace between two documents or elements may be as long as one of them, and at least this long.
pub(super) const ALLOWED_GAP: usize = 64 * 1024;

/// Reads all of `reader` as one `T`.
pub fn read_document<T: DeserializeOwned, R: DeserializeHooks>(settings: Settings<R>, reader: impl Read) -> Result<T> {
    Source::new(reader).parse_rest(settings)
}

pub(super) struct Source<R> {
    reader: R,
    /// Longer than what it holds, since `read` needs initialised room.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where the buffer's byte `counted` stands in the input. Lines are counted in bulk, when they may be needed.
    origin: Position,
    counted: usize,
    next_check: usize,
    /// A terminal goes on after the end that its user has typed.
    has_ended: bool,
}

impl<R> Source<R> {
    /// What has been read and not yet consumed.
    #[inline]
    pub(super) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    #[inline]
    pub(super) fn consume(&mut self, len: usize) {
        self.start += len;
        if len > 0 {
            self.next_check = FIRST_CHECK;
        }
    }

    /// How many bytes have been consumed.
    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.origin.offset.saturating_add(self.start - self.counted)
    }

    /// Where the pending text starts.
    pub(super) fn origin(&mut self) -> Position {
        self.origin.advance(&self.buffer[self.counted..self.start]);
        self.counted = self.start;
        self.origin
    }

    /// Starts the input anew with `text`, followed by what is pending.
    pub(super) fn restart_with(&mut self, mut text: Vec<u8>) {
        text.reserve_exact(self.pending().len());
        text.extend_from_slice(self.pending());
        (self.start, self.end, self.counted, self.origin, self.buffer) = (0, text.len(), 0, Position::START, text);
    }

    /// The pending text, and the reader.
    pub(super) fn into_parts(mut self) -> (Vec<u8>, R) {
        self.buffer.truncate(self.end);
        self.buffer.drain(..self.start);
        (self.buffer, self.reader)
    }
}

impl<R: Read> Source<R> {
    pub(super) fn new(reader: R) -> Self {
        let (buffer, origin) = (Vec::new(), Position::START);
        Self { reader, buffer, start: 0, end: 0, origin, counted: 0, next_check: FIRST_CHECK, has_ended: false }
    }

    /// Reads once unless more than `limit` bytes are pending, and says whether that gave anything.
    pub(super) fn fill(&mut self, limit: usize) -> Result<bool> {
        if self.has_ended || self.pending().len() > limit {
            return Ok(false);
        }
        self.make_room(limit);
        loop {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(len) => {
                    (self.end, self.has_ended) = (self.end.saturating_add(len).min(self.buffer.len()), len == 0);
                    return Ok(len > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(error)),
            }
        }
    }

    /// The buffer grows no further than a byte past `limit`.
    fn make_room(&mut self, limit: usize) {
        let (len, was_full) = (self.buffer.len(), self.end == self.buffer.len());
        if self.start > 0 {
            self.origin();
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.counted, self.end) = (0, 0, self.end - self.start);
        }
        if self.end == len || (was_full && len < USUAL_BLOCK) {
            let allowed = limit.saturating_add(1).saturating_sub(len);
            let block = len.clamp(FIRST_BLOCK, LARGEST_BLOCK).min(allowed);
            if self.buffer.capacity() < len + block {
                self.buffer.reserve_exact(len.max(block).min(allowed));
            }
            self.buffer.resize(len + block, 0);
        }
    }

    /// The start of the pending text, each time that has grown enough to be checked. Without such checks an endless
    /// stream of rubbish would be read up to `max_bytes` before anyone looked at it.
    pub(super) fn start_to_check(&mut self) -> Option<usize> {
        let len = self.pending().len();
        (len >= self.next_check).then(|| self.next_check = len.saturating_mul(2)).map(|()| len / CHECKED_PART)
    }

    /// Reads until `find` finds something in the pending text, which starts a document. `None` if the input ends first
    /// or the document is too long.
    pub(super) fn await_in_document<F: DeserializeHooks, T>(
        &mut self,
        settings: Settings<F>,
        mut find: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<Option<T>> {
        loop {
            if let Some(found) = find(self.pending()) {
                return Ok(Some(found));
            }
            if let Some(len) = self.start_to_check() {
                let origin = self.origin();
                let fault = fault_in_start(settings, &self.pending()[..len], origin);
                fault.filter(|fault| fault.kind() != ErrorKind::Eof).map_or(Ok(()), Err)?;
            }
            if !self.fill(settings.limits.max_bytes)? {
                return Ok(None);
            }
        }
    }

    /// Reads all that is left as one `T`.
    pub(super) fn parse_rest<T: DeserializeOwned, F: DeserializeHooks>(&mut self, settings: Settings<F>) -> Result<T> {
        self.await_in_document(settings, |_| None::<()>)?;
        settings.open(self.pending()).parse()
    }
}
