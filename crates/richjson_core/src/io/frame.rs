//! Finds where a value ends, as its bytes arrive, without parsing it.

use crate::kernel::plain_len;

/// The state of a search through a text that may only grow between calls. Text that is not JSON may end anywhere; the
/// parser then says why.
#[derive(Default)]
pub(super) struct Frame {
    scanned: usize,
    depth: usize,
    in_string: bool,
}

impl Frame {
    /// The length of the value at the start of `text`, if all of it is there.
    pub(super) fn find_end(&mut self, text: &[u8]) -> Option<usize> {
        match text {
            [] => None,
            // No document starts so. The parser needs a few characters to tell UTF-16 from UTF-32 and from a stray zero.
            [0, ..] | [b'"', 0, ..] => (text.len() >= 4).then_some(text.len()),
            [b'[' | b'{' | b'"', ..] => self.find_close(text),
            _ => {
                let from = self.scanned.max(1);
                self.scanned = text.len();
                text[from..].iter().position(is_delimiter).map(|len| from + len)
            }
        }
    }

    fn find_close(&mut self, text: &[u8]) -> Option<usize> {
        loop {
            match self.next_mark(text)? {
                b'[' | b'{' => self.depth += 1,
                b']' | b'}' => self.depth -= 1,
                b'"' => {}
                _ => self.depth = 0,
            }
            if self.depth == 0 {
                return Some(self.scanned);
            }
        }
    }

    /// The length of `text` up to and with its first `[` outside a string.
    #[cfg(feature = "std")]
    pub(super) fn find_list(&mut self, text: &[u8]) -> Option<usize> {
        while matches!(self.next_mark(text)?, b'{' | b']' | b'}' | b'"') {}
        Some(self.scanned)
    }

    /// Moves past the next bracket, closing quote, or control character in a string that lacks that.
    #[inline]
    fn next_mark(&mut self, text: &[u8]) -> Option<u8> {
        loop {
            let rest = text.get(self.scanned..)?;
            let is_mark = |byte: &u8| matches!(byte | 0x20, b'{' | b'}') || *byte == b'"';
            self.scanned +=
                if self.in_string { plain_len(rest) } else { rest.iter().position(is_mark).unwrap_or(rest.len()) };
            let byte = *text.get(self.scanned)?;
            self.scanned += 1;
            match (self.in_string, byte) {
                (false, b'"') => self.in_string = true,
                (true, b'\\') => self.scanned += 1,
                _ => {
                    self.in_string = false;
                    return Some(byte);
                }
            }
        }
    }
}

/// Whether the value that reaches up to `end` in `text` would end there, whatever else arrives. A number or a word ends
/// only when something else starts.
#[inline]
pub(super) fn has_ended(text: &[u8], end: usize) -> bool {
    text.get(end).is_some_and(is_delimiter) || matches!(text.get(end.wrapping_sub(1)), Some(b']' | b'}' | b'"'))
}

#[inline]
fn is_delimiter(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'"' | b'[' | b']' | b'{' | b'}' | b',' | b':')
}
