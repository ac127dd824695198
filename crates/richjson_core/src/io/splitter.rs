//! Collects input that arrives in pieces, and finds where the next value in it ends. A [`Splitter`] does no I/O. Its
//! owner feeds it bytes, calls [`Splitter::find`], parses the text up to the offset found, and consumes that text.
//!
//! The bytes that have been fed and not yet consumed are the *pending* text, and all offsets here count from the start
//! of that text. What `find` returns depends only on the input, and never on how the input was divided into pieces.
//!
//! Some input is left out of the buffer, such as a long run of whitespace or the list elements that were already
//! returned. The splitter records the line and column after each such gap, so errors still get their true position.

use alloc::{collections::BTreeMap, vec::Vec};

use serde::de::DeserializeOwned;

use super::scanner::{Goal, Scanner};
use super::truncated::truncate_at_char;
use crate::error::{Error, Result, TextPosition};
use crate::read::{DeserializeHooks, Settings, whitespace_len};

/// While a value is still arriving, its text is checked for errors when it reaches this length, and again each time its
/// length doubles. Without these checks, endless invalid input would be buffered until it exceeds `max_bytes`. Most
/// values are shorter than this, and are only parsed once they are complete.
const FIRST_CHECK_LEN: usize = 64 * 1024;

/// A long value is checked for errors while it is still arriving, each time its length doubles. Each check parses only
/// the first 1/16 of the text so far, so all checks together parse at most 1/8 of the value.
const CHECKED_FRACTION: usize = 16;

/// The whitespace between two documents or list elements is limited to `max_bytes` or to this length, whichever is
/// greater. Otherwise a very small `max_bytes` would reject ordinary blank lines and indentation.
pub(super) const MIN_WHITESPACE_LIMIT: usize = 64 * 1024;

/// Once the buffered input ends in this many bytes of whitespace, further whitespace may be counted instead of stored.
/// Shorter runs, such as indentation, are always stored, because leaving bytes out costs a scan of the buffer and a
/// record of the line and column after them.
const LONG_WHITESPACE: usize = 256;

/// Buffers input that arrives in pieces, and finds where the next value in it ends.
pub(super) struct Splitter<F> {
    pub(super) settings: Settings<F>,
    /// The input. The bytes before `start` have been consumed, and `feed` removes them from time to time. The bytes
    /// from `start` on are called the pending text.
    buffer: Vec<u8>,
    start: usize,
    /// The length of the prefix of `buffer` that is kept even after it has been consumed, so that `rewind` can return
    /// to it. `stream_list` keeps the text before the list in this way.
    pinned_len: usize,
    /// The value that `skipped_len` had when `pin` was called. `rewind` restores it.
    pinned_skipped_len: usize,
    /// Maps an index of `buffer` to its line, column and offset in the whole input. There is an entry after each gap
    /// where input was removed or never stored. The position of any other byte is counted from the entry before it.
    anchors: BTreeMap<usize, TextPosition>,
    /// How many bytes of whitespace were counted but not stored since the last call of `consume`. They still count
    /// towards the `max_bytes` limit.
    pub(super) skipped_len: usize,
    /// Whether long runs of whitespace inside lists and maps must be stored. This is true while values are being
    /// deserialized, because a `RawValue` captures their exact text.
    pub(super) keeps_inner_whitespace: bool,
    /// How far `find` has scanned for brackets and quotes, so that it can resume there when more input has arrived.
    scanner: Scanner,
    /// When an incomplete value reaches this length, `find` checks it for errors and doubles this number. The length
    /// includes whitespace that was not stored.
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

    /// Returns how many bytes of the whole input have been consumed.
    pub(super) fn consumed_len(&self) -> usize {
        let (index, position) = self.anchor_before(self.start);
        position.offset.saturating_add(self.start - index)
    }

    /// Appends `bytes` to the buffered input.
    #[inline]
    pub(super) fn feed(&mut self, bytes: &[u8]) {
        // Remove the consumed bytes only when they outnumber the unconsumed ones. Each removal moves the unconsumed
        // bytes to the front, so removing more often could take quadratic time.
        if self.start.saturating_sub(self.pinned_len) > self.pending().len() {
            self.remove_consumed();
        }

        // Double the capacity of a full buffer, but not beyond `max_bytes`, which is all that one document needs. A
        // buffer that is already longer than that holds several documents and has to keep doubling. In that case
        // `wrapping_sub` returns a huge number, so `min` picks `len`.
        let len = self.buffer.len();
        if len + bytes.len() > self.buffer.capacity() {
            self.buffer.reserve_exact(bytes.len() + len.min(self.settings.limits.max_bytes.wrapping_sub(len)));
        }
        self.buffer.extend_from_slice(bytes);
    }

    /// Appends `bytes` to the buffered input, like `feed`. But if they only continue a long run of whitespace that no
    /// value needs, they are counted and not stored. Pass the same `from` and `max_len` as to the call of
    /// [`find`](Self::find) that asked for more input.
    pub(super) fn feed_or_skip(&mut self, bytes: &[u8], from: usize, max_len: usize) {
        let pending = &self.buffer[self.start..];
        let is_blank = |text: &[u8]| whitespace_len(text) == text.len();
        let continues_run = pending.last_chunk::<LONG_WHITESPACE>().is_some_and(|end| is_blank(end)) && is_blank(bytes);
        // Also store `bytes` if they make the text longer than `max_len`, because the resulting size error has to point
        // at one of them.
        if !continues_run || bytes.len() > max_len - self.skipped_len - pending.len() {
            return self.feed(bytes);
        }

        // Keep whitespace that is inside a string, or inside a list or map whose exact text is needed. To learn where
        // the text ends, first run `self.scanner` over the rest of it: `find` does not scan at all when it only waits
        // for the end of the input.
        while self.scanner.next_mark(&pending[from..]).is_some() {}
        if self.scanner.is_in_string || (self.scanner.depth > 0 && self.keeps_inner_whitespace) {
            return self.feed(bytes);
        }

        let mut position = self.position_at(self.buffer.len());
        position.advance(bytes);
        self.anchors.insert(self.buffer.len(), position);
        self.skipped_len += bytes.len();
    }

    /// Marks the next `len` bytes of the buffered input as consumed.
    #[inline]
    pub(super) fn consume(&mut self, len: usize) {
        self.start += len;
        self.skipped_len = 0;
        self.next_check_len = FIRST_CHECK_LEN;
    }

    /// Records the line and column of the first unconsumed byte, so that later errors need not count the consumed lines
    /// again. This discards all other entries of `self.anchors`, so do not combine it with `pin` or `feed_or_skip`,
    /// which rely on those entries.
    pub(super) fn count_consumed_lines(&mut self) {
        self.anchors = [(self.start, self.position_at(self.start))].into();
    }

    /// Keeps the first `len` bytes of the buffer even after they are consumed, so that [`rewind`](Self::rewind) can
    /// return to them. It also turns on storing all whitespace inside values, because the caller is about to
    /// deserialize values and a `RawValue` needs their exact text.
    pub(super) fn pin(&mut self, len: usize) {
        self.pinned_len = len;
        self.pinned_skipped_len = self.skipped_len;
        self.keeps_inner_whitespace = true;
    }

    /// Makes the prefix that [`pin`](Self::pin) kept unconsumed again, and removes all other consumed bytes. It also
    /// stops storing long whitespace inside values, because from now on the caller only validates the text.
    pub(super) fn rewind(&mut self) {
        if self.start > self.pinned_len {
            self.remove_consumed();
        }
        self.start = 0;
        self.skipped_len = self.pinned_skipped_len;
        self.keeps_inner_whitespace = false;
    }

    /// Searches the unconsumed text for `goal`, such as the end of a value, starting at the offset `from`. Returns the
    /// offset up to which the caller should parse.
    ///
    /// `None` means that more input is needed. The caller must feed some, and repeat the call with the same arguments.
    ///
    /// The search stops early if the input has ended, or if `is_invalid` returns true for a prefix of the text. Parsing
    /// up to the returned offset then reports the error, if there is one.
    ///
    /// Fails with `SizeLimit` if more than `max_len` bytes come before `goal`, including whitespace that was not
    /// stored.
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
            // Scan no further than the size limit or `next_check_len`, the length at which the text is next checked for
            // errors. Otherwise the result would depend on how much input happens to have arrived.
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

    /// Parses the first `len` unconsumed bytes as a whole document.
    pub(super) fn parse<T: DeserializeOwned>(&self, len: usize) -> Result<T> {
        self.settings.open(&self.pending()[..len]).parse().map_err(|error| self.resolve(error))
    }

    /// Gives `error` its line, column and offset in the whole input. The offset that it has so far must count from the
    /// first unconsumed byte.
    #[cold]
    pub(super) fn resolve(&self, error: Error) -> Error {
        let offset = error.offset().unwrap_or(0);
        self.locate(error, offset)
    }

    /// Sets the line, column and offset of `error` to those of `self.pending()[offset]` in the whole input.
    #[cold]
    pub(super) fn locate(&self, mut error: Error, offset: usize) -> Error {
        error.set_position(self.position_at(self.buffer.len().min(self.start + offset)));
        error
    }

    /// Removes the consumed bytes from the buffer, except for the first `pinned_len` bytes, which `rewind` needs.
    fn remove_consumed(&mut self) {
        // `self.anchors` maps buffer indexes to lines and columns. Add an entry for the first unconsumed byte, whose
        // position cannot be counted once the bytes before it are gone. Then shift the entries of the unconsumed bytes
        // to their new indexes.
        self.anchors.insert(self.start, self.position_at(self.start));
        for (index, position) in self.anchors.split_off(&self.pinned_len) {
            if let Some(offset) = index.checked_sub(self.start) {
                self.anchors.insert(self.pinned_len + offset, position);
            }
        }
        self.buffer.drain(self.pinned_len..self.start);
        self.start = self.pinned_len;
    }

    /// Returns the line, column and offset that `buffer[index]` has in the whole input.
    fn position_at(&self, index: usize) -> TextPosition {
        let (anchor, mut position) = self.anchor_before(index);
        position.advance(&self.buffer[anchor..index]);
        position
    }

    /// Returns the last entry of `self.anchors` at or before `index`: a buffer index and its position in the whole
    /// input. If there is no such entry, returns the start of the input.
    fn anchor_before(&self, index: usize) -> (usize, TextPosition) {
        let anchor = self.anchors.range(..=index).next_back();
        anchor.map_or((0, TextPosition::START), |(&index, &position)| (index, position))
    }
}
