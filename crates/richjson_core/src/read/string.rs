//! JSON strings: borrowed where they have no escapes.

use alloc::vec::Vec;
use core::ops::Deref;

use serde::de::Visitor;

use super::cursor::Reader;
use super::diagnose::IN_STRING;
use super::escapes::{EscapeFault, decode_escape, is_written_escape};
use super::window::{SHORT, short_plain_len};
use crate::error::{Quoted, Result};
use crate::kernel::{append_unescaped, plain_len};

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

impl<'de> Text<'de, '_> {
    #[inline]
    pub(crate) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(text) => visitor.visit_borrowed_str(text),
            Self::Transient(text) => visitor.visit_str(text),
        }
    }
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

impl<'de> Reader<'de> {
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
        let (window, start) = (self.window(), self.position + 1);
        if window[0] != b'"' {
            return None;
        }
        let end = match short_plain_len(window) {
            Some(len) => start + len,
            None => start + SHORT + plain_len(self.text.as_bytes().get(start + SHORT..)?),
        };
        if self.text.as_bytes().get(end) != Some(&b'"') {
            return None;
        }
        let text = self.text.get(start..end)?;
        self.position = end + 1;
        Some(text)
    }

    #[inline(never)]
    fn any_string(&mut self) -> Result<Text<'de, '_>> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a string"));
        }
        self.bump();
        self.scratch.clear();
        self.scratch.reserve(SHORT);
        let start = self.position;
        loop {
            self.position += append_unescaped(&mut self.scratch, &self.text[self.position..], self.is_canonical);
            if self.first() != b'"' {
                let run_start = self.position;
                self.position += plain_len(self.rest());
                self.scratch.push_str(self.text_since(run_start));
            }
            let Some(escaped) = self.special()? else { break };
            self.scratch.push(escaped);
        }
        // Every escape is longer than what it stands for.
        Ok(match self.text.get(start..self.position - 1) {
            Some(text) if text.len() == self.scratch.len() => Text::Borrowed(text),
            _ => Text::Transient(&self.scratch),
        })
    }

    /// Checks a string, and keeps none of it.
    pub fn skip_string(&mut self) -> Result<()> {
        let window = self.window();
        if let Some(len) = short_plain_len(window).filter(|len| window[1 + len] == b'"') {
            self.position += len + 2;
            return Ok(());
        }
        self.skip_any_string()
    }

    fn skip_any_string(&mut self) -> Result<()> {
        self.bump();
        loop {
            self.position += plain_len(self.rest());
            if self.special()?.is_none() {
                return Ok(());
            }
            // Where there is one escape there are many, and resolving them is the fastest way to check them.
            let rest = &self.text[self.position..];
            let stretch = (0..4).find_map(|less| rest.get(..SKIPPED_AT_ONCE - less)).unwrap_or(rest);
            self.scratch.clear();
            self.position += append_unescaped(&mut self.scratch, stretch, self.is_canonical);
        }
    }

    /// Reads what ends a string's plain run: an escape, or else the closing quote.
    #[inline]
    fn special(&mut self) -> Result<Option<char>> {
        if self.eat(b"\"") { Ok(None) } else { self.escape().map(Some) }
    }

    fn escape(&mut self) -> Result<char> {
        let (start, rest) = (self.position, self.rest());
        let (escaped, len) = match rest.first() {
            Some(b'\\') => decode_escape(rest).map_err(|fault| self.bad_escape(fault))?,
            Some(_) => return Err(self.control_in_string()),
            None => return Err(self.unexpected_in_token(IN_STRING)),
        };
        self.position += len;
        if self.is_canonical && !is_written_escape(escaped, &rest[..len]) {
            let found = Quoted(self.text_since(start));
            return Err(self.not_canonical(start, format_args!("the writer does not use the escape {found}")));
        }
        Ok(escaped)
    }

    #[cold]
    fn bad_escape(&mut self, fault: EscapeFault) -> crate::Error {
        let (offset, expected) = match fault {
            EscapeFault::Letter => match self.text[self.position + 1..].chars().next() {
                Some(letter) => {
                    let found = Quoted(&self.text[self.position..][..1 + letter.len_utf8()]);
                    let message = format_args!("unknown escape {found}; a backslash itself is written `\\\\`");
                    return self.syntax(self.position, message);
                }
                None => (1, "the rest of an escape"),
            },
            EscapeFault::HexDigit(offset) => (offset, "four hexadecimal digits after `\\u`"),
            EscapeFault::LoneSurrogate(unit) => {
                return self
                    .syntax(self.position, format_args!("`\\u{unit:04x}` is a lone surrogate, not a character"));
            }
        };
        self.position += offset;
        self.unexpected_in_token(expected)
    }

    #[cold]
    fn control_in_string(&mut self) -> crate::Error {
        self.unexpected_in_token("a closing `\"`, or an escape in place of a control character")
    }

    /// Reads a string and interprets it. An error from `parse` is placed at the string.
    #[inline]
    pub fn parse_string<T>(&mut self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let start = self.position;
        let parsed = parse(&self.string()?);
        parsed.map_err(|error| self.reject(start, error))
    }

    /// Reads a string that `scan` takes whole, or reads nothing. `scan` gets all that follows the opening quote, and
    /// returns a value and its length in ASCII bytes that need no escape.
    #[inline]
    fn quoted<T>(&mut self, scan: impl FnOnce(&[u8]) -> Option<(T, usize)>) -> Option<T> {
        let [b'"', rest @ ..] = self.rest() else { return None };
        let (value, len) = scan(rest).filter(|&(_, len)| rest.get(len) == Some(&b'"'))?;
        self.position += len + 2;
        Some(value)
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
        let inside = self.text.get(self.position + 1..).unwrap_or_default();
        self.quoted(|rest| {
            let len = memchr::memchr(b'"', rest)?;
            decode(inside.get(..len)?, out).ok().map(|()| ((), len))
        })
        .is_some()
    }
}
