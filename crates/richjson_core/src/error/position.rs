//! Counts lines and columns, for the position in an error.
//!
//! The lexer tracks only byte offsets, so lines are normally counted just once, after an error. A streaming reader
//! cannot wait for that, because it discards text after parsing it. It keeps a [`TextPosition`] instead, and advances
//! that position over each piece of text before discarding it.

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A position in a document, or in a stream of documents.
#[derive(Clone, Copy)]
pub(crate) struct TextPosition {
    /// The number of bytes before this position.
    pub(crate) offset: usize,
    /// The line number, starting at 1.
    pub(super) line: usize,
    /// The column number, starting at 1 and counted in characters.
    pub(super) column: usize,
}

impl TextPosition {
    pub(crate) const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// Moves this position to the end of `text`, which must be the input that starts at this position.
    pub(crate) fn advance(&mut self, text: &[u8]) {
        let mut last_line = text;
        if let Some(newline) = memchr::memrchr(b'\n', text) {
            self.line = self.line.saturating_add(memchr::memchr_iter(b'\n', text).count());
            self.column = 1;
            last_line = &text[newline + 1..];
        } else if self.offset == 0 {
            // Editors do not show a byte order mark at the start of a file, so it does not count as a column.
            last_line = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }

        // An endless stream can overflow a 32-bit `usize`, so the counters saturate.
        self.column = self.column.saturating_add(count_characters(last_line));
        self.offset = self.offset.saturating_add(text.len());
    }
}

/// Counts the characters in UTF-8 `text`, which may be invalid or may end in the middle of a character.
///
/// This function must be fast. A streaming reader such as `stream_list` counts the characters of the current line as it
/// reads, and in compact JSON that line is the whole input.
fn count_characters(text: &[u8]) -> usize {
    // Every byte of UTF-8 starts a character, except for continuation bytes, whose top two bits are `10`.
    let starts_character = |byte: u8| byte & 0b1100_0000 != 0b1000_0000;
    // Count in chunks of 128 bytes, so that each count fits in a `u8`. That lets the compiler process 16 bytes with
    // each SIMD instruction.
    let count_in_chunk = |chunk: &[u8]| chunk.iter().fold(0, |count, &byte| count + u8::from(starts_character(byte)));
    text.chunks(128).map(|chunk| usize::from(count_in_chunk(chunk))).sum()
}
