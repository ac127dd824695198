//! The [`Lexer`]: a position in JSON text, the depth of nesting there, and the first error in the text.
//!
//! The layers above call the lexer for each token. Strings, keys and numbers have a *fast path* and a *slow path*. The
//! fast path looks only at a *window*: the next 56 bytes, as an array. An array has a constant length, so indexing it
//! needs no check for the end of the text. A fast path either reads a whole valid token, or returns `None` without
//! moving. The slow path then reads the token from its start, and is the only one to report errors.
//!
//! # Example
//!
//! Near the end of the text, fewer than 56 bytes are left. The lexer therefore keeps `tail`, a copy of the last 56
//! bytes followed by 56 zeros, and uses a part of that as the window. With windows of 8 bytes for brevity:
//!
//! ```text
//! text                   [125,"abc",7]
//! tail                   "abc",7]00000000      each 0 is a zero byte
//! window at offset 1     125,"abc              part of the text
//! window at offset 11    7]000000              part of the tail
//! ```
//!
//! No token may contain a zero byte, so every scan stops at the first zero, which is where the text ends.

use alloc::string::String;

use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, Result};
use crate::limits::Limits;

/// The next `WINDOW_LEN` bytes of the text, padded with zeros if the text ends sooner.
pub(super) type Window = [u8; WINDOW_LEN];

/// A window holds an opening quote, three vector blocks of 16 bytes, and the `": ` after a key, rounded up to a
/// multiple of 8. A longer window would fit longer keys, but each document would have to copy more bytes into
/// `Lexer::tail`.
const WINDOW_LEN: usize = 56;

/// Reads the tokens of JSON text.
///
/// Every error in the text goes through [`reject`](Self::reject), after which the lexer reads nothing more. So a
/// visitor that ignores the error can neither continue from the middle of a token nor make the document pass.
pub struct Lexer<'de> {
    input: &'de [u8],
    /// The longest prefix of `input` that is valid UTF-8. Tokens are read only from this prefix.
    text: &'de str,
    /// The last bytes of `text`, ending at the middle of the array and followed by zeros. Near the end of the text,
    /// `window` returns a part of this array.
    tail: [u8; 2 * WINDOW_LEN],
    position: usize,
    is_canonical: bool,
    /// Whether `input` starts in the middle of a document, as it does when a stream reads a list piece by piece.
    is_fragment: bool,
    limits: Limits,
    levels_left: usize,
    /// The first error that was found in the text.
    failure: Option<Error>,
    /// The unescaped content of the last string value that contained escapes.
    pub(super) scratch: String,
    /// The unescaped content of the map keys that contained escapes. A key stays here until its map is closed.
    pub(super) key_buffer: String,
}

impl<'de> Lexer<'de> {
    /// Creates a lexer for `input`. `text` must be the longest prefix of `input` that is valid UTF-8.
    ///
    /// Invalid UTF-8 is reported only when the lexer reaches the end of `text`, so the error names the path to the
    /// value that contains the invalid byte.
    #[inline(always)]
    pub(crate) fn new(input: &'de [u8], text: &'de str, limits: Limits, is_canonical: bool) -> Self {
        let mut position = 0;
        let mut failure = None;
        if input.len() > limits.max_bytes {
            position = text.len();
            failure.insert(limits.too_long()).set_offset_if_unset(limits.max_bytes);
        } else if input.starts_with(BYTE_ORDER_MARK) && !is_canonical {
            position = BYTE_ORDER_MARK.len();
        }

        Self {
            input,
            text,
            tail: [0; 2 * WINDOW_LEN],
            position,
            is_canonical,
            is_fragment: false,
            limits,
            levels_left: limits.max_depth,
            failure,
            scratch: String::new(),
            key_buffer: String::new(),
        }
    }

    /// Copies the end of the text into `tail`. This must be called before the first token is read.
    ///
    /// `new` does not do this, because the compiler would then build the lexer in a temporary and copy all of it.
    #[inline]
    pub(crate) fn fill_tail(&mut self) {
        let last_bytes = &self.text.as_bytes()[self.text.len().saturating_sub(WINDOW_LEN)..];
        self.tail[WINDOW_LEN - last_bytes.len()..WINDOW_LEN].copy_from_slice(last_bytes);
    }

    /// Treats the text as a fragment from the middle of a document, in which `levels_left` more levels may be opened.
    ///
    /// `key_buffer` holds the keys of earlier fragments. The lexer copies every key of this fragment there too, so that
    /// the keys are still available once the fragment's text has been dropped.
    #[cfg(feature = "std")]
    pub(crate) fn continue_as_fragment(&mut self, levels_left: usize, key_buffer: String) {
        self.is_fragment = true;
        self.position = 0;
        self.levels_left = levels_left;
        self.key_buffer = key_buffer;
    }

    /// Removes and returns the buffer of copied keys, to pass it to the lexer for the next fragment of the document.
    #[cfg(feature = "std")]
    pub(crate) fn take_key_buffer(&mut self) -> String {
        core::mem::take(&mut self.key_buffer)
    }

    #[inline]
    pub(super) fn is_fragment(&self) -> bool {
        self.is_fragment
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    /// Returns the whole input, including any bytes that are not valid UTF-8.
    pub(crate) fn input(&self) -> &'de [u8] {
        self.input
    }

    /// Returns the longest prefix of the input that is valid UTF-8.
    #[inline]
    pub(crate) fn text(&self) -> &'de str {
        self.text
    }

    /// Returns whether the lexer is in canonical mode, which accepts only the exact text that the serializer writes.
    #[inline]
    pub fn is_canonical(&self) -> bool {
        self.is_canonical
    }

    /// Returns the offset of the next unread byte in the input.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// Moves the lexer to the byte offset `position`. A lexer that has found an error stays at the end of the text.
    pub fn seek(&mut self, position: usize) {
        if self.failure.is_none() {
            self.position = position;
        }
    }

    /// Moves past the next `len` bytes, which the caller has already checked.
    #[inline]
    pub fn advance(&mut self, len: usize) {
        self.position += len;
    }

    /// Returns the text that has not been read yet.
    #[inline]
    pub fn rest(&self) -> &'de [u8] {
        self.text.as_bytes().get(self.position..).unwrap_or_default()
    }

    /// Returns the text from the offset `start` up to the current position.
    pub fn text_since(&self, start: usize) -> &'de str {
        self.text.get(start..self.position).unwrap_or_default()
    }

    /// Returns the next `WINDOW_LEN` bytes of the text, padded with zeros if the text ends sooner.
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
        let unread_len = self.rest().len().min(WINDOW_LEN);
        // In `tail`, the copy of the text ends at the offset `WINDOW_LEN`, and a whole window of zeros follows it.
        let (windows, _) = self.tail[WINDOW_LEN - unread_len..].as_chunks();
        &windows[0]
    }

    /// Returns the next byte without skipping whitespace, or 0 at the end of the text.
    #[inline]
    pub fn next_byte(&self) -> u8 {
        self.text.as_bytes().get(self.position).copied().unwrap_or(0)
    }

    /// Skips whitespace and returns the next byte, or 0 at the end of the text.
    ///
    /// Canonical mode forbids whitespace, so there it is not skipped, and the caller rejects it as an unexpected byte.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        match self.text.as_bytes().get(self.position) {
            Some(&byte) if byte > b' ' => byte,
            _ => self.peek_past_whitespace(),
        }
    }

    #[cold]
    fn peek_past_whitespace(&mut self) -> u8 {
        const SIXTEEN_SPACES: u128 = u128::from_le_bytes([b' '; 16]);

        let text = self.text.as_bytes();
        let mut position = self.position;
        while !self.is_canonical && text.get(position).is_some_and(is_whitespace) {
            position += 1;
            // Skip up to 16 spaces of indentation at once, which reads an indented `citm_catalog` 10% faster. The XOR
            // turns each space into a zero byte, so the number of trailing zero bytes is the number of spaces.
            if let Some(&block) = text[position..].first_chunk() {
                let non_spaces = u128::from_le_bytes(block) ^ SIXTEEN_SPACES;
                position += non_spaces.trailing_zeros() as usize / 8;
            }
        }
        self.position = position;
        self.next_byte()
    }

    /// Moves past the ASCII text `literal` if it comes next, and returns whether it did.
    #[inline]
    pub fn eat<const N: usize>(&mut self, literal: &[u8; N]) -> bool {
        let is_next = self.text.as_bytes().get(self.position..).and_then(<[u8]>::first_chunk) == Some(literal);
        if is_next {
            self.position += N;
        }
        is_next
    }

    /// Counts one more level of nesting for the list or map that comes next. Fails if that exceeds `max_depth`.
    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        if self.levels_left == 0 {
            return Err(self.too_deep(self.position));
        }
        self.levels_left -= 1;
        Ok(())
    }

    /// Counts one level of nesting less, because a list or a map has been closed.
    #[inline]
    pub(crate) fn leave(&mut self) {
        self.levels_left += 1;
    }

    /// Returns how many more levels of lists and maps may be opened before `max_depth` is exceeded.
    #[inline]
    pub fn levels_left(&self) -> usize {
        self.levels_left
    }

    /// Rejects the document because the list or map at `offset` is nested deeper than `max_depth`.
    #[cold]
    pub fn too_deep(&mut self, offset: usize) -> Error {
        self.reject(offset, self.limits.too_deep())
    }

    /// Rejects the document with `error`, located at `offset`, and moves to the end of the text so that nothing more
    /// can be read. If the document has already been rejected, this returns the earlier error instead.
    #[cold]
    #[inline(never)]
    pub fn reject(&mut self, offset: usize, mut error: Error) -> Error {
        error.set_offset_if_unset(offset);
        self.position = self.text.len();
        self.failure.get_or_insert(error).duplicate()
    }

    /// Returns the error with which the document was rejected, if it was.
    #[inline]
    pub(crate) fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }
}

/// Returns how many bytes at the start of `text` are JSON whitespace.
#[inline]
pub(crate) fn whitespace_len(text: &[u8]) -> usize {
    text.iter().take_while(|byte| is_whitespace(byte)).count()
}

#[inline]
fn is_whitespace(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}
