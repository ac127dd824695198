//! Finds where a document ends, as its bytes arrive, without parsing it.

use crate::kernel::plain_len;

/// The state of a search for a document's end. Text that is not JSON may end anywhere; the parser then says why.
#[derive(Default)]
pub(super) struct Frame {
    scanned: usize,
    depth: usize,
    in_string: bool,
}

impl Frame {
    /// The length of the document at the start of `text`, if all of it is there. `text` may only grow between calls.
    pub(super) fn find_end(&mut self, text: &[u8]) -> Option<usize> {
        match text {
            [] => None,
            // No document starts so. The parser needs a few characters to tell UTF-16 from UTF-32 and from a stray zero.
            [0, ..] | [b'"', 0, ..] => (text.len() >= 4).then_some(text.len()),
            [b'[' | b'{' | b'"', ..] => self.find_close(text),
            _ => {
                // A number or a word ends only when something else starts.
                let is_delimiter = |byte: &u8| b" \t\r\n\"[]{},:".contains(byte);
                let from = self.scanned.max(1);
                self.scanned = text.len();
                text[from..].iter().position(is_delimiter).map(|len| from + len)
            }
        }
    }

    fn find_close(&mut self, text: &[u8]) -> Option<usize> {
        loop {
            if self.in_string {
                self.scanned += plain_len(text.get(self.scanned..)?);
            }
            let byte = *text.get(self.scanned)?;
            self.scanned += 1;
            match (self.in_string, byte) {
                (_, b'"') => self.in_string = !self.in_string,
                (true, b'\\') => self.scanned += 1,
                // A control character: the string lacks its closing quote.
                (true, _) => return Some(self.scanned),
                (false, b'[' | b'{') => self.depth += 1,
                (false, b']' | b'}') => self.depth -= 1,
                (false, _) => {}
            }
            if self.depth == 0 && !self.in_string {
                return Some(self.scanned);
            }
        }
    }
}
