//! Works out why text is not JSON, once reading has stopped at it.

use alloc::format;
use core::fmt::Display;

use super::cursor::{Lexer, whitespace_len};
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Quoted};

impl Lexer<'_> {
    /// Fails because the next byte is not `expected`, naming the likeliest cause.
    #[cold]
    #[inline(never)]
    pub fn unexpected(&mut self, expected: &str) -> Error {
        if let Some(error) = self.encoding_or_end(expected) {
            return error;
        }
        let at = self.position();
        let before = self.text().as_bytes()[..at].trim_ascii_end();
        match self.rest() {
            rest if self.is_canonical() && whitespace_len(rest) > 0 => self.not_canonical(at, "whitespace"),
            rest if self.is_canonical() && at == 0 && !self.is_fragment() && rest.starts_with(BYTE_ORDER_MARK) => {
                self.not_canonical(at, "a byte order mark")
            }
            rest if rest.starts_with(BYTE_ORDER_MARK) => self.syntax(at, STRAY_MARK),
            [b'/', b'/' | b'*', ..] | [b'#', ..] => self.syntax(at, "comments are not allowed in JSON"),
            [b']' | b'}', ..] if before.ends_with(b",") => {
                self.syntax(before.len() - 1, "a trailing comma is not allowed in JSON")
            }
            [b'\'', ..] => self.syntax(at, "a JSON string needs double quotes, found a single quote"),
            [b'`', b'`', b'`', ..] => self.syntax(at, "a Markdown code fence is not JSON; remove it"),
            _ => self.unexpected_here(expected),
        }
    }

    /// Fails because the next byte is not `expected`, in the middle of a token.
    #[cold]
    pub(super) fn unexpected_in_token(&mut self, expected: &str) -> Error {
        self.encoding_or_end(expected).unwrap_or_else(|| self.unexpected_here(expected))
    }

    fn unexpected_here(&mut self, expected: &str) -> Error {
        let rest = self.text().get(self.position()..).unwrap_or_default();
        let word_len = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let found = &rest[..word_len.max(rest.chars().next().map_or(0, char::len_utf8))];
        // A no-break space or a curly quote looks too much like the real thing.
        let code = found.chars().find(|c| !c.is_ascii()).map(|c| format!(" (U+{:04X})", u32::from(c)));
        let (found, code) = (Quoted(found), code.unwrap_or_default());
        self.syntax(self.position(), format_args!("expected {expected}, found {found}{code}"))
    }

    /// The error, if the input is in another encoding or has run out.
    fn encoding_or_end(&mut self, expected: &str) -> Option<Error> {
        if let Some(encoding) = wide_encoding(self.input()).filter(|_| !self.is_fragment()) {
            return Some(self.fail(
                0,
                ErrorKind::Encoding,
                format_args!("the input is {encoding}, but JSON must be UTF-8; save it as UTF-8"),
            ));
        }
        if self.position() < self.text().len() {
            return None;
        }
        let at = self.text().len();
        let beyond = &self.input()[at..];
        let is_cut_short = str::from_utf8(beyond).err().is_none_or(|error| error.error_len().is_none());
        Some(match beyond.first() {
            Some(byte) if !is_cut_short || expected != IN_STRING => self.fail(
                at,
                ErrorKind::Encoding,
                format_args!(
                    "invalid UTF-8 (byte 0x{byte:02x}); the encoding may be a legacy code page such as \
                     Windows-1252, so save the text as UTF-8"
                ),
            ),
            _ => self.fail(at, ErrorKind::Eof, format_args!("expected {expected}, found the end of the input")),
        })
    }

    /// Fails because the text at `offset` is not JSON.
    #[cold]
    pub(super) fn syntax(&mut self, offset: usize, message: impl Display) -> Error {
        self.fail(offset, ErrorKind::Syntax, message)
    }

    /// Fails because canonical mode does not allow the text at `offset`.
    #[cold]
    pub fn not_canonical(&mut self, offset: usize, cause: impl Display) -> Error {
        self.fail(offset, ErrorKind::NotCanonical, format_args!("not canonical: {cause}"))
    }

    /// Fails because of the text at `offset`.
    #[cold]
    pub fn fail(&mut self, offset: usize, kind: ErrorKind, message: impl Display) -> Error {
        self.reject(offset, Error::new(kind, message))
    }
}

/// How a message names the end of a string, the one place where input may be cut within a character.
pub(super) const IN_STRING: &str = "the closing `\"` of a string";

pub(crate) const STRAY_MARK: &str = "only one byte order mark is allowed, at the very start";

/// Recognises UTF-16 and UTF-32 by a byte order mark, or by the zeros around a first character that is ASCII.
fn wide_encoding(input: &[u8]) -> Option<&'static str> {
    // Every document but a single digit has two ASCII characters, so one zero alone is a stray control.
    let has_zeros = || input.len() == 2 || memchr::memchr_iter(0, input).nth(1).is_some();
    match input {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => {
            Some("UTF-32")
        }
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Some("UTF-16"),
        [1..0x80, 0, ..] | [0, 1..0x80, ..] if has_zeros() => Some("UTF-16"),
        _ => None,
    }
}
