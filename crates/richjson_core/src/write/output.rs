//! The text that has been written so far, and the edits that rearrange its end.
//!
//! A list or an object may have to change its text when it closes, for example to sort its members. Its text is then
//! the last thing in the buffer, so every edit replaces the text from some position to the end.
//!
//! # Detached pieces
//!
//! If every level of a deep document moved all the text inside it, the time would grow with depth times size. So an
//! edit *detaches* a long piece of text: it copies the piece to a side list and leaves a short placeholder. The levels
//! above move only the placeholder. When the document is complete, the pieces are put back.
//!
//! ```text
//! before sorting   ,"b":"Lorem ipsum dolor sit ... laborum","a":1
//! after sorting    ,"a":1,"b":"Lorem ipsu<0>        detached[0] = m dolor sit ... laborum"
//! at the end       {"a":1,"b":"Lorem ipsum dolor sit ... laborum"}
//! ```
//!
//! A detached piece can itself contain placeholders. No other file has to handle them.

use alloc::{boxed::Box, vec::Vec};
use core::{mem, ops::Range};

use crate::kernel::Buffer;

/// When output is rearranged, for example to sort an object's members, a piece shorter than this is simply copied. A
/// longer piece may be stored in a separate allocation, with a short placeholder left in the buffer, so that enclosing
/// objects need not copy it again. The value is a round number, not a measured optimum.
const MIN_DETACHED_LEN: usize = 1024;
/// Text up to this length fits a processor's first-level cache, where copying it is cheap.
const CHEAP_COPY_LEN: usize = 16 * 1024;
/// Limits the copying that sorting nested objects causes, so that the time stays linear in a deep document. Once the
/// bytes moved reach this many times the output's length, long pieces of text are stored outside the buffer, and only
/// short placeholders are moved. Shallow documents never reach the limit, and so avoid that extra memory.
const MAX_MOVES_PER_BYTE: usize = 8;
/// When a long piece of output is moved out of the buffer and replaced by a placeholder, this many of its first bytes
/// stay behind. The DAG-JSON serializer needs them to check whether a map starts with `{"/":{"bytes":"`, which is
/// reserved for byte strings.
const HEAD_LEN: usize = 16;
/// The first byte of a placeholder, which stands in the buffer for a long piece of text that is stored in
/// `EditableOutput::detached`. This byte never occurs in UTF-8. The piece's index follows, as a native-endian `usize`.
const PLACEHOLDER_BYTE: u8 = 0xff;

/// An offset into the output buffer. It stays valid until the text before it is edited.
#[derive(Clone, Copy)]
pub struct OutputPosition(pub(super) usize);

/// The serializer's output. Text can be appended, and the most recent text can be rewritten, for example to sort the
/// members of the object that was just written.
#[derive(Default)]
pub struct EditableOutput {
    buffer: Buffer,
    /// Long pieces of text that were moved out of `buffer`, so that later edits need not copy them. For each piece,
    /// `buffer` holds a short placeholder with its index in this list.
    detached: Vec<Box<[u8]>>,
    /// How many bytes `buffer` will grow by when the long pieces of text in `self.detached` are put back into it.
    detached_len: usize,
    /// How many bytes have been moved within `buffer` by large edits, such as sorting a long object. This total is
    /// limited, so that a deeply nested document does not take quadratic time.
    moved_len: usize,
}

impl EditableOutput {
    /// Returns the buffer, for appending text.
    #[inline]
    pub fn buffer(&mut self) -> &mut Buffer {
        &mut self.buffer
    }

    /// Returns the position of the next byte to be appended.
    #[inline]
    pub fn position(&self) -> OutputPosition {
        OutputPosition(self.buffer.len())
    }

    /// Returns the length of the whole output, including the long pieces that are temporarily stored in
    /// `self.detached`.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.buffer.len() + self.detached_len
    }

    /// Returns the buffer's bytes from `start` on, for checking how a value begins. Rely only on the first 16 bytes:
    /// after them, a long piece of text may have been replaced by a short placeholder.
    #[inline]
    pub fn head(&self, start: OutputPosition) -> &[u8] {
        &self.buffer[start.0..]
    }

    /// Replaces the byte at `position`.
    #[inline]
    pub fn overwrite(&mut self, position: OutputPosition, byte: u8) {
        self.buffer.as_mut_slice()[position.0] = byte;
    }

    /// Puts brackets around the elements or members that were written from `start` on.
    ///
    /// Every element and member is written with a comma before it, even the first, and this function turns the first
    /// comma into the opening bracket: `,1,2` becomes `[1,2]`. So nothing has to track which item is the first, and
    /// members can be reordered without changing their text.
    #[inline]
    pub(super) fn add_brackets(&mut self, start: OutputPosition, open: u8, close: u8) {
        match self.buffer.as_mut_slice().get_mut(start.0) {
            Some(first_comma) => *first_comma = open,
            None => self.buffer.push(open),
        }
        self.buffer.push(close);
    }

    /// Removes the text from `start` on.
    #[inline]
    pub(super) fn truncate(&mut self, start: OutputPosition) {
        // The text to be removed may contain placeholders for long pieces in `self.detached`. Put those pieces back
        // first, so that `self.detached_len` no longer counts them.
        self.reattach(start);
        self.buffer.truncate(start.0);
    }

    /// Removes all text but keeps the buffer's allocation. Any pieces in `self.detached` must have been put back first.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.buffer.truncate(0);
        self.moved_len = 0;
    }

    /// Returns the text up to `end`, and leaves the output empty.
    pub(super) fn take(&mut self, end: OutputPosition) -> Vec<u8> {
        self.truncate(end);
        // Release excess capacity. An edit briefly holds two copies of the text, so the buffer may have grown far
        // beyond what the result needs.
        self.buffer.shrink_to(2 * end.0);
        mem::take(self).buffer.into_vec()
    }

    /// Rewrites the text from `start` on. `build` goes through the old text with an [`OutputEdit`], keeping or dropping
    /// parts and inserting new text. Old text that `build` does not reach is kept.
    pub fn edit(&mut self, start: OutputPosition, build: impl FnOnce(&mut OutputEdit<'_>)) {
        // Build the new text after the old text in the same buffer. Removing the old text then shifts it into place.
        let mut old = start.0..self.buffer.len();
        let mut edit = OutputEdit { out: self, old: old.clone(), cursor: old.start, bulk: None };
        build(&mut edit);
        edit.keep_until(OutputPosition(old.end));

        if let Some(BulkPiece { source, insert_at }) = edit.bulk {
            // One long piece of the old text (BULK) was not copied into the new text, to save memory. Move it directly
            // to its final place, and set `old` to the unused bytes that follow it:
            //     now:        [old text, including BULK] [before] [after]
            //     afterwards: [before] [BULK] [unused]            [after]
            let before = self.buffer[old.end..insert_at].to_vec();
            let target = start.0 + before.len();
            old = target + source.len()..insert_at;

            let bytes = self.buffer.as_mut_slice();
            bytes.copy_within(source, target);
            bytes[start.0..target].copy_from_slice(&before);
        }
        self.buffer.remove(old);
    }

    /// Rearranges the text from `start` on. `pieces` lists the ranges that this text consists of, in their new order.
    #[inline]
    pub(super) fn reorder(&mut self, start: OutputPosition, pieces: impl ExactSizeIterator<Item = Range<usize>>) {
        let end = self.position();
        let len = end.0 - start.0;

        // Use `permute` if the text is short or its pieces are short on average. It is faster than `edit`, but always
        // copies every piece. This saves 24% of the instructions for writing the benchmark file `twitter.json`.
        let has_short_pieces = len < CHEAP_COPY_LEN.max(pieces.len() * MIN_DETACHED_LEN);
        if len < MIN_DETACHED_LEN || (has_short_pieces && self.try_count_move(len)) {
            self.buffer.permute(start.0, pieces);
        } else {
            self.edit(start, |edit| pieces.for_each(|piece| edit.skip_until(end).keep(piece)));
        }
    }

    /// Returns whether `len` more bytes may be moved inside the buffer, and if so adds them to `self.moved_len`. The
    /// total is limited to a multiple of the output's length, so that deep nesting does not take quadratic time.
    #[inline]
    fn try_count_move(&mut self, len: usize) -> bool {
        let is_allowed = self.moved_len / MAX_MOVES_PER_BYTE < self.len();
        if is_allowed {
            self.moved_len = self.moved_len.saturating_add(len);
        }
        is_allowed
    }

    /// Appends a copy of the text from `start` on to `out`.
    pub fn copy_text(&self, start: OutputPosition, out: &mut Buffer) {
        append_expanded(&self.buffer[start.0..], &self.detached, out);
    }

    /// Puts back the long pieces of text that edits moved to `self.detached`, by replacing each of their placeholders
    /// in the buffer from `start` on.
    #[inline]
    pub(super) fn reattach(&mut self, start: OutputPosition) {
        if !self.detached.is_empty() && memchr::memchr(PLACEHOLDER_BYTE, &self.buffer[start.0..]).is_some() {
            self.expand_placeholders(start);
        }
    }

    #[cold]
    fn expand_placeholders(&mut self, start: OutputPosition) {
        // Copy the text that still has placeholders, which is short, and expand it back into `self.buffer`. Expanding
        // into a second buffer instead would add the whole length of the output to the peak memory.
        let old_len = self.buffer.len();
        let text = self.buffer[start.0..].to_vec();
        self.buffer.truncate(start.0);
        self.buffer.reserve(text.len() + self.detached_len);
        append_expanded(&text, &self.detached, &mut self.buffer);

        self.detached_len -= self.buffer.len() - old_len;
        if self.detached_len == 0 {
            self.detached.clear();
        }
    }
}

/// Appends `text` to `out`, expanding its placeholders. A placeholder is `PLACEHOLDER_BYTE` followed by an index into
/// `detached`, and stands for the piece of text at that index.
fn append_expanded(mut text: &[u8], detached: &[Box<[u8]>], out: &mut Buffer) {
    while let Some(placeholder) = memchr::memchr(PLACEHOLDER_BYTE, text)
        && let Some((&index, rest)) = text[placeholder + 1..].split_first_chunk()
    {
        out.extend(&text[..placeholder]);
        append_expanded(&detached[usize::from_ne_bytes(index)], detached, out);
        text = rest;
    }
    out.extend(text);
}

/// Rewrites the most recent part of the output. The caller moves through the old text from left to right, keeps or
/// drops each part, and can insert new text in between.
pub struct OutputEdit<'a> {
    out: &'a mut EditableOutput,
    /// The range of the buffer that holds the old text. The new text is appended after it.
    old: Range<usize>,
    /// The offset up to which the old text has been copied to the new text, or dropped.
    cursor: usize,
    bulk: Option<BulkPiece>,
}

/// A piece of text that makes up more than half of the text being rewritten. Other pieces are copied to the end of the
/// buffer, but this one is moved once, directly to its final place, so that the buffer never holds it twice. That
/// lowers the peak memory for writing the benchmark file `twitter.json` from 2.2 to 1.2 times the output.
struct BulkPiece {
    source: Range<usize>,
    /// The length that the buffer had when this piece was kept, which marks where it belongs in the rewritten text.
    insert_at: usize,
}

impl OutputEdit<'_> {
    /// Adds the range `piece` of the text being edited to the rewritten text. This does not change `self.cursor`.
    pub(super) fn keep(&mut self, piece: Range<usize>) {
        let len = piece.len();
        if len < MIN_DETACHED_LEN {
            self.out.buffer.extend_from_within(piece);
        } else if len >= CHEAP_COPY_LEN && len > self.old.len() / 2 && self.out.try_count_move(len) {
            self.bulk = Some(BulkPiece { source: piece, insert_at: self.out.buffer.len() });
        } else {
            self.detach(piece);
        }
    }

    /// Copies only the first bytes of the long `piece` to the end of the buffer. The rest goes into `detached`, and a
    /// short placeholder with its index takes its place in the buffer.
    fn detach(&mut self, piece: Range<usize>) {
        let EditableOutput { buffer, detached, detached_len, .. } = self.out;
        let rest = piece.start + HEAD_LEN..piece.end;
        let index = detached.len().to_ne_bytes();
        buffer.extend_from_within(piece.start..rest.start);
        buffer.extend_all([&[PLACEHOLDER_BYTE], &index]);

        *detached_len += rest.len() - 1 - index.len();
        detached.push(buffer[rest].into());
    }

    /// Copies the original text from `self.cursor` up to `position` into the rewritten text, and advances
    /// `self.cursor`.
    pub fn keep_until(&mut self, position: OutputPosition) -> &mut Self {
        self.keep(self.cursor..position.0);
        self.skip_until(position)
    }

    /// Deletes the original text from `self.cursor` up to `position`, by moving the cursor without copying that text.
    #[inline]
    pub fn skip_until(&mut self, position: OutputPosition) -> &mut Self {
        self.cursor = position.0;
        self
    }

    /// Deletes the next byte of the original text, by moving `self.cursor` past the byte without copying it.
    #[inline]
    pub fn skip_byte(&mut self) -> &mut Self {
        self.cursor += 1;
        self
    }

    /// Copies the original text up to `position` into the rewritten text, but leaves out `suffix`, which that text must
    /// end with. Returns the buffer, so that the caller can append a replacement for `suffix`.
    pub fn replace_suffix(&mut self, position: OutputPosition, suffix: &[u8]) -> &mut Buffer {
        self.keep_until(OutputPosition(position.0 - suffix.len())).skip_until(position).buffer()
    }

    /// Returns the output buffer. Anything appended to it is inserted at the current point of the rewritten text.
    #[inline]
    pub fn buffer(&mut self) -> &mut Buffer {
        &mut self.out.buffer
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_value_is_not_moved_by_every_level_above_it() {
        const LEN: usize = 1 << 20;
        const LEVELS: usize = 200;
        let value = "x".repeat(LEN);
        let mut out = EditableOutput::default();
        out.buffer().extend(value.as_bytes());

        // Imitate nested objects that each need sorting: append one byte, and then move it in front of all other text.
        let mut bytes_in_reach_of_edits = 0;
        for _ in 0..LEVELS {
            let len = out.position().0;
            out.buffer().push(b'a');
            out.reorder(OutputPosition(0), [len..len + 1, 0..len].into_iter());
            bytes_in_reach_of_edits += len;
        }

        assert!(bytes_in_reach_of_edits <= 12 * LEN, "the edits covered {bytes_in_reach_of_edits} bytes");
        assert_eq!(out.len(), LEVELS + LEN);
        out.reattach(OutputPosition(0));
        assert!(out.buffer()[..] == *("a".repeat(LEVELS) + &value).as_bytes());
    }
}
