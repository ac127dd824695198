//! Matches the text ahead of the lexer against a pattern, without moving the lexer and without reporting errors.
//!
//! The formats use this to tell an object with a special meaning, such as the link `{"/":"bafy…"}`, from a plain map
//! before they read it. Each method matches one piece and returns the text after it, so a pattern is a chain of calls
//! such as `text.token(b'{')?.token(b'"')?`.

use super::lexer::{Lexer, whitespace_len};
use super::string::decode_escape;

/// A view of unread JSON text, for matching tokens regardless of whitespace and of escapes in strings.
#[derive(Clone, Copy)]
pub struct Lookahead<'de>(pub(crate) &'de [u8]);

impl<'de> Lexer<'de> {
    /// Returns a view of the unread text, for matching tokens without moving the lexer.
    pub fn lookahead(&self) -> Lookahead<'de> {
        Lookahead(self.rest())
    }
}

impl Lookahead<'_> {
    /// Skips whitespace and matches the byte `token`. Returns the text after that byte.
    #[inline]
    pub fn token(self, token: u8) -> Option<Self> {
        self.0[whitespace_len(self.0)..].strip_prefix(&[token]).map(Self)
    }

    /// Matches `text` against the next characters inside a JSON string, decoding any escapes. Returns the text after
    /// the match, which is still inside the string.
    pub fn text(self, text: &str) -> Option<Self> {
        let mut rest = self.0;
        let mut expected = text.as_bytes();
        while !expected.is_empty() {
            match *rest.first()? {
                b'"' => return None,
                b'\\' => {
                    let (character, escape_len) = decode_escape(rest).ok()?;
                    expected = expected.strip_prefix(character.encode_utf8(&mut [0; 4]).as_bytes())?;
                    rest = &rest[escape_len..];
                }
                byte => {
                    expected = expected.strip_prefix(&[byte])?;
                    rest = &rest[1..];
                }
            }
        }
        Some(Self(rest))
    }

    /// Returns whether the ASCII `character` occurs before the next closing quote, either literally or as an escape.
    /// `self` must start inside a JSON string.
    pub fn has_in_string(mut self, character: char) -> bool {
        loop {
            let (found, len) = match self.0 {
                [] | [b'"', ..] => return false,
                [b'\\', ..] => decode_escape(self.0).unwrap_or(('\\', 1)),
                [byte, ..] => (char::from(*byte), 1),
            };
            if found == character {
                return true;
            }
            self.0 = &self.0[len..];
        }
    }

    /// Matches the rest of a map key: `text`, the closing quote and the colon. Returns the text after the colon.
    #[inline]
    pub fn end_of_key(self, text: &str) -> Option<Self> {
        let after_quote = self.text(text)?.0.strip_prefix(b"\"")?;
        Self(after_quote).token(b':')
    }

    /// Matches the start of a JSON object whose first key is `name`. Returns the text after that key's colon.
    pub fn first_key(self, name: &str) -> Option<Self> {
        self.token(b'{')?.token(b'"')?.end_of_key(name)
    }
}
