//! Tells a wrapper from a map before either is read.

use super::cursor::{Reader, whitespace_len};
use super::string::decode_escape;

/// Matches the tokens ahead of a [`Reader`], through whitespace and escapes, without moving it or failing.
#[derive(Clone, Copy)]
pub struct Lookahead<'de>(&'de [u8]);

impl<'de> Reader<'de> {
    /// Looks ahead from here.
    pub fn lookahead(&self) -> Lookahead<'de> {
        Lookahead(self.rest())
    }
}

impl Lookahead<'_> {
    /// What follows `token`, if that comes next.
    pub fn token(self, token: u8) -> Option<Self> {
        self.0[whitespace_len(self.0)..].strip_prefix(&[token]).map(Self)
    }

    /// What follows the colon, if an object comes next whose first key is the ASCII text `name`.
    pub fn first_key(self, name: &str) -> Option<Self> {
        let mut rest = self.token(b'{')?.token(b'"')?.0;
        for expected in name.chars() {
            let (found, len) = match *rest.first()? {
                b'\\' => decode_escape(rest).ok()?,
                byte => (byte.into(), 1),
            };
            rest = (found == expected).then(|| &rest[len..])?;
        }
        Self(rest.strip_prefix(b"\"")?).token(b':')
    }
}
