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

/// When text is rearranged, a piece shorter than this is simply copied. A longer one may be moved to a side list and
/// replaced by a placeholder, which costs an allocation. The value is a round number, not a measured optimum.
const MIN_DETACHED_LEN: usize = 1024;
/// Text up to this length fits a processor's first-level cache, where copying it is cheap.
const CHEAP_COPY_LEN: usize = 16 * 1024;
/// Long pieces of text are moved inside the buffer until the bytes moved reach this many times the output's length.
/// After that they are replaced by short placeholders, which keeps the time linear for deeply nested documents.
/// Shallow documents stay below the limit, and avoid the extra memory that placeholders need.
const MAX_MOVES_PER_BYTE: usize = 8;
/// When a long piece of text is replaced by a placeholder, this many of its first bytes stay in the buffer. DAG-JSON
/// reads that far into an object to see whether it starts with the reserved `{"/":{"bytes":"`.
const HEAD_LEN: usize = 16;
/// The placeholder for a detached piece of text starts with this byte, which never occurs in UTF-8. The piece's index
/// follows as a `usize` in native byte order.
const PLACEHOLDER_BYTE: u8 = 0xff;

/// An offset into the output buffer. It stays valid until the text before it is edited.
#[derive(Clone, Copy)]
pub struct OutputPosition(pub(super) usize);

/// The text of the documents being written. It can be appended to, and its end can be edited.
#[derive(Default)]
pub struct EditableOutput {
    buffer: Buffer,
    /// Long pieces of the text that were taken out of `buffer`, where a placeholder stands for each of them.
    detached: Vec<Box<[u8]>>,
    /// How many bytes `buffer` grows by when all the `detached` pieces are put back.
    detached_len: usize,
    /// How many bytes of long text the edits have moved so far. Limiting this keeps the total time linear.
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

    /// Returns the length of the whole text, including the pieces that are stored outside the buffer.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.buffer.len() + self.detached_len
    }

    /// Returns the buffer's bytes from `start` on. Only the first 16 are sure to be text, because a placeholder for a
    /// long piece of text may follow them.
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
        // The text may contain placeholders for long pieces that are stored elsewhere. Expanding them first removes
        // those pieces from the count in `detached_len`.
        self.reattach(start);
        self.buffer.truncate(start.0);
    }

    /// Removes all text but keeps the buffer's allocation. The text must not contain any placeholders.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.buffer.truncate(0);
        self.moved_len = 0;
    }

    /// Returns the text up to `end`, and leaves the output empty.
    pub(super) fn take(&mut self, end: OutputPosition) -> Vec<u8> {
        self.truncate(end);
        // Edits use spare capacity for a second copy of the text. The caller has no use for so much.
        self.buffer.shrink_to(2 * end.0);
        mem::take(self).buffer.into_vec()
    }

    /// Replaces the text from `start` on with the text that `build` puts together. Any old text after the point
    /// where `build` stops is kept.
    pub fn edit(&mut self, start: OutputPosition, build: impl FnOnce(&mut OutputEdit<'_>)) {
        // The new text is appended after the old text, and removing the old text then moves it into place.
        let mut old = start.0..self.buffer.len();
        let mut edit = OutputEdit { out: self, old: old.clone(), cursor: old.start, bulk: None };
        build(&mut edit);
        edit.keep_until(OutputPosition(old.end));

        if let Some(BulkPiece { source, insert_at }) = edit.bulk {
            // One long piece of the old text, `BULK`, was not appended. Slide it directly to its final place:
            //     old: [a BULK b]  new: [before after]   ->   [before BULK] [leftover] [after]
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

        // `permute` is faster than `edit`, but copies every piece, however long. This shortcut saves 24% of the
        // instructions for writing `twitter`.
        let has_short_pieces = len < CHEAP_COPY_LEN.max(pieces.len() * MIN_DETACHED_LEN);
        if len < MIN_DETACHED_LEN || (has_short_pieces && self.try_count_move(len)) {
            self.buffer.permute(start.0, pieces);
        } else {
            self.edit(start, |edit| pieces.for_each(|piece| edit.skip_until(end).keep(piece)));
        }
    }

    /// Returns whether `len` more bytes may be moved inside the buffer, and counts them if so. Moving is allowed until
    /// the total reaches a fixed multiple of the output's length, which keeps the time linear.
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

    /// Replaces each placeholder in the buffer, from `start` on, with the detached piece of text that it stands for.
    #[inline]
    pub(super) fn reattach(&mut self, start: OutputPosition) {
        if !self.detached.is_empty() && memchr::memchr(PLACEHOLDER_BYTE, &self.buffer[start.0..]).is_some() {
            self.expand_placeholders(start);
        }
    }

    #[cold]
    fn expand_placeholders(&mut self, start: OutputPosition) {
        // Copy out the short text that contains the placeholders, and rebuild the full text in the existing buffer.
        // Building it in a second buffer would add the whole length of the output to the peak memory.
        let old_len = self.buffer.len();
        let outline = self.buffer[start.0..].to_vec();
        self.buffer.truncate(start.0);
        self.buffer.reserve(outline.len() + self.detached_len);
        append_expanded(&outline, &self.detached, &mut self.buffer);

        self.detached_len -= self.buffer.len() - old_len;
        if self.detached_len == 0 {
            self.detached.clear();
        }
    }
}

/// Appends `outline` to `out`, replacing each placeholder in it with the piece of `detached` that it refers to.
fn append_expanded(mut outline: &[u8], detached: &[Box<[u8]>], out: &mut Buffer) {
    while let Some(placeholder) = memchr::memchr(PLACEHOLDER_BYTE, outline)
        && let Some((&index, rest)) = outline[placeholder + 1..].split_first_chunk()
    {
        out.extend(&outline[..placeholder]);
        append_expanded(&detached[usize::from_ne_bytes(index)], detached, out);
        outline = rest;
    }
    out.extend(outline);
}

/// An edit of the end of the output. It moves a cursor through the old text, and builds the new text from the pieces
/// that it keeps and the text that the caller inserts.
pub struct OutputEdit<'a> {
    out: &'a mut EditableOutput,
    /// The range of the buffer that holds the old text. The new text is appended after it.
    old: Range<usize>,
    /// The offset up to which the old text has been copied to the new text, or dropped.
    cursor: usize,
    bulk: Option<BulkPiece>,
}

/// A piece that makes up more than half of the text being edited. It is moved directly to its final place at the end
/// of the edit, so that the buffer never holds it twice. That lowers the peak memory for writing `twitter` from 2.2 to
/// 1.2 times the output.
struct BulkPiece {
    source: Range<usize>,
    /// The offset in the buffer at which the piece belongs among the newly built text.
    insert_at: usize,
}

impl OutputEdit<'_> {
    /// Appends the range `piece` of the old text to the new text, without moving the cursor.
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

    /// Appends the first bytes of `piece` and a placeholder, and stores the rest of the piece outside the buffer.
    fn detach(&mut self, piece: Range<usize>) {
        let EditableOutput { buffer, detached, detached_len, .. } = self.out;
        let rest = piece.start + HEAD_LEN..piece.end;
        let index = detached.len().to_ne_bytes();
        buffer.extend_from_within(piece.start..rest.start);
        buffer.extend_all([&[PLACEHOLDER_BYTE], &index]);

        *detached_len += rest.len() - 1 - index.len();
        detached.push(buffer[rest].into());
    }

    /// Keeps the old text from the cursor up to `position`, and moves the cursor there.
    pub fn keep_until(&mut self, position: OutputPosition) -> &mut Self {
        self.keep(self.cursor..position.0);
        self.skip_until(position)
    }

    /// Moves the cursor to `position`, dropping the old text in between.
    #[inline]
    pub fn skip_until(&mut self, position: OutputPosition) -> &mut Self {
        self.cursor = position.0;
        self
    }

    /// Drops the byte of old text at the cursor.
    #[inline]
    pub fn skip_byte(&mut self) -> &mut Self {
        self.cursor += 1;
        self
    }

    /// Keeps the old text up to `position`, except for the bytes `suffix` that it ends with. Returns the buffer, for
    /// appending their replacement.
    pub fn replace_suffix(&mut self, position: OutputPosition, suffix: &[u8]) -> &mut Buffer {
        self.keep_until(OutputPosition(position.0 - suffix.len())).skip_until(position).buffer()
    }

    /// Returns the buffer. Text that is appended to it becomes part of the new text.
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

        // Each level appends one byte, and then moves it in front of all the other text.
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
