//! JSON strings: borrowed where they have no escapes.

use alloc::vec::Vec;
use core::ops::Deref;

use serde::de::Visitor;

use super::cursor::Reader;
use super::diagnose::IN_STRING;
use crate::error::{Quoted, Result};
use crate::kernel::{escape_of, plain_len};

/// A string's content, with its escapes resolved.
#[derive(Clone, Copy)]
pub enum Text<'de, 'a> {
    /// Part of the input.
    Borrowed(&'de str),
    /// Good only until the next string is read.
    Transient(&'a str),
}

impl<'de> Text<'de, '_> {
    #[inline(always)]
    pub(crate) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(text) => visitor.visit_borrowed_str(text),
            Self::Transient(text) => visitor.visit_str(text),
        }
    }
}

impl Deref for Text<'_, '_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match *self {
            Self::Borrowed(text) => text,
            Self::Transient(text) => text,
        }
    }
}

impl<'de> Reader<'de> {
    /// Reads a string.
    #[inline(always)]
    pub fn string(&mut self) -> Result<Text<'de, '_>> {
        match self.plain_string() {
            Some(text) => Ok(Text::Borrowed(text)),
            None => self.any_string(),
        }
    }

    /// Reads a string that starts right here and has no escapes, or reads nothing.
    #[inline(always)]
    pub(super) fn plain_string(&mut self) -> Option<&'de str> {
        let [b'"', rest @ ..] = self.rest() else { return None };
        let len = plain_len(rest);
        if rest.get(len) != Some(&b'"') {
            return None;
        }
        let start = self.position + 1;
        let text = self.text.get(start..start + len)?;
        self.position = start + len + 1;
        Some(text)
    }

    #[inline(never)]
    fn any_string(&mut self) -> Result<Text<'de, '_>> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a string"));
        }
        self.bump();
        self.scratch.clear();
        loop {
            let start = self.position;
            self.position += plain_len(self.rest());
            let run = self.text_since(start);
            match self.rest().first() {
                Some(b'"') if self.scratch.is_empty() => {
                    self.bump();
                    return Ok(Text::Borrowed(run));
                }
                Some(b'"') => {
                    self.bump();
                    self.scratch.push_str(run);
                    return Ok(Text::Transient(&self.scratch));
                }
                Some(b'\\') => {
                    self.scratch.push_str(run);
                    let escaped = self.escape()?;
                    self.scratch.push(escaped);
                }
                Some(_) => return Err(self.control_in_string()),
                None => return Err(self.unexpected_in_token(IN_STRING)),
            }
        }
    }

    /// Checks a string, and keeps nothing of it.
    #[inline]
    pub fn skip_string(&mut self) -> Result<()> {
        self.bump();
        loop {
            self.position += plain_len(self.rest());
            match self.rest().first() {
                Some(b'"') => break,
                Some(b'\\') => self.escape()?,
                Some(_) => return Err(self.control_in_string()),
                None => return Err(self.unexpected_in_token(IN_STRING)),
            };
        }
        self.bump();
        Ok(())
    }

    #[inline]
    fn escape(&mut self) -> Result<char> {
        let start = self.position;
        let (escaped, len) = decode_escape(self.rest()).map_err(|fault| self.bad_escape(fault))?;
        self.position += len;
        if self.is_canonical
            && u8::try_from(escaped).ok().and_then(escape_of) != Some(self.text_since(start).as_bytes())
        {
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
    #[inline(always)]
    pub fn quoted<T>(&mut self, scan: impl FnOnce(&[u8]) -> Option<(T, usize)>) -> Option<T> {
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

pub(crate) enum EscapeFault {
    Letter,
    HexDigit(usize),
    LoneSurrogate(u32),
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
#[inline]
pub(crate) fn decode_escape(text: &[u8]) -> Result<(char, usize), EscapeFault> {
    let escaped = match text.get(1) {
        Some(&same @ (b'"' | b'\\' | b'/')) => same,
        Some(b'b') => 0x08,
        Some(b'f') => 0x0c,
        Some(b'n') => b'\n',
        Some(b'r') => b'\r',
        Some(b't') => b'\t',
        Some(b'u') => return decode_code_units(text),
        _ => return Err(EscapeFault::Letter),
    };
    Ok((escaped.into(), 2))
}

fn decode_code_units(text: &[u8]) -> Result<(char, usize), EscapeFault> {
    let unit_at = |start: usize| {
        (start..start + 4).try_fold(0, |unit, at| {
            let digit = text.get(at).and_then(|&byte| char::from(byte).to_digit(16));
            digit.map(|digit| unit << 4 | digit).ok_or(EscapeFault::HexDigit(at))
        })
    };
    let first = unit_at(2)?;
    let (code, len) = match (first, &text[6..]) {
        // Input that ends here is cut short, not wrong.
        (0xd800..0xdc00, [] | [b'\\']) => return Err(EscapeFault::HexDigit(text.len())),
        (0xd800..0xdc00, [b'\\', b'u', ..]) => match unit_at(8)? {
            second @ 0xdc00..0xe000 => (0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00), 12),
            _ => (first, 6),
        },
        _ => (first, 6),
    };
    char::from_u32(code).map(|c| (c, len)).ok_or(EscapeFault::LoneSurrogate(first))
}
