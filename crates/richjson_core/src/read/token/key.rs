//! A map's key, whose text stays at hand while its value is read.

use core::mem;

use super::cursor::Lexer;
use super::string::{Text, short_plain_len, string_end};
use crate::error::Result;

/// No text is this long, so offsets from here on can lie in the stash. A format may use one bit beside an offset.
const STASHED: usize = 1 << if usize::BITS == 64 { 62 } else { usize::BITS - 1 };

/// Where a key's text is: in the input or, if it had escapes, in the lexer's stash.
#[derive(Clone, Copy, Default)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The length in bytes.
    pub len: usize,
}

impl<'de> Lexer<'de> {
    /// The key that comes next if it is short and has no escapes, and how far on its value starts.
    #[inline(always)]
    pub(crate) fn short_key(&self) -> Option<(&[u8], usize)> {
        let window = self.window();
        if window[0] != b'"' {
            return None;
        }
        let (key, after) = window[1..].split_at(short_plain_len(window)?);
        match *after {
            [b'"', b':', b'!'..=u8::MAX, ..] => Some((key, key.len() + 3)),
            [b'"', b':', b' ', b'!'..=u8::MAX, ..] if !self.is_canonical() => Some((key, key.len() + 4)),
            _ => None,
        }
    }

    /// Reads any key.
    pub fn key(&mut self) -> Result<Span> {
        let start = self.position() + 1;
        match self.plain_string() {
            Some(text) if self.is_fragment() => Ok(self.stash(text)),
            Some(text) => Ok(Span { start, len: text.len() }),
            None => self.escaped_key(),
        }
    }

    #[cold]
    fn escaped_key(&mut self) -> Result<Span> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a key in double quotes"));
        }
        let mut stash = mem::take(&mut self.stash);
        let start = stash.len();
        // At once, so that a long key does not take twice its length.
        stash.reserve(string_end(self.rest(), 0).unwrap_or(0) + 128);
        let read = self.unescape_into(&mut stash);
        self.stash = stash;
        read.map(|()| Span { start: STASHED + start, len: self.stash.len() - start })
    }

    /// Keeps `text` as if it were a key.
    pub fn stash(&mut self, text: &str) -> Span {
        self.stash.push_str(text);
        Span { start: STASHED + self.stash.len() - text.len(), len: text.len() }
    }

    /// How much is stashed, for [`forget_keys`](Self::forget_keys).
    #[inline]
    pub(crate) fn stashed_len(&self) -> usize {
        self.stash.len()
    }

    /// Frees the keys that came after the first `stashed_len` bytes of the stash.
    #[cold]
    pub(crate) fn forget_keys(&mut self, stashed_len: usize) {
        self.stash.truncate(stashed_len);
    }

    /// The text of a key.
    #[inline]
    pub fn key_text(&self, span: Span) -> Text<'de, '_> {
        match self.text().get(span.start..span.start + span.len) {
            Some(text) => Text::Borrowed(text),
            None => Text::Transient(self.stashed(span)),
        }
    }

    #[cold]
    fn stashed(&self, Span { start, len }: Span) -> &str {
        self.stash.get(start.wrapping_sub(STASHED)..).and_then(|rest| rest.get(..len)).unwrap_or_default()
    }

    /// The bytes of a key.
    #[inline]
    pub fn key_bytes(&self, span: Span) -> &[u8] {
        self.key_bytes_from(span.start).get(..span.len).unwrap_or_default()
    }

    /// The bytes from `start`, which is within a key, to the key's end and maybe beyond.
    #[inline]
    pub fn key_bytes_from(&self, start: usize) -> &[u8] {
        let stashed = || self.stash.as_bytes().get(start.wrapping_sub(STASHED)..).unwrap_or_default();
        self.text().as_bytes().get(start..).unwrap_or_else(stashed)
    }
}
