//! Reads JSON strings, both values and map keys, and decodes their escapes.
//!
//! A byte is *plain* if it needs no escape in a JSON string: any byte except `"`, `\` and control characters. A string
//! that has only plain bytes is borrowed from the input. Any other string is unescaped into a buffer that the lexer
//! owns.

use alloc::{format, string::String, vec::Vec};
use core::{mem, ops::Deref};

use super::lexer::{Lexer, Window};
use super::syntax_error::END_OF_STRING;
use crate::error::{Error, Quoted, Result};
use crate::kernel::vector::first_special;
use crate::kernel::{append_unescaped, combine_surrogates, escape_of, parse_code_unit, plain_len, unescaped_letter};

/// The number of bytes that are searched at once, with SIMD instructions, for the end of a string.
const BLOCK_LEN: usize = 16;
/// How many bytes after a string's opening quote `plain_len_in_window` searches for the closing quote. It sees only the
/// next 56 bytes of the text, which have room for three whole blocks.
const SEARCHED_LEN: usize = 3 * BLOCK_LEN;

/// The content of a JSON string, with its escapes decoded.
#[derive(Clone, Copy)]
pub enum StringRef<'de, 'a> {
    /// The content is a part of the input, so a deserialized value may borrow it.
    Borrowed(&'de str),
    /// The content is in a temporary buffer, so a deserialized value must copy it.
    Transient(&'a str),
}

impl Deref for StringRef<'_, '_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match *self {
            Self::Borrowed(text) => text,
            Self::Transient(text) => text,
        }
    }
}

impl<'de> Lexer<'de> {
    /// Reads a string and returns its content. Rejects the document if no valid string comes next.
    #[inline]
    pub fn string(&mut self) -> Result<StringRef<'de, '_>> {
        match self.string_fast_path() {
            Some(text) => Ok(StringRef::Borrowed(text)),
            None => self.string_slow_path().map(StringRef::Transient),
        }
    }

    /// Reads a string that starts at the very next byte and has no escapes. Otherwise returns `None` without moving.
    #[inline]
    pub(super) fn string_fast_path(&mut self) -> Option<&'de str> {
        let window = self.window();
        if window[0] != b'"' {
            return None;
        }

        let start = self.position() + 1;
        let end = match plain_len_in_window(window) {
            Some(len) => start + len,
            None => start + SEARCHED_LEN + plain_len(self.text().as_bytes().get(start + SEARCHED_LEN..)?),
        };
        if self.text().as_bytes().get(end) != Some(&b'"') {
            return None;
        }

        let content = self.text().get(start..end)?;
        self.advance(content.len() + r#""""#.len());
        Some(content)
    }

    #[inline(never)]
    fn string_slow_path(&mut self) -> Result<&str> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a string"));
        }
        let mut scratch = mem::take(&mut self.scratch);
        scratch.clear();
        self.unescape_into(&mut scratch)?;
        self.scratch = scratch;
        Ok(&self.scratch)
    }

    /// Reads the string whose opening quote is the next byte, and appends its unescaped content to `out`.
    pub(super) fn unescape_into(&mut self, out: &mut String) -> Result<()> {
        self.advance(1);
        loop {
            // `append_unescaped` uses SIMD to decode nearly all of the string, but stops near the end of the input and
            // at any escape that may be invalid. The rest of this loop then copies the text up to the next escape, and
            // decodes that escape.
            let consumed = append_unescaped(out, &self.text()[self.position()..], self.is_canonical());
            self.advance(consumed);

            let plain_start = self.position();
            self.advance(plain_len(self.rest()));
            out.push_str(self.text_since(plain_start));

            if self.eat(b"\"") {
                return Ok(());
            }
            out.push(self.escape()?);
        }
    }

    /// Validates the string whose opening quote is the next byte, and moves past it without copying its content.
    pub fn skip_string(&mut self) -> Result<()> {
        self.advance(1);
        loop {
            self.advance(plain_len(self.rest()));
            if self.eat(b"\"") {
                return Ok(());
            }
            self.escape()?;
        }
    }

    /// Reads an escape inside a string, and returns the character that it encodes. Rejects the document if the lexer
    /// is instead at a control character or at the end of the text.
    fn escape(&mut self) -> Result<char> {
        const NO_CONTROL: &str = "a closing `\"`, or an escape in place of a control character";

        let start = self.position();
        let (character, len) = match self.rest() {
            rest @ [b'\\', ..] => decode_escape(rest).map_err(|error| self.invalid_escape(error))?,
            [] => return Err(self.unexpected_in_token(END_OF_STRING)),
            _ => return Err(self.unexpected_in_token(NO_CONTROL)),
        };
        self.advance(len);

        if self.is_canonical() {
            let escape = self.text_since(start);
            let canonical_escape = u8::try_from(character).ok().and_then(escape_of);
            if canonical_escape != Some(escape.as_bytes()) {
                let cause = format!("the writer does not use the escape {}", Quoted(escape));
                return Err(self.not_canonical(start, cause));
            }
        }
        Ok(character)
    }

    /// Rejects the document because of the escape whose backslash is the next byte.
    #[cold]
    fn invalid_escape(&mut self, error: EscapeError) -> Error {
        let start = self.position();
        match error {
            EscapeError::UnknownLetter => {
                let Some(letter) = self.text()[start + 1..].chars().next() else {
                    self.advance(1);
                    return self.unexpected_in_token("the rest of an escape");
                };
                let found = Quoted(&self.text()[start..][..1 + letter.len_utf8()]);
                self.syntax_error(start, format_args!("unknown escape {found}; a backslash itself is written `\\\\`"))
            }
            EscapeError::MissingHexDigit(offset) => {
                self.advance(offset);
                self.unexpected_in_token("four hexadecimal digits after `\\u`")
            }
            EscapeError::LoneSurrogate(unit) => {
                self.syntax_error(start, format_args!("`\\u{unit:04x}` is a lone surrogate, not a character"))
            }
        }
    }

    /// Reads a string and passes its content to `parse`. An error from `parse` rejects the document, and is located at
    /// the string's opening quote.
    #[inline]
    pub fn parse_string<T>(&mut self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let start = self.position();
        let parsed = parse(&self.string()?);
        parsed.map_err(|error| self.reject(start, error))
    }

    /// Reads a string of encoded binary data, such as base64, and lets `decode` write the data into `out`. An error
    /// from `decode` rejects the document.
    #[inline]
    pub fn decode_string(
        &mut self,
        out: &mut Vec<u8>,
        decode: impl Fn(&str, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        if self.decode_string_fast_path(out, &decode) {
            return Ok(());
        }
        self.parse_string(|text| decode(text, out))
    }

    /// Tries to decode a string of binary data, such as base64, by passing the raw text between its quotes to `decode`.
    /// On success this moves past the string and returns `true`.
    ///
    /// The text is not checked for escapes or control characters, because `decode` rejects those anyway. Checking first
    /// would need 17% more instructions in the "byte strings" benchmark.
    #[inline]
    pub(super) fn decode_string_fast_path(
        &mut self,
        out: &mut Vec<u8>,
        decode: impl Fn(&str, &mut Vec<u8>) -> Result<()>,
    ) -> bool {
        if let [b'"', after_quote @ ..] = self.rest()
            && let Some(len) = memchr::memchr(b'"', after_quote)
            && decode(&self.text()[self.position() + 1..][..len], out).is_ok()
        {
            self.advance(len + r#""""#.len());
            return true;
        }
        false
    }
}

/// Returns the number of bytes between the opening quote at the start of `window` and the next quote, backslash or
/// control character. Returns `None` if the first `SEARCHED_LEN` bytes after the opening quote contain none of those.
#[inline(always)]
pub(super) fn plain_len_in_window(window: &Window) -> Option<usize> {
    let (blocks, _) = window[1..].as_chunks();
    blocks.iter().enumerate().find_map(|(index, &block)| Some(BLOCK_LEN * index + first_special(block)?))
}

/// The reason why an escape in a string is invalid.
pub(super) enum EscapeError {
    /// The backslash is followed by a character that starts no escape, or by nothing.
    UnknownLetter,
    /// A `\u` escape lacks a hexadecimal digit at this offset from the backslash.
    MissingHexDigit(usize),
    /// A `\u` escape encodes this half of a UTF-16 surrogate pair, and the other half is missing.
    LoneSurrogate(u32),
}

/// Decodes the escape at the start of `text`. Returns the character that it encodes, and the escape's length in bytes.
pub(super) fn decode_escape(text: &[u8]) -> Result<(char, usize), EscapeError> {
    const UNICODE_ESCAPE_LEN: usize = r"\u0000".len();

    let letter = *text.get(1).ok_or(EscapeError::UnknownLetter)?;
    if letter != b'u' {
        let byte = unescaped_letter(letter).ok_or(EscapeError::UnknownLetter)?;
        return Ok((byte.into(), r"\n".len()));
    }

    let unit = decode_code_unit(text, 0)?;
    let is_high_surrogate = matches!(unit, 0xd800..0xdc00);
    let (character, len) = match &text[UNICODE_ESCAPE_LEN..] {
        // The text ends after the first half of a surrogate pair. Report that the input is truncated, and not that the
        // surrogate is unpaired, since the second half may just have been cut off.
        [] | [b'\\'] if is_high_surrogate => return Err(EscapeError::MissingHexDigit(text.len())),
        [b'\\', b'u', ..] if is_high_surrogate => {
            (combine_surrogates(unit, decode_code_unit(text, UNICODE_ESCAPE_LEN)?), 2 * UNICODE_ESCAPE_LEN)
        }
        _ => (char::from_u32(unit), UNICODE_ESCAPE_LEN),
    };
    Ok((character.ok_or(EscapeError::LoneSurrogate(unit))?, len))
}

/// Returns the UTF-16 code unit that the `\u` escape at the offset `start` of `text` encodes.
fn decode_code_unit(text: &[u8], start: usize) -> Result<u32, EscapeError> {
    let digits_start = start + r"\u".len();
    let digits = &text[digits_start..];
    digits.first_chunk().and_then(parse_code_unit).ok_or_else(|| {
        let valid_len = digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
        EscapeError::MissingHexDigit(digits_start + valid_len)
    })
}
