//! A position in JSON text, and the smallest steps from it.

use alloc::{boxed::Box, string::String};
use core::fmt::Display;

use super::extents::Extents;
use super::keys::Keys;
use super::window::Tail;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Result};
use crate::kernel::valid_prefix;
use crate::limits::Limits;
use crate::text::{Number, NumberFault, WholeFloat, require_float_spelling, scan_float, scan_number, with_float_text};

/// Reads the tokens of JSON text.
///
/// A fault in the text goes through [`reject`](Self::reject), which ends all reading. So a visitor that swallows
/// the error can neither go on from the middle of a token nor make the document pass.
pub struct Reader<'de> {
    /// All that was given, for diagnosis.
    pub(super) input: &'de [u8],
    /// The input as far as it is UTF-8. Reaching an early end of this reports the encoding, with the right path.
    pub(super) text: &'de str,
    pub(super) tail: Tail,
    pub(super) position: usize,
    pub(super) is_canonical: bool,
    pub(super) limits: Limits,
    depth: usize,
    /// The last string that had escapes, resolved.
    pub(super) scratch: String,
    pub(super) keys: Keys,
    pub(super) extents: Option<Box<Extents>>,
    pub(super) failure: Option<Error>,
}

impl<'de> Reader<'de> {
    #[inline(always)]
    pub(super) fn from_slice(input: &'de [u8], limits: Limits, is_canonical: bool) -> Self {
        let text = if input.len() > limits.max_bytes { "" } else { valid_prefix(input) };
        Self::new(input, text, limits, is_canonical)
    }

    #[inline(always)]
    pub(super) fn new(input: &'de [u8], text: &'de str, limits: Limits, is_canonical: bool) -> Self {
        let failure = (input.len() > limits.max_bytes).then(|| too_long(limits));
        let position = match failure {
            Some(_) => text.len(),
            None if input.starts_with(BYTE_ORDER_MARK) && !is_canonical => BYTE_ORDER_MARK.len(),
            None => 0,
        };
        let (scratch, keys) = (String::new(), Keys::default());
        Self {
            input,
            text,
            tail: Tail::EMPTY,
            position,
            is_canonical,
            limits,
            depth: 0,
            scratch,
            keys,
            extents: None,
            failure,
        }
    }

    /// The offset of the next byte.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// Moves to an offset that `position` gave earlier, unless reading has failed.
    pub fn seek(&mut self, position: usize) {
        if self.failure.is_none() {
            self.position = position;
        }
    }

    /// Whether only the writer's own spelling is allowed.
    #[inline]
    pub fn is_canonical(&self) -> bool {
        self.is_canonical
    }

    /// The text not yet read.
    #[inline]
    pub fn rest(&self) -> &'de [u8] {
        self.text.as_bytes().get(self.position..).unwrap_or_default()
    }

    /// The next byte, or 0 at the end.
    #[inline]
    pub fn first(&self) -> u8 {
        self.text.as_bytes().get(self.position).copied().unwrap_or(0)
    }

    /// Skips whitespace and returns the next byte, or 0 at the end.
    ///
    /// Canonical mode does not skip, so whitespace turns up as an unexpected byte at no cost to other reading.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        match self.text.as_bytes().get(self.position) {
            Some(&byte) if byte > b' ' => byte,
            _ => self.peek_past_whitespace(),
        }
    }

    #[cold]
    fn peek_past_whitespace(&mut self) -> u8 {
        let (text, mut at) = (self.text.as_bytes(), self.position);
        while !self.is_canonical && text.get(at).is_some_and(is_whitespace) {
            at += 1;
            // A line's indentation in one step, which gains a tenth on `citm_catalog` when that is indented.
            if let Some(&block) = text[at..].first_chunk() {
                at += (u128::from_le_bytes(block) ^ u128::from_le_bytes([b' '; 16])).trailing_zeros() as usize / 8;
            }
        }
        self.position = at;
        self.first()
    }

    /// Moves past the byte that `peek` returned.
    #[inline]
    pub fn bump(&mut self) {
        self.position += 1;
    }

    /// Moves past `literal`, which is ASCII, if it comes next.
    #[inline]
    pub fn eat<const N: usize>(&mut self, literal: &[u8; N]) -> bool {
        let is_next = self.text.as_bytes().get(self.position..).and_then(<[u8]>::first_chunk) == Some(literal);
        if is_next {
            self.position += N;
        }
        is_next
    }

    /// Moves past the colon after a key, and up to the value.
    pub fn colon(&mut self) -> Result<()> {
        if self.peek() != b':' {
            return Err(self.unexpected("`:`"));
        }
        self.bump();
        self.peek();
        Ok(())
    }

    /// Reads `null`.
    #[inline]
    pub fn null(&mut self) -> Result<()> {
        if self.eat(b"null") { Ok(()) } else { Err(self.misspelt("null")) }
    }

    /// Reads `true` or `false`.
    #[inline]
    pub fn boolean(&mut self) -> Result<bool> {
        if self.eat(b"true") {
            Ok(true)
        } else if self.eat(b"false") {
            Ok(false)
        } else {
            Err(self.misspelt(if self.rest().starts_with(b"t") { "true" } else { "false" }))
        }
    }

    /// Reads a number as an integer or a float, by its spelling.
    pub fn number(&mut self) -> Result<Number> {
        let (number, len) = scan_number(self.rest()).map_err(|fault| self.bad_number(fault))?;
        self.position += len;
        Ok(number)
    }

    /// As [`number`](Self::number), but an integer that no type holds is read as a float.
    pub fn number_of_any_width(&mut self) -> Result<Number> {
        match scan_number(self.rest()) {
            Err(NumberFault::TooWide) => self.float().map(Number::Float),
            _ => self.number(),
        }
    }

    /// Reads a number as a float, however it is spelt.
    pub fn float(&mut self) -> Result<f64> {
        let (float, len) = scan_float(self.rest()).map_err(|fault| self.bad_number(fault))?;
        self.position += len;
        Ok(float)
    }

    /// Refuses the float just read from `start` if it overflowed.
    #[inline]
    pub fn require_finite(&mut self, float: f64, start: usize) -> Result<()> {
        if float.is_finite() { Ok(()) } else { Err(self.number_out_of_range(start, "a 64-bit float")) }
    }

    /// Refuses the finite float just read from `start` unless it is spelt as the writer spells it.
    pub fn require_float_spelling(&mut self, float: f64, whole: WholeFloat, start: usize) -> Result<()> {
        let found = self.text_since(start);
        with_float_text(float, whole, |canonical| require_float_spelling(found, canonical))
            .map_err(|error| self.reject(start, error))
    }

    /// The integer `-0`, just read from `start`, which is 0.
    #[cold]
    pub fn negative_zero(&mut self, start: usize) -> Result<Number> {
        if self.is_canonical {
            return Err(self.not_canonical(start, "the integer `-0` is written `0`"));
        }
        Ok(Number::Unsigned(0))
    }

    /// The text from `start` to here.
    pub fn text_since(&self, start: usize) -> &'de str {
        self.text.get(start..self.position).unwrap_or_default()
    }

    /// Goes one level deeper, into the list or map at `start`.
    #[inline]
    pub(super) fn enter(&mut self, start: usize) -> Result<()> {
        if self.depth >= self.limits.max_depth {
            return Err(self.too_deep(start));
        }
        self.depth += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// How many more levels are allowed below this one.
    #[inline]
    pub fn levels_left(&self) -> usize {
        self.limits.max_depth - self.depth
    }

    /// Fails because of the nesting at `offset`.
    #[cold]
    pub fn too_deep(&mut self, offset: usize) -> Error {
        self.reject(offset, self.limits.too_deep())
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

    /// Ends all reading because of the text at `offset`, and returns the first error that did so.
    #[cold]
    #[inline(never)]
    pub fn reject(&mut self, offset: usize, mut error: Error) -> Error {
        error.locate(offset);
        self.position = self.text.len();
        self.failure.get_or_insert(error).duplicate()
    }

    /// Checks that nothing but whitespace is left.
    #[inline]
    pub(super) fn end(&mut self) -> Result<()> {
        if self.position < self.input.len() {
            self.peek();
        }
        if self.position == self.input.len() && self.failure.is_none() {
            return Ok(());
        }
        Err(self.not_at_end())
    }
}

#[cold]
fn too_long(limits: Limits) -> Error {
    let mut error = limits.too_long();
    error.locate(limits.max_bytes);
    error
}

/// How many bytes at the start of `text` are JSON whitespace.
#[inline]
pub(crate) fn whitespace_len(text: &[u8]) -> usize {
    text.iter().take_while(|byte| is_whitespace(byte)).count()
}

#[inline]
fn is_whitespace(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}
