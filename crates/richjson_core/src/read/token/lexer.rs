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

/// The number of bytes that the lexer's fast paths look at in one step.
///
/// This is enough for an opening quote, 48 bytes of a key (three SIMD vectors) and the `": ` after the key, rounded up
/// to a multiple of 8. A larger value would fit longer keys, but would slow down every document, because this many
/// bytes are copied into `Lexer::tail` before reading starts.
const WINDOW_LEN: usize = 56;

/// Reads the tokens of JSON text.
///
/// Every error in the text is recorded by [`reject`](Self::reject), and after that the lexer reads nothing more. So
/// even if a visitor ignores the error, reading cannot resume in the middle of a token, and the document still fails.
pub struct Lexer<'de> {
    input: &'de [u8],
    /// The longest prefix of `input` that is valid UTF-8. Tokens are read only from this prefix.
    text: &'de str,
    /// A copy of the last `WINDOW_LEN` bytes of `text`, followed by `WINDOW_LEN` zeros. It lets the `window` method
    /// return a fixed number of bytes even when fewer are left in `text`.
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

    /// Copies the last bytes of the text into `self.tail`. This must be called before the first token is read.
    ///
    /// It is separate from `new` for speed: with this copy inside `new`, the compiler builds the lexer in a temporary
    /// and then moves the whole struct.
    #[inline]
    pub(crate) fn fill_tail(&mut self) {
        let last_bytes = &self.text.as_bytes()[self.text.len().saturating_sub(WINDOW_LEN)..];
        self.tail[WINDOW_LEN - last_bytes.len()..WINDOW_LEN].copy_from_slice(last_bytes);
    }

    /// Tells the lexer that its text is one piece from the middle of a streamed document. `levels_left` is how many
    /// more levels of nesting are allowed at that point.
    ///
    /// `key_buffer` holds the map keys from earlier pieces. The `key` method appends the keys that it reads in this
    /// piece, so that they are still available after the piece's text has been dropped.
    #[cfg(feature = "std")]
    pub(crate) fn continue_as_fragment(&mut self, levels_left: usize, key_buffer: String) {
        self.is_fragment = true;
        self.position = 0;
        self.levels_left = levels_left;
        self.key_buffer = key_buffer;
    }

    /// Removes and returns the buffer that holds copies of map keys. When a stream is read piece by piece, this buffer
    /// is handed on to the lexer for the next piece.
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
        // `self.tail` is the last `WINDOW_LEN` bytes of the text, followed by `WINDOW_LEN` zeros. Return the
        // `WINDOW_LEN` bytes of it that start at the first unread byte.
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
    /// In canonical mode, which forbids whitespace, this returns the whitespace byte instead of skipping it. The caller
    /// then rejects that byte as unexpected.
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
            // Skip up to 16 spaces of indentation at once. The XOR turns each space into a zero byte, so counting the
            // trailing zero bytes counts the spaces. This is 10% faster on an indented copy of the benchmark file
            // `citm_catalog`.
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

    /// Records that a list or a map has been closed, so one more level of nesting is available again.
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
