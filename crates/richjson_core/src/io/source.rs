//! A reader's bytes, fetched in large blocks and held until a whole document is there.

use alloc::vec::Vec;
use std::io::{self, Read};

use serde::de::IgnoredAny;

use crate::error::{Error, ErrorKind, Position, Result};
use crate::kernel::valid_prefix;
use crate::limits::Limits;
use crate::read::{Answers, Settings};

const FIRST_BLOCK: usize = 4 * 1024;
const LARGEST_BLOCK: usize = 256 * 1024;
/// An unfinished document is first checked when it is this long, and then each time it has doubled.
const FIRST_CHECK: usize = 64 * 1024;
/// Each check reads this part of it, so that all together add an eighth to the work at most.
const CHECKED_PART: usize = 16;
/// No format writes a number this long, and a message quotes less of one.
const LONG_NUMBER: usize = 64;

pub(super) struct Source<R> {
    reader: R,
    /// Longer than what it holds, since `read` needs initialised room.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    next_check: usize,
}

impl<R: Read> Source<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, buffer: Vec::new(), start: 0, end: 0, next_check: FIRST_CHECK }
    }

    /// What has been read and not yet consumed.
    pub(super) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub(super) fn consume(&mut self, len: usize) {
        self.start += len;
        if len > 0 {
            self.next_check = FIRST_CHECK;
        }
    }

    /// Reads once, and says whether that gave anything. It goes no further than a byte past the limit.
    pub(super) fn fill(&mut self, limits: Limits) -> Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            let allowed = limits.max_bytes.saturating_sub(self.end).saturating_add(1);
            let block = self.end.clamp(FIRST_BLOCK, LARGEST_BLOCK).min(allowed);
            if self.buffer.capacity() < self.end + block {
                self.buffer.reserve_exact(self.end.max(block).min(allowed));
            }
            self.buffer.resize(self.end + block, 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(len) => {
                    self.end = self.end.saturating_add(len).min(self.buffer.len());
                    return Ok(len > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(error)),
            }
        }
    }

    /// Fails if the pending text, which starts at `origin`, has gone wrong for good. Without this an endless
    /// stream of rubbish would be read up to `max_bytes` before anyone looked at it.
    pub(super) fn check_start<F: Answers>(&mut self, settings: Settings<F>, origin: Position) -> Result<()> {
        let len = self.pending().len();
        if len < self.next_check {
            return Ok(());
        }
        self.next_check = len.saturating_mul(2);
        let (start, ending) = whole_tokens(&self.pending()[..len / CHECKED_PART]);
        let check = |text: &[u8], settings: Settings<F>| {
            let mut document = settings.open(text);
            document.origin = origin;
            document.parse::<IgnoredAny>().map(drop)
        };
        // A wrapper that is cut short looks like two levels of maps.
        let max_depth = settings.limits.max_depth.saturating_add(2);
        let lenient = Settings { limits: Limits { max_depth, max_bytes: usize::MAX }, ..settings };
        let is_wrong = |text: &[u8]| check(text, lenient).is_err_and(|error| error.kind() != ErrorKind::Eof);
        if is_wrong(start) && (ending.is_empty() || is_wrong(&[start, ending].concat())) {
            return check(start, settings);
        }
        Ok(())
    }
}

/// `text` without a last character or number that may be cut short, and so be wrongly blamed.
///
/// A long number stays, as it may be all there is. With it comes the ending that would save it if any could: an
/// exponent that brings a number of any size into range.
fn whole_tokens(text: &[u8]) -> (&[u8], &'static [u8]) {
    const LEAST_EXPONENT: &[u8] = b"e-99999999999999999999";
    let valid = valid_prefix(text);
    if text.len() - valid.len() >= 4 {
        return (text, b"");
    }
    let before = valid.trim_end_matches(|c| matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-'));
    match &valid[before.len()..] {
        number if number.len() < LONG_NUMBER => (before.as_bytes(), b""),
        number if number.contains(['e', 'E']) => (valid.as_bytes(), &LEAST_EXPONENT[2..]),
        _ => (valid.as_bytes(), LEAST_EXPONENT),
    }
}
