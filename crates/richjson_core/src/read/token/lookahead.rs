//! Tells a wrapper from a map, or one key from another, before it is read.

use super::cursor::{Lexer, whitespace_len};
use super::escapes::decode_escape;

/// Matches the tokens ahead of a [`Lexer`], through whitespace and escapes, without moving it or failing.
#[derive(Clone, Copy)]
pub struct Lookahead<'de>(&'de [u8]);

impl<'de> Lexer<'de> {
    /// Looks ahead from here.
    pub fn lookahead(&self) -> Lookahead<'de> {
        Lookahead(self.rest())
    }
}

impl<'de> Lookahead<'de> {
    pub(crate) fn new(text: &'de [u8]) -> Self {
        Self(text)
    }

    /// What follows `token`, if that comes next.
    #[inline]
    pub fn token(self, token: u8) -> Option<Self> {
        self.0[whitespace_len(self.0)..].strip_prefix(&[token]).map(Self)
    }

    /// Within a string, what follows `text`, if that comes next.
    pub fn text(self, text: &str) -> Option<Self> {
        let (mut rest, mut expected) = (self.0, text.as_bytes());
        while let Some(wanted) = expected.first() {
            (rest, expected) = match rest.first()? {
                b'\\' => {
                    let (found, len) = decode_escape(rest).ok()?;
                    (&rest[len..], expected.strip_prefix(found.encode_utf8(&mut [0; 4]).as_bytes())?)
                }
                found if found == wanted && *found != b'"' => (&rest[1..], &expected[1..]),
                _ => return None,
            };
        }
        Some(Self(rest))
    }

    /// Within a string, whether the rest of it has the ASCII `character`.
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

    /// Within a key, what follows the colon, if `text` is all that is left of the key.
    #[inline]
    pub fn end_of_key(self, text: &str) -> Option<Self> {
        Self(self.text(text)?.0.strip_prefix(b"\"")?).token(b':')
    }

    /// What follows the colon, if an object comes next whose first key is `name`.
    pub fn first_key(self, name: &str) -> Option<Self> {
        self.token(b'{')?.token(b'"')?.end_of_key(name)
    }
}
