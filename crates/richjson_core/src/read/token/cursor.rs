//! A position in JSON text, and the smallest steps from it.

use alloc::string::String;

use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, Result};
use crate::limits::Limits;

/// Text of a fixed length, so that reading it needs no test for the end.
pub(super) type Window = [u8; WINDOW];
const WINDOW: usize = 56;

/// Reads the tokens of JSON text.
///
/// A fault in the text goes through [`reject`](Self::reject), which ends all reading. So a visitor that swallows
/// the error can neither go on from the middle of a token nor make the document pass.
pub struct Lexer<'de> {
    input: &'de [u8],
    text: &'de str,
    /// The last bytes of the text, followed by zeros, which are part of no token. Windows near the end lie in this.
    tail: [u8; 2 * WINDOW],
    position: usize,
    is_canonical: bool,
    /// Whether the text is a piece from the midst of a document.
    is_fragment: bool,
    limits: Limits,
    levels_left: usize,
    failure: Option<Error>,
    /// The last string that had escapes, resolved.
    pub(super) scratch: String,
    /// The keys that had escapes, resolved.
    pub(super) stash: String,
}

impl<'de> Lexer<'de> {
    /// Starts on `input`, of which `text` is as much as is UTF-8. Reaching an early end of that reports the encoding,
    /// with the right path.
    #[inline(always)]
    pub(crate) fn new(input: &'de [u8], text: &'de str, limits: Limits, is_canonical: bool) -> Self {
        let failure = (input.len() > limits.max_bytes).then(|| too_long(limits));
        let position = match failure {
            Some(_) => text.len(),
            None if input.starts_with(BYTE_ORDER_MARK) && !is_canonical => BYTE_ORDER_MARK.len(),
            None => 0,
        };
        let (tail, levels_left, scratch, stash) = ([0; 2 * WINDOW], limits.max_depth, String::new(), String::new());
        Self {
            input,
            text,
            tail,
            position,
            is_canonical,
            is_fragment: false,
            limits,
            levels_left,
            failure,
            scratch,
            stash,
        }
    }

    /// Must come before any reading. It is no part of `new`, or the lexer would be built elsewhere and copied.
    #[inline]
    pub(crate) fn fill_tail(&mut self) {
        let last = &self.text.as_bytes()[self.text.len().saturating_sub(WINDOW)..];
        self.tail[WINDOW - last.len()..WINDOW].copy_from_slice(last);
    }

    /// Takes the text for a piece of a document, which may have `levels_left` more levels, and whose keys so far are in
    /// `stash`. Its own keys go there too, so that all outlive their text.
    #[cfg(feature = "std")]
    pub(crate) fn take_as_fragment(&mut self, levels_left: usize, stash: String) {
        (self.is_fragment, self.position, self.levels_left, self.stash) = (true, 0, levels_left, stash);
    }

    /// Gives up the stash, for the next fragment.
    #[cfg(feature = "std")]
    pub(crate) fn take_stash(&mut self) -> String {
        core::mem::take(&mut self.stash)
    }

    #[inline]
    pub(super) fn is_fragment(&self) -> bool {
        self.is_fragment
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    /// All that was given.
    pub(crate) fn input(&self) -> &'de [u8] {
        self.input
    }

    /// The input as far as it is UTF-8.
    #[inline]
    pub(crate) fn text(&self) -> &'de str {
        self.text
    }

    /// Whether only the writer's own spelling is allowed.
    #[inline]
    pub fn is_canonical(&self) -> bool {
        self.is_canonical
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

    /// Moves past `len` bytes that have been looked at.
    #[inline]
    pub fn advance(&mut self, len: usize) {
        self.position += len;
    }

    /// The text not yet read.
    #[inline]
    pub fn rest(&self) -> &'de [u8] {
        self.text.as_bytes().get(self.position..).unwrap_or_default()
    }

    /// The text from `start` to here.
    pub fn text_since(&self, start: usize) -> &'de str {
        self.text.get(start..self.position).unwrap_or_default()
    }

    /// The text from here.
    #[inline]
    pub(super) fn window(&self) -> &Window {
        match self.text.as_bytes().get(self.position..).and_then(<[u8]>::first_chunk) {
            Some(window) => window,
            None => self.window_in_tail(),
        }
    }

    #[cold]
    #[inline]
    fn window_in_tail(&self) -> &Window {
        let left = self.text.len().saturating_sub(self.position).min(WINDOW);
        &self.tail[WINDOW - left..].as_chunks().0[0]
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

    /// Moves past `literal`, which is ASCII, if it comes next.
    #[inline]
    pub fn eat<const N: usize>(&mut self, literal: &[u8; N]) -> bool {
        let is_next = self.text.as_bytes().get(self.position..).and_then(<[u8]>::first_chunk) == Some(literal);
        if is_next {
            self.position += N;
        }
        is_next
    }

    /// Goes one level deeper, into the list or map that comes next.
    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        self.levels_left = self.levels_left.checked_sub(1).ok_or_else(|| self.too_deep(self.position))?;
        Ok(())
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.levels_left += 1;
    }

    /// How many more levels are allowed below this one.
    #[inline]
    pub fn levels_left(&self) -> usize {
        self.levels_left
    }

    /// Fails because of the nesting at `offset`.
    #[cold]
    pub fn too_deep(&mut self, offset: usize) -> Error {
        self.reject(offset, self.limits.too_deep())
    }

    /// Ends all reading because of the text at `offset`, and returns the first error that did so.
    #[cold]
    #[inline(never)]
    pub fn reject(&mut self, offset: usize, mut error: Error) -> Error {
        error.locate(offset);
        self.position = self.text.len();
        self.failure.get_or_insert(error).duplicate()
    }

    /// The error that ended all reading, if one has.
    #[inline]
    pub(crate) fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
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
