//! Reads the keys of maps, for `MapCursor`.
//!
//! A key is still needed after its value has been read: to detect duplicates, and for the path in an error. So the
//! lexer returns a [`KeySpan`], which borrows nothing. The span points into the input, or, if the key has escapes, into
//! the lexer's *key buffer*, which holds an unescaped copy until the key's map is closed.

use core::mem;

use super::lexer::Lexer;
use super::string::{StringRef, plain_len_in_window};
use crate::error::Result;

/// A `KeySpan` that starts at `KEY_BUFFER_BASE + n` points to the offset `n` of the key buffer, and not into the input.
/// No input is this long. On 64-bit targets the highest bit stays free, so a format can pack a flag beside an offset.
const KEY_BUFFER_BASE: usize = 1 << if usize::BITS == 64 { 62 } else { usize::BITS - 1 };

/// The location of a map key's unescaped text. Pass it to [`Lexer::key_text`] to get the text.
#[derive(Clone, Copy, Default)]
pub struct KeySpan {
    /// The offset of the key's first byte. An offset beyond the input points into the lexer's buffer of unescaped keys.
    pub start: usize,
    /// The length of the key in bytes.
    pub len: usize,
}

impl<'de> Lexer<'de> {
    /// Looks at the next key without moving, and returns its text and the distance from here to its value.
    ///
    /// This fast path returns `None` unless the key is short, has no escapes, and is followed by `:` or `: ` alone.
    #[inline(always)]
    pub(crate) fn peek_short_key(&self) -> Option<(&[u8], usize)> {
        let window = self.window();
        if window[0] != b'"' {
            return None;
        }
        let (key, after_key) = window[1..].split_at(plain_len_in_window(window)?);
        // The last byte of each pattern is the value's first byte, which must not be more whitespace.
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
            // A stream drops each fragment of a document once it is read, so the key must not point into the fragment.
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
        // Put the buffer back even after an error, because the error's path needs the keys of the enclosing maps.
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

    /// Returns the length of the buffer of copied keys. Truncating the buffer to this length later frees the keys that
    /// were copied in between.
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

    /// Returns the bytes from `start`, an offset within a key's span, to the end of the input or of the key buffer,
    /// whichever holds that key.
    #[inline]
    pub fn key_bytes_from(&self, start: usize) -> &[u8] {
        let in_key_buffer =
            || self.key_buffer.as_bytes().get(start.wrapping_sub(KEY_BUFFER_BASE)..).unwrap_or_default();
        self.text().as_bytes().get(start..).unwrap_or_else(in_key_buffer)
    }
}
