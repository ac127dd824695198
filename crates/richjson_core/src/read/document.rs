//! The reader's entry point. A format's public functions, such as `from_slice`, open a [`Document`] with their
//! [`Settings`] and parse a value from it.
//!
//! The lower layers record only a byte offset in an error. `Document` converts that offset to a line and a column just
//! before it returns the error, so lines are never counted for valid text.

use alloc::vec::Vec;

use serde::de::Deserialize;

use super::token::Lexer;
use super::visit::DeserializeHooks;
use super::walk::{ReadContext, Rules, ValueDeserializer, combine_results};
use crate::error::{Error, Result, TextPosition};
use crate::kernel::valid_utf8_prefix;
use crate::limits::Limits;
use crate::marker::Link;

/// A format and its options for reading.
#[derive(Clone, Copy)]
pub struct Settings<R> {
    /// The format's rules for reading the top-level value.
    pub rules: R,
    /// The maximum depth and length of a document.
    pub limits: Limits,
    /// Whether to accept only the exact text that the format's serializer writes.
    pub is_canonical: bool,
}

impl<R: Rules> Settings<R> {
    /// Opens the document in `input`. Invalid UTF-8 is reported later, when reading reaches it.
    #[inline]
    pub fn open(self, input: &[u8]) -> Document<'_, R> {
        // Input that exceeds `max_bytes` is rejected without being read, so do not spend time on validating its UTF-8.
        let text = if input.len() > self.limits.max_bytes { "" } else { valid_utf8_prefix(input) };
        self.open_with_valid_prefix(input, text)
    }

    /// Opens the document in `input`, which needs no check for valid UTF-8.
    #[inline]
    pub fn open_str(self, input: &str) -> Document<'_, R> {
        self.open_with_valid_prefix(input.as_bytes(), input)
    }

    /// Opens the document in `input`. `text` must be the longest prefix of `input` that is valid UTF-8.
    #[inline(always)]
    fn open_with_valid_prefix<'de>(self, input: &'de [u8], text: &'de str) -> Document<'de, R> {
        let context = ReadContext::new(Lexer::new(input, text, self.limits, self.is_canonical));
        Document { context, rules: self.rules, failed_value_start: None }
    }
}

/// JSON text from which one or more top-level values are read.
pub struct Document<'de, R: Rules> {
    context: ReadContext<'de, R::State>,
    rules: R,
    /// The offset of the last top-level value, if reading that value failed.
    failed_value_start: Option<usize>,
}

impl<'de, R: DeserializeHooks> Document<'de, R> {
    /// Moves the lexer to the byte offset `position`, where the next top-level value starts.
    #[inline]
    pub(crate) fn seek(&mut self, position: usize) {
        self.context.lexer.seek(position);
    }

    #[inline]
    pub(crate) fn lexer(&self) -> &Lexer<'de> {
        &self.context.lexer
    }

    /// Returns the settings with which this document was opened.
    pub(crate) fn settings(&self) -> Settings<R> {
        Settings { rules: self.rules, limits: self.lexer().limits(), is_canonical: self.lexer().is_canonical() }
    }

    /// Returns the state for reading this document, with its lexer ready to read tokens.
    #[inline]
    pub fn context(&mut self) -> &mut ReadContext<'de, R::State> {
        self.context.lexer.fill_tail();
        &mut self.context
    }

    /// Calls `read` on the next top-level value. The value's text is validated even if `read` ignores it. Any error is
    /// returned with its line and column filled in.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        self.read_next(|value| value.read_and_validate(read))
    }

    #[inline]
    fn read_next<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        if self.failed_value_start.is_some() {
            self.recover()?;
        }
        self.context().lexer.peek();
        let start = self.context.lexer.position();

        let mut result = self.context.read(&(), self.rules, read);
        if let Err(error) = &mut result {
            self.failed_value_start = Some(start);
            error.resolve(self.context.lexer.input(), TextPosition::START);
        }
        result
    }

    /// Prepares to read on after deserializing a top-level value has failed. If the lexer is still at the start of that
    /// value, this validates the value and moves past it. If the failure was caused by invalid text, reading cannot
    /// continue, and this returns the same error again.
    #[cold]
    pub(crate) fn recover(&mut self) -> Result<()> {
        let is_unread = self.failed_value_start.take() == Some(self.lexer().position());
        if !is_unread && self.lexer().failure().is_none() {
            return Ok(());
        }
        self.context
            .read(&(), self.rules, |value| value.skip_unread())
            .map_err(|error| self.with_line_and_column(error))
    }

    #[cold]
    fn with_line_and_column(&self, mut error: Error) -> Error {
        error.resolve(self.lexer().input(), TextPosition::START);
        error
    }

    /// Checks that only whitespace is left in the input, and that no invalid text has been found earlier.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        if self.failed_value_start.is_some() {
            self.recover()?;
        }
        self.context.lexer.end().map_err(|error| self.with_line_and_column(error))
    }

    /// Deserializes the next top-level value as a `T`. More values may follow it.
    #[inline]
    pub(crate) fn parse_next<T: Deserialize<'de>>(&mut self) -> Result<T> {
        self.read_next(|value| value.parse())
    }

    /// Deserializes the whole text as one `T`. Fails if the text is invalid, does not fit `T`, or continues after the
    /// value.
    #[inline]
    pub fn parse<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let mut result = self.parse_next();
        if result.is_ok() {
            combine_results(&mut result, self.end());
        }
        result
    }

    /// Validates the whole text, and returns all links in it, in the order of the text.
    pub fn links(&mut self) -> Result<Vec<Link>> {
        self.context.links = Some(Vec::new());
        self.read(|value| value.skip())?;
        self.end()?;
        Ok(self.context.links.take().unwrap_or_default())
    }
}
