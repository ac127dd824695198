//! Reads the keys of maps, for `MapCursor`.
//!
//! A key is still needed after its value has been read: to detect duplicates, and for the path in an error. So the
//! lexer returns a [`KeySpan`], an offset and a length that do not borrow the lexer. The span normally points into the
//! input. If the key has escapes, it points to an unescaped copy in `Lexer::key_buffer`, which is kept until the key's
//! map is closed.

use core::mem;

use super::lexer::Lexer;
use super::string::{StringRef, plain_len_in_window};
use crate::error::Result;

/// A `KeySpan` whose `start` is `KEY_BUFFER_BASE + n` refers to the offset `n` in `Lexer::key_buffer`, which holds
/// copies of keys. A smaller `start` is an offset in the input, which is never this long.
///
/// On 64-bit targets this is 2^62, which leaves the top bit of an offset free for a format to use as a flag.
const KEY_BUFFER_BASE: usize = 1 << if usize::BITS == 64 { 62 } else { usize::BITS - 1 };

/// The location of a map key's unescaped text. Pass it to [`Lexer::key_text`] to get the text.
#[derive(Clone, Copy, Default)]
pub struct KeySpan {
    /// The offset of the key's first byte in the input. A key that had to be copied, for example to decode its escapes,
    /// has an offset beyond the end of the input, which refers to the lexer's buffer of copied keys.
    pub start: usize,
    /// The length of the key in bytes.
    pub len: usize,
}

impl<'de> Lexer<'de> {
    /// Returns the text of the next map key, and the number of bytes from the current position to the key's value. The
    /// lexer does not move.
    ///
    /// This is a fast path. It returns `None` unless the key is short, has no escapes, and is separated from its value
    /// by just a colon and at most one space.
    #[inline(always)]
    pub(crate) fn peek_short_key(&self) -> Option<(&[u8], usize)> {
        let window = self.window();
        if window[0] != b'"' {
            return None;
        }
        let (key, after_key) = window[1..].split_at(plain_len_in_window(window)?);
        // Match the closing quote, the colon, an optional space, and the first byte of the value. The range
        // `b'!'..=u8::MAX` ensures that this byte is not more whitespace.
        match *after_key {
            [b'"', b':', b'!'..=u8::MAX, ..] => Some((key, key.len() + r#""":"#.len())),
            [b'"', b':', b' ', b'!'..=u8::MAX, ..] if !self.is_canonical() => Some((key, key.len() + r#""": "#.len())),
            _ => None,
        }
    }

    /// Reads a map key, without the colon after it. Rejects the document if no valid string comes next.
    pub fn key(&mut self) -> Result<KeySpan> {
        let start = self.position() + 1;
        match self.string_fast_path() {
            // When a stream is read piece by piece, each piece of text is dropped after use. Copy the key, because it
            // may be needed for longer.
            Some(text) if self.is_fragment() => Ok(self.copy_key(text)),
            Some(text) => Ok(KeySpan { start, len: text.len() }),
            None => self.key_slow_path(),
        }
    }

    #[cold]
    fn key_slow_path(&mut self) -> Result<KeySpan> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a key in double quotes"));
        }
        let mut key_buffer = mem::take(&mut self.key_buffer);
        let start = key_buffer.len();
        let result = self.unescape_into(&mut key_buffer);
        // Restore `self.key_buffer` before returning any error. It holds keys of the enclosing maps, which are needed
        // to build the error's path.
        self.key_buffer = key_buffer;
        result?;
        Ok(KeySpan { start: KEY_BUFFER_BASE + start, len: self.key_buffer.len() - start })
    }

    /// Copies `text` into the lexer's buffer of keys, and returns a span that points to the copy.
    fn copy_key(&mut self, text: &str) -> KeySpan {
        let start = KEY_BUFFER_BASE + self.key_buffer.len();
        self.key_buffer.push_str(text);
        KeySpan { start, len: text.len() }
    }

    /// Returns the length of `key_buffer`, which holds copies of map keys. Pass this length to `truncate_key_buffer`
    /// later to free all keys that were copied after this call.
    #[inline]
    pub(crate) fn key_buffer_len(&self) -> usize {
        self.key_buffer.len()
    }

    /// Truncates the buffer of copied keys to `len` bytes. Spans that point to the removed keys become invalid.
    #[cold]
    pub(crate) fn truncate_key_buffer(&mut self, len: usize) {
        self.key_buffer.truncate(len);
    }

    /// Returns the unescaped text of the key at `span`.
    #[inline]
    pub fn key_text(&self, span: KeySpan) -> StringRef<'de, '_> {
        match self.text().get(span.start..span.start + span.len) {
            Some(text) => StringRef::Borrowed(text),
            None => StringRef::Transient(self.buffered_key(span)),
        }
    }

    #[cold]
    fn buffered_key(&self, span: KeySpan) -> &str {
        let start = span.start.wrapping_sub(KEY_BUFFER_BASE);
        self.key_buffer.get(start..).and_then(|rest| rest.get(..span.len)).unwrap_or_default()
    }

    /// Returns the unescaped bytes of the key at `span`.
    #[inline]
    pub fn key_bytes(&self, span: KeySpan) -> &[u8] {
        self.key_bytes_from(span.start).get(..span.len).unwrap_or_default()
    }

    /// Returns the bytes from `start` to the end of the buffer that contains a key. `start` is an offset within the
    /// key's `KeySpan`. The buffer is the input, or `self.key_buffer` if the key was copied there.
    #[inline]
    pub fn key_bytes_from(&self, start: usize) -> &[u8] {
        let in_key_buffer =
            || self.key_buffer.as_bytes().get(start.wrapping_sub(KEY_BUFFER_BASE)..).unwrap_or_default();
        self.text().as_bytes().get(start..).unwrap_or_else(in_key_buffer)
    }
}
