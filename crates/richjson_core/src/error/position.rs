//! Lines and columns.

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A place in a document, or in a stream of them.
#[derive(Clone, Copy)]
pub(crate) struct TextPosition {
    pub(crate) offset: usize,
    pub(super) line: usize,
    pub(super) column: usize,
}

impl TextPosition {
    pub(crate) const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// Moves past `text`.
    pub(crate) fn advance(&mut self, text: &[u8]) {
        let mut last_line = text;
        if let Some(newline) = memchr::memrchr(b'\n', text) {
            self.line = self.line.saturating_add(memchr::memchr_iter(b'\n', text).count());
            self.column = 1;
            last_line = &text[newline + 1..];
        } else if self.offset == 0 {
            last_line = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }
        // Sums that fit a byte become vector code. Compact text is one line, so a stream counts all its characters.
        let starts_in = |part: &[u8]| part.iter().fold(0u8, |sum, byte| sum + u8::from(byte & 0xc0 != 0x80));
        let characters: usize = last_line.chunks(128).map(|part| usize::from(starts_in(part))).sum();
        self.column = self.column.saturating_add(characters);
        self.offset = self.offset.saturating_add(text.len());
    }
}
