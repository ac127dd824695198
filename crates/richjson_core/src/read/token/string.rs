//! JSON strings: borrowed where they have no escapes.

use alloc::{string::String, vec::Vec};
use core::{mem, ops::Deref};

use super::cursor::{Lexer, Window};
use super::diagnose::IN_STRING;
use super::escapes::{EscapeFault, decode_escape, is_written_escape};
use crate::error::{Error, Quoted, Result};
use crate::kernel::{append_unescaped, plain_len, vector::first_special};

/// The part of a window that is searched for the end of a string, which leaves room for what follows a key.
const SHORT: usize = 48;
/// Bounds the memory that it takes to skip a string.
const SKIPPED_AT_ONCE: usize = 2048;

/// A string's content, with its escapes resolved.
#[derive(Clone, Copy)]
pub enum Text<'de, 'a> {
    /// Part of the input.
    Borrowed(&'de str),
    /// Good only until the next string is read.
    Transient(&'a str),
}

impl Deref for Text<'_, '_> {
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
    /// Reads a string.
    #[inline]
    pub fn string(&mut self) -> Result<Text<'de, '_>> {
        match self.plain_string() {
            Some(text) => Ok(Text::Borrowed(text)),
            None => self.any_string(),
        }
    }

    /// Reads a string that starts right here and has no escapes, or reads nothing.
    #[inline]
    pub(super) fn plain_string(&mut self) -> Option<&'de str> {
        let (window, start) = (self.window(), self.position() + 1);
        if window[0] != b'"' {
            return None;
        }
        let end = match short_plain_len(window) {
            Some(len) => start + len,
            None => start + SHORT + plain_len(self.text().as_bytes().get(start + SHORT..)?),
        };
        if self.text().as_bytes().get(end) != Some(&b'"') {
            return None;
        }
        let text = self.text().get(start..end)?;
        self.advance(text.len() + 2);
        Some(text)
    }

    #[inline(never)]
    fn any_string(&mut self) -> Result<Text<'de, '_>> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a string"));
        }
        let (start, mut scratch) = (self.position() + 1, mem::take(&mut self.scratch));
        scratch.clear();
        scratch.reserve(SHORT);
        self.unescape_into(&mut scratch)?;
        self.scratch = scratch;
        // Every escape is longer than what it stands for.
        Ok(match self.text().get(start..self.position() - 1) {
            Some(text) if text.len() == self.scratch.len() => Text::Borrowed(text),
            _ => Text::Transient(&self.scratch),
        })
    }

    /// Reads the string that comes next, and appends its content to `out`.
    pub(super) fn unescape_into(&mut self, out: &mut String) -> Result<()> {
        self.advance(1);
        loop {
            self.advance(append_unescaped(out, &self.text()[self.position()..], self.is_canonical()));
            if self.first() != b'"' {
                let run_start = self.position();
                self.advance(plain_len(self.rest()));
                out.push_str(self.text_since(run_start));
            }
            let Some(escaped) = self.special()? else { return Ok(()) };
            out.push(escaped);
        }
    }

    /// Checks a string, and keeps none of it.
    pub fn skip_string(&mut self) -> Result<()> {
        let window = self.window();
        if let Some(len) = short_plain_len(window).filter(|len| window[1 + len] == b'"') {
            self.advance(len + 2);
            return Ok(());
        }
        self.skip_any_string()
    }

    fn skip_any_string(&mut self) -> Result<()> {
        self.advance(1);
        loop {
            self.advance(plain_len(self.rest()));
            if self.special()?.is_none() {
                return Ok(());
            }
            // Where there is one escape there are many, and resolving them is the fastest way to check them.
            let rest = &self.text()[self.position()..];
            let stretch = (0..4).find_map(|less| rest.get(..SKIPPED_AT_ONCE - less)).unwrap_or(rest);
            self.scratch.clear();
            let is_canonical = self.is_canonical();
            let len = append_unescaped(&mut self.scratch, stretch, is_canonical);
            self.advance(len);
        }
    }

    /// Reads what ends a string's plain run: an escape, or else the closing quote.
    #[inline]
    fn special(&mut self) -> Result<Option<char>> {
        if self.eat(b"\"") { Ok(None) } else { self.escape().map(Some) }
    }

    fn escape(&mut self) -> Result<char> {
        const NO_CONTROL: &str = "a closing `\"`, or an escape in place of a control character";
        let (start, rest) = (self.position(), self.rest());
        let (escaped, len) = match rest.first() {
            Some(b'\\') => decode_escape(rest).map_err(|fault| self.bad_escape(fault))?,
            Some(_) => return Err(self.unexpected_in_token(NO_CONTROL)),
            None => return Err(self.unexpected_in_token(IN_STRING)),
        };
        self.advance(len);
        if self.is_canonical() && !is_written_escape(escaped, &rest[..len]) {
            let found = Quoted(self.text_since(start));
            return Err(self.not_canonical(start, format_args!("the writer does not use the escape {found}")));
        }
        Ok(escaped)
    }

    #[cold]
    fn bad_escape(&mut self, fault: EscapeFault) -> Error {
        let (offset, expected) = match fault {
            EscapeFault::Letter => match self.text()[self.position() + 1..].chars().next() {
                Some(letter) => {
                    let found = Quoted(&self.text()[self.position()..][..1 + letter.len_utf8()]);
                    return self.syntax(
                        self.position(),
                        format_args!("unknown escape {found}; a backslash itself is written `\\\\`"),
                    );
                }
                None => (1, "the rest of an escape"),
            },
            EscapeFault::HexDigit(offset) => (offset, "four hexadecimal digits after `\\u`"),
            EscapeFault::LoneSurrogate(unit) => {
                return self
                    .syntax(self.position(), format_args!("`\\u{unit:04x}` is a lone surrogate, not a character"));
            }
        };
        self.advance(offset);
        self.unexpected_in_token(expected)
    }

    /// Reads a string and interprets it. An error from `parse` is placed at the string.
    #[inline]
    pub fn parse_string<T>(&mut self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let start = self.position();
        let parsed = parse(&self.string()?);
        parsed.map_err(|error| self.reject(start, error))
    }

    /// Reads a string in a base encoding into `out`.
    #[inline]
    pub fn decode_string(
        &mut self,
        out: &mut Vec<u8>,
        decode: impl Fn(&str, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        if self.decode_plain_string(out, &decode) { Ok(()) } else { self.parse_string(|text| decode(text, out)) }
    }

    /// No alphabet has a backslash or a control character, so text that decodes needs no other scan.
    #[inline]
    pub(super) fn decode_plain_string(
        &mut self,
        out: &mut Vec<u8>,
        decode: impl Fn(&str, &mut Vec<u8>) -> Result<()>,
    ) -> bool {
        let inside = self.text().get(self.position()..).and_then(|rest| rest.strip_prefix('"'));
        let text = inside.and_then(|inside| inside.get(..memchr::memchr(b'"', inside.as_bytes())?));
        text.filter(|text| decode(text, out).is_ok()).inspect(|text| self.advance(text.len() + 2)).is_some()
    }
}

/// How many plain bytes follow the first of `window`, if fewer than `SHORT` do.
#[inline(always)]
pub(super) fn short_plain_len(window: &Window) -> Option<usize> {
    let blocks = window[1..].as_chunks().0;
    blocks.iter().enumerate().find_map(|(index, &block)| Some(16 * index + first_special(block)?))
}

/// The end of the string that starts at `at`, if one does. It is not checked.
#[inline]
pub(super) fn string_end(text: &[u8], mut at: usize) -> Option<usize> {
    text.get(at).filter(|&&byte| byte == b'"')?;
    loop {
        at += 1;
        at += plain_len(text.get(at..)?);
        match text.get(at)? {
            b'"' => return Some(at + 1),
            _ => at += 1,
        }
    }
}
