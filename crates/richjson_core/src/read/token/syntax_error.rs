//! Builds the error for text that is not JSON.
//!
//! Code that meets a byte it cannot use calls [`Lexer::unexpected`], and says only what it expected. This file then
//! looks at the text around that byte to name the likely cause, such as a comment, a trailing comma or UTF-16. Valid
//! documents never run these checks.

use alloc::{format, string::String};
use core::fmt::Display;

use super::lexer::{Lexer, whitespace_len};
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Quoted};

/// The X of "expected X" in the error for input that ends inside a string.
pub(super) const END_OF_STRING: &str = "the closing `\"` of a string";

/// The error message for a byte order mark that is not at the start of the input.
pub(crate) const STRAY_BYTE_ORDER_MARK: &str = "only one byte order mark is allowed, at the very start";

impl Lexer<'_> {
    /// Rejects the document because the next token is not the `expected` one. If the text looks like a common mistake,
    /// such as a comment or a trailing comma, the message names that mistake instead.
    #[cold]
    #[inline(never)]
    pub fn unexpected(&mut self, expected: &str) -> Error {
        if let Some(error) = self.encoding_or_eof_error(expected) {
            return error;
        }

        let offset = self.position();
        let before = self.text().as_bytes()[..offset].trim_ascii_end();
        match self.rest() {
            rest if self.is_canonical() && whitespace_len(rest) > 0 => self.not_canonical(offset, "whitespace"),
            rest if rest.starts_with(BYTE_ORDER_MARK) => {
                if self.is_canonical() && offset == 0 && !self.is_fragment() {
                    self.not_canonical(offset, "a byte order mark")
                } else {
                    self.syntax_error(offset, STRAY_BYTE_ORDER_MARK)
                }
            }
            [b'/', b'/' | b'*', ..] | [b'#', ..] => self.syntax_error(offset, "comments are not allowed in JSON"),
            [b']' | b'}', ..] if before.ends_with(b",") => {
                self.syntax_error(before.len() - 1, "a trailing comma is not allowed in JSON")
            }
            [b'\'', ..] => self.syntax_error(offset, "a JSON string needs double quotes, found a single quote"),
            [b'`', b'`', b'`', ..] => self.syntax_error(offset, "a Markdown code fence is not JSON; remove it"),
            _ => self.unexpected_in_token(expected),
        }
    }

    /// Rejects the document with the message "expected X, found Y", for a wrong byte in the middle of a string, number
    /// or keyword. Unlike `unexpected`, this does not guess at a cause such as "comments are not allowed", which would
    /// be misleading inside a token.
    #[cold]
    pub(super) fn unexpected_in_token(&mut self, expected: &str) -> Error {
        if let Some(error) = self.encoding_or_eof_error(expected) {
            return error;
        }

        // Quote a whole word, such as `True`, or else one character.
        let rest = self.text().get(self.position()..).unwrap_or_default();
        let character = rest.chars().next().unwrap_or_default();
        let word_len = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let found = Quoted(rest.get(..word_len.max(character.len_utf8())).unwrap_or_default());

        // Show the code point of a non-ASCII character. Otherwise a no-break space or a curly quote would look in the
        // message just like the ASCII character that the author meant.
        let code_point =
            if character.is_ascii() { String::new() } else { format!(" (U+{:04X})", u32::from(character)) };
        self.syntax_error(self.position(), format_args!("expected {expected}, found {found}{code_point}"))
    }

    /// Rejects the document if it is UTF-16 or UTF-32, or if the lexer has reached invalid UTF-8 or the end of the
    /// input.
    fn encoding_or_eof_error(&mut self, expected: &str) -> Option<Error> {
        if !self.is_fragment()
            && let Some(encoding) = detect_utf16_or_utf32(self.input())
        {
            let message = format!("the input is {encoding}, but JSON must be UTF-8; save it as UTF-8");
            return Some(self.fail(0, ErrorKind::Encoding, message));
        }
        let end = self.text().len();
        if self.position() < end {
            return None;
        }

        // Report invalid UTF-8, with one exception: input that is cut off in the middle of a multi-byte character
        // inside a string is reported as an unexpected end. Outside a string, such a character would be invalid even if
        // it were complete.
        let invalid_bytes = &self.input()[end..];
        let ends_within_character = str::from_utf8(invalid_bytes).is_err_and(|error| error.error_len().is_none());
        Some(match invalid_bytes.first() {
            Some(byte) if !(ends_within_character && expected == END_OF_STRING) => self.fail(
                end,
                ErrorKind::Encoding,
                format_args!(
                    "invalid UTF-8 (byte 0x{byte:02x}); the encoding may be a legacy code page such as \
                     Windows-1252, so save the text as UTF-8"
                ),
            ),
            _ => self.fail(end, ErrorKind::Eof, format_args!("expected {expected}, found the end of the input")),
        })
    }

    /// Rejects the document because the text at `offset` is not JSON.
    #[cold]
    pub(super) fn syntax_error(&mut self, offset: usize, message: impl Display) -> Error {
        self.fail(offset, ErrorKind::Syntax, message)
    }

    /// Rejects the document because the text at `offset` is not what the serializer would write, which canonical mode
    /// requires.
    #[cold]
    pub fn not_canonical(&mut self, offset: usize, cause: impl Display) -> Error {
        self.fail(offset, ErrorKind::NotCanonical, format_args!("not canonical: {cause}"))
    }

    /// Rejects the document with a new error that has this `kind` and `message`, and is located at `offset`.
    #[cold]
    pub fn fail(&mut self, offset: usize, kind: ErrorKind, message: impl Display) -> Error {
        self.reject(offset, Error::new(kind, message))
    }
}

/// Returns the name of the encoding if `input` is UTF-16 or UTF-32. These encodings start with their byte order mark,
/// or else with an ASCII character that is padded with zero bytes.
fn detect_utf16_or_utf32(input: &[u8]) -> Option<&'static str> {
    // Do not mistake UTF-8 with one stray zero byte for UTF-16. In UTF-16 each ASCII character has a zero byte, and a
    // JSON document is either a single digit or has at least two ASCII characters. So UTF-16 JSON is either two bytes
    // long or has at least two zero bytes.
    let has_enough_zeros = || input.len() == 2 || memchr::memchr_iter(0, input).nth(1).is_some();
    match input {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => {
            Some("UTF-32")
        }
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Some("UTF-16"),
        [1..0x80, 0, ..] | [0, 1..0x80, ..] if has_enough_zeros() => Some("UTF-16"),
        _ => None,
    }
}
