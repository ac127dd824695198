//! Collects input that arrives in pieces, and finds where the next value in it ends. The splitter does no I/O: its
//! owner feeds it bytes, calls [`Splitter::find`], parses the text up to the offset found, and consumes that text.
//!
//! The bytes that have been fed and not yet consumed are the *pending* text, and all offsets here count from the start
//! of that text. What `find` returns depends only on the input, and never on how the input was divided into pieces.
//!
//! Some input is left out of the buffer, such as a long run of whitespace or the elements of a streamed list. Where
//! that happens, the splitter records the position at which the text continues, so errors still get their true
//! position.

use alloc::{collections::BTreeMap, vec::Vec};

use serde::de::DeserializeOwned;

use super::scanner::{Goal, Scanner};
use super::truncated::truncate_at_char;
use crate::error::{Error, Result, TextPosition};
use crate::read::{DeserializeHooks, Settings, whitespace_len};

/// An incomplete value is first checked for errors at this length, and again each time its length has doubled.
/// Otherwise endless invalid input would be collected up to `max_bytes`. Most values are shorter, and are never
/// checked.
const FIRST_CHECK_LEN: usize = 64 * 1024;

/// Each check of an incomplete value parses only the first sixteenth of it. Since the length doubles between checks,
/// all checks together parse at most an eighth of the value.
const CHECKED_FRACTION: usize = 16;

/// Whitespace between two documents or list elements may be as long as `max_bytes`, and in any case this long. The
/// minimum keeps a very small `max_bytes` from rejecting ordinary blank lines and indentation.
pub(super) const MIN_WHITESPACE_LIMIT: usize = 64 * 1024;

/// A run of whitespace is stored until it is this long. Leaving whitespace out costs a scan of the pending text and a
/// record of the position after it, which is not worthwhile for ordinary indentation.
const LONG_WHITESPACE: usize = 256;

/// A buffer of input, and the progress of the search for the end of the next value.
pub(super) struct Splitter<F> {
    pub(super) settings: Settings<F>,
    /// The input. `buffer[start..]` is the pending text, which has not been consumed. `feed` removes consumed bytes.
    buffer: Vec<u8>,
    start: usize,
    /// This many bytes at the start of the buffer stay there even when they have been consumed, until `rewind`.
    pinned_len: usize,
    /// How many bytes of whitespace were left out of the pinned bytes. `rewind` restores `skipped_len` from this.
    pinned_skipped_len: usize,
    /// Maps some indexes of `buffer` to their line, column and offset in the whole input. There is an entry for each
    /// place where input is missing from the buffer, so any other position can be counted from the entry before it.
    anchors: BTreeMap<usize, TextPosition>,
    /// How many bytes of whitespace were left out of the pending text. They count towards the size limit.
    pub(super) skipped_len: usize,
    /// Whether whitespace inside lists and maps must be stored, because a `RawValue` may ask for the exact text.
    pub(super) keeps_inner_whitespace: bool,
    /// The progress of the last `find`, if that call needed more input.
    scanner: Scanner,
    /// The length of the pending text, skipped whitespace included, at which it is next checked for errors.
    next_check_len: usize,
    /// Whether the input has ended.
    pub(super) is_finished: bool,
}

impl<F: DeserializeHooks> Splitter<F> {
    pub(super) fn new(settings: Settings<F>) -> Self {
        Self {
            settings,
            buffer: Vec::new(),
            start: 0,
            pinned_len: 0,
            pinned_skipped_len: 0,
            anchors: BTreeMap::new(),
            skipped_len: 0,
            keeps_inner_whitespace: true,
            scanner: Scanner::default(),
            next_check_len: FIRST_CHECK_LEN,
            is_finished: false,
        }
    }

    /// Returns the text that has been fed and not yet consumed.
    #[inline]
    pub(super) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Returns the offset in the whole input at which the pending text starts.
    pub(super) fn consumed_len(&self) -> usize {
        let (index, position) = self.anchor_before(self.start);
        position.offset.saturating_add(self.start - index)
    }

    /// Appends `bytes` to the pending text.
    #[inline]
    pub(super) fn feed(&mut self, bytes: &[u8]) {
        // Removing the consumed bytes moves the pending ones. Doing so only when the consumed bytes outnumber the
        // pending ones keeps the total cost linear.
        if self.start.saturating_sub(self.pinned_len) > self.pending().len() {
            self.remove_consumed();
        }

        // A full buffer doubles its capacity, but stops at the size limit on the way. A buffer that is already longer
        // than the limit holds several documents; the subtraction then wraps around, and the doubling continues.
        let len = self.buffer.len();
        if len + bytes.len() > self.buffer.capacity() {
            self.buffer.reserve_exact(bytes.len() + len.min(self.settings.limits.max_bytes.wrapping_sub(len)));
        }
        self.buffer.extend_from_slice(bytes);
    }

    /// Feeds `bytes` after a call of [`find`](Self::find) with `from` and `max_len` has asked for more input. If the
    /// bytes only continue a long run of whitespace that no value needs, they are counted but not stored.
    pub(super) fn feed_or_skip(&mut self, bytes: &[u8], from: usize, max_len: usize) {
        let pending = &self.buffer[self.start..];
        let is_blank = |text: &[u8]| whitespace_len(text) == text.len();
        let continues_run = pending.last_chunk::<LONG_WHITESPACE>().is_some_and(|end| is_blank(end)) && is_blank(bytes);
        // The bytes that pass `max_len` are always stored, because the position of the error lies among them.
        if !continues_run || bytes.len() > max_len - self.skipped_len - pending.len() {
            return self.feed(bytes);
        }

        // Whether the whitespace is needed depends on whether it is inside a string or a value. The scanner knows that,
        // but has to catch up first if `find` was only waiting for the end of the input.
        while self.scanner.next_mark(&pending[from..]).is_some() {}
        if self.scanner.is_in_string || (self.scanner.depth > 0 && self.keeps_inner_whitespace) {
            return self.feed(bytes);
        }

        let mut position = self.position_at(self.buffer.len());
        position.advance(bytes);
        self.anchors.insert(self.buffer.len(), position);
        self.skipped_len += bytes.len();
    }

    /// Removes the first `len` bytes from the pending text.
    #[inline]
    pub(super) fn consume(&mut self, len: usize) {
        self.start += len;
        self.skipped_len = 0;
        self.next_check_len = FIRST_CHECK_LEN;
    }

    /// Records the line and column of the first unconsumed byte, so that later errors need not count the consumed lines
    /// again. This discards all other recorded positions, so it must not be combined with `pin` or `feed_or_skip`.
    pub(super) fn count_consumed_lines(&mut self) {
        self.anchors = [(self.start, self.position_at(self.start))].into();
    }

    /// Keeps the first `len` bytes of the buffer even when they are consumed, so that [`rewind`](Self::rewind) can
    /// return to them. Until then the caller deserializes values, so the whitespace inside values is stored.
    pub(super) fn pin(&mut self, len: usize) {
        self.pinned_len = len;
        self.pinned_skipped_len = self.skipped_len;
        self.keeps_inner_whitespace = true;
    }

    /// Puts the pinned bytes back at the start of the pending text, and leaves out the other consumed bytes. From here
    /// on the caller only checks the text, so the whitespace inside values is not needed.
    pub(super) fn rewind(&mut self) {
        if self.start > self.pinned_len {
            self.remove_consumed();
        }
        self.start = 0;
        self.skipped_len = self.pinned_skipped_len;
        self.keeps_inner_whitespace = false;
    }

    /// Scans the pending text from the offset `from` for `goal`, and returns the offset up to which to parse.
    ///
    /// `None` means that more input is needed, after which the caller must repeat the call with the same arguments.
    /// The search ends without reaching `goal` if the input has ended, or if `is_invalid` returns true for a prefix of
    /// the pending text. Parsing up to the returned offset then reports the error, if there is one.
    ///
    /// It is a `SizeLimit` error if more than `max_len` bytes, skipped whitespace included, come before `goal`.
    #[inline]
    pub(super) fn find(
        &mut self,
        goal: Goal,
        from: usize,
        max_len: usize,
        is_invalid: &dyn Fn(&[u8]) -> bool,
    ) -> Result<Option<usize>> {
        let pending = &self.buffer[self.start..];
        let max_end = max_len - self.skipped_len;
        let end = loop {
            // Do not scan beyond the length of the next error check or beyond the size limit. Otherwise the outcome
            // would depend on how much of that text happens to have arrived.
            let visible_len = pending.len().min(self.next_check_len).min(max_end.saturating_add(1)).max(from);
            if let Some(len) = self.scanner.find(goal, &pending[from..visible_len], self.settings.limits.max_depth) {
                break from + len;
            }

            if visible_len > max_end {
                break visible_len;
            } else if visible_len + self.skipped_len >= self.next_check_len {
                let checked = truncate_at_char(&pending[..visible_len], self.next_check_len / CHECKED_FRACTION);
                if is_invalid(checked) {
                    break visible_len;
                }
                self.next_check_len = self.next_check_len.saturating_mul(2);
            } else if self.is_finished {
                break visible_len;
            } else {
                return Ok(None);
            }
        };

        self.scanner = Scanner::default();
        if end > max_end { Err(self.locate(self.settings.limits.too_long(), max_end)) } else { Ok(Some(end)) }
    }

    /// Parses the first `len` bytes of the pending text as a whole document.
    pub(super) fn parse<T: DeserializeOwned>(&self, len: usize) -> Result<T> {
        self.settings.open(&self.pending()[..len]).parse().map_err(|error| self.resolve(error))
    }

    /// Converts the offset of `error` from an offset in the pending text to a position in the whole input.
    #[cold]
    pub(super) fn resolve(&self, error: Error) -> Error {
        let offset = error.offset().unwrap_or(0);
        self.locate(error, offset)
    }

    /// Sets the position of `error` to the line, column and input offset of the unconsumed byte at `offset`.
    #[cold]
    pub(super) fn locate(&self, mut error: Error, offset: usize) -> Error {
        error.set_position(self.position_at(self.buffer.len().min(self.start + offset)));
        error
    }

    /// Removes the consumed bytes that are not pinned from the buffer.
    fn remove_consumed(&mut self) {
        // The unconsumed bytes move to lower indexes, so the recorded positions among them must move too. The first of
        // those bytes needs a new record, because the bytes before it are about to be removed.
        self.anchors.insert(self.start, self.position_at(self.start));
        for (index, position) in self.anchors.split_off(&self.pinned_len) {
            if let Some(offset) = index.checked_sub(self.start) {
                self.anchors.insert(self.pinned_len + offset, position);
            }
        }
        self.buffer.drain(self.pinned_len..self.start);
        self.start = self.pinned_len;
    }

    /// Returns the position in the whole input of `buffer[index]`, by counting from the last recorded position.
    fn position_at(&self, index: usize) -> TextPosition {
        let (anchor, mut position) = self.anchor_before(index);
        position.advance(&self.buffer[anchor..index]);
        position
    }

    /// Returns the last buffer index up to `index` whose position in the input is known, and that position.
    fn anchor_before(&self, index: usize) -> (usize, TextPosition) {
        let anchor = self.anchors.range(..=index).next_back();
        anchor.map_or((0, TextPosition::START), |(&index, &position)| (index, position))
    }
}
