//! The [`ValueDeserializer`], which deserializes one value of a document, and [`ReadContext::read`], which creates one
//! for each list element, map value and top-level value.
//!
//! The path to the current value, such as `users[2].name`, is not tracked while reading. It is built only for an error,
//! as the error propagates outwards: at each level of nesting, `ReadContext::read` prepends that level's index or key.
//! The innermost level also sets the error's byte offset.

use alloc::vec::Vec;
use core::ops::Range;

use super::context::ReadContext;
use super::rules::{Rules, ValueKind};
use crate::error::{Error, ErrorExt, Result};
use crate::read::token::{KeySpan, Lexer, Lookahead, StringRef};
use crate::text::{Number, timestamp};

/// The `serde::Deserializer` for the next value of a document.
///
/// No method stops in the middle of the value. When one returns, it has read the whole value, or has read none of it,
/// or has rejected the document as invalid.
pub struct ValueDeserializer<'a, 'de, R: Rules> {
    /// The state of the document, whose lexer is at the first byte of the value.
    pub context: &'a mut ReadContext<'de, R::State>,
    /// The format's rules for reading this value.
    pub rules: R,
}

impl<'de, S> ReadContext<'de, S> {
    /// Returns a deserializer that reads the value at the lexer's position with the format's `rules`.
    #[inline]
    pub fn value<R: Rules<State = S>>(&mut self, rules: R) -> ValueDeserializer<'_, 'de, R> {
        ValueDeserializer { context: self, rules }
    }

    /// Calls `read` on the next value. If `read` fails, this adds the value's offset to the error, and prepends `step`,
    /// the value's index or key, to the error's path.
    ///
    /// A value may be wrapped in an object that only declares its type, as `"text"` is in TJSON's `{"$:s":"text"}`.
    /// `read` then sees only the inner value.
    #[inline]
    pub fn read<R: Rules<State = S>, T>(
        &mut self,
        step: &impl PathStep,
        rules: R,
        read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>,
    ) -> Result<T> {
        let wrapper_start = self.lexer.position();
        let rules = rules
            .enter_wrapper(&mut self.lexer)
            .map_err(|error| self.wrapper_error(error, step, wrapper_start, rules))?;
        let value_start = self.lexer.position();

        let mut result = read(self.value(rules));
        match &mut result {
            Err(error) => self.handle_value_error(error, step, wrapper_start..value_start, rules),
            Ok(_) if value_start != wrapper_start => self.leave_wrapper(step, wrapper_start..value_start, rules)?,
            Ok(_) => {}
        }
        result
    }

    /// Moves past the end of an object that only wraps a value, such as TJSON's `{"$:s":"text"}`. `opening` is the
    /// range of the text before the inner value, here `{"$:s":`.
    #[inline(never)]
    fn leave_wrapper<R: Rules>(&mut self, step: &impl PathStep, opening: Range<usize>, rules: R) -> Result<()> {
        // If the inner value was not read, go back to the `{` that wraps it. The enclosing list or map detects an
        // unread value by checking whether the lexer is still where the whole element or entry value starts.
        if self.lexer.position() == opening.end {
            self.lexer.seek(opening.start);
            return Ok(());
        }
        R::leave_wrapper(&mut self.lexer).map_err(|error| self.wrapper_error(error, step, opening.start, rules))
    }

    /// Adds the offset and the path to an `error` from reading a value.
    ///
    /// If the value is wrapped, as `"text"` is in TJSON's `{"$:s":"text"}`, this also leaves the wrapping object.
    /// `opening` is the range of that object's text before the value, and is empty if the value is not wrapped.
    #[cold]
    #[inline(never)]
    fn handle_value_error<R: Rules>(
        &mut self,
        error: &mut Error,
        step: &impl PathStep,
        opening: Range<usize>,
        rules: R,
    ) {
        self.locate_error(error, step, opening.end, rules);
        if !opening.is_empty() {
            // Ignore any second error from closing the object around the value. It is not lost: the lexer has stored
            // it, and reads nothing more.
            let _ = self.leave_wrapper(step, opening, rules);
        }
        self.error_context.save(error);
    }

    /// Adds the offset and the path to an `error` in an object that wraps a value, such as a missing `}` in TJSON's
    /// `{"$:s":"text"}`. `start` is the offset of that object.
    #[cold]
    fn wrapper_error<R: Rules>(&mut self, mut error: Error, step: &impl PathStep, start: usize, rules: R) -> Error {
        self.handle_value_error(&mut error, step, start..start, rules);
        error
    }

    /// Adds context to an `error` from the value at the offset `start`: adds hints, sets the error's offset unless it
    /// has one, and prepends `step`, the value's index or key, to the error's path.
    fn locate_error<R: Rules>(&mut self, error: &mut Error, step: &impl PathStep, start: usize, rules: R) {
        let value_text = self.lexer.input().get(start..).unwrap_or_default();
        self.error_context.recover_original(error, start);
        // An empty path means that the error is about this value itself, and not about a value nested in it.
        if error.path().is_empty() {
            rules.add_hint(error, Lookahead(value_text));
        }
        self.error_context.note_if_buffered(error, start);
        error.set_offset_if_unset(start);
        step.prepend(error, &self.lexer, value_text);
    }
}

/// One segment of an error's path, such as `[2]` or `name` in `users[2].name`.
///
/// It is implemented for `usize` (a list element's position, counted from 1), for `KeySpan` (a map key), and for `()`
/// (the top-level value, which adds no segment).
pub trait PathStep {
    /// Prepends this list index or map key to the path of `error`. `value_text` is the input, starting at the value
    /// that has this index or key.
    fn prepend(&self, error: &mut Error, lexer: &Lexer<'_>, value_text: &[u8]);
}

impl PathStep for () {
    fn prepend(&self, _: &mut Error, _: &Lexer<'_>, _: &[u8]) {}
}

impl PathStep for usize {
    fn prepend(&self, error: &mut Error, _: &Lexer<'_>, value_text: &[u8]) {
        // Add the index to the error's path only if there is an element. After a trailing comma, as in `[1,]`, there is
        // none.
        if !value_text.starts_with(b"]") {
            error.within_index(*self - 1);
        }
    }
}

impl PathStep for KeySpan {
    fn prepend(&self, error: &mut Error, lexer: &Lexer<'_>, _: &[u8]) {
        error.within_key(&lexer.key_text(*self));
    }
}

impl<'a, 'de, R: Rules> ValueDeserializer<'a, 'de, R> {
    /// Returns the kind of the value without reading it, or `None` if no valid value starts here.
    #[inline]
    pub fn kind(&self) -> Option<ValueKind> {
        self.rules.kind(&self.context.lexer)
    }

    /// Returns the kind of the value without reading it. Rejects the document if no valid value starts here.
    #[inline]
    pub fn valid_kind(&mut self) -> Result<ValueKind> {
        self.kind().ok_or_else(|| self.rules.invalid_value_error(&mut self.context.lexer))
    }

    /// Reads the value, whose kind must be `Null`. Fails if its text is invalid.
    #[inline]
    pub fn null(self) -> Result<()> {
        self.rules.null(&mut self.context.lexer).map(drop)
    }

    /// Reads the value, whose kind must be `Number`. Fails if the number is invalid or out of the format's range.
    #[inline]
    pub fn number(self) -> Result<Number> {
        match self.rules.number_fast_path(&mut self.context.lexer) {
            Some(number) => Ok(number.into()),
            None => self.rules.number(&mut self.context.lexer),
        }
    }

    /// Reads the value, whose kind must be `Bytes`, into a reusable buffer. Fails if the bytes cannot be decoded.
    pub fn bytes(self) -> Result<&'a [u8]> {
        self.rules.bytes(&mut self.context.lexer, &mut self.context.decoded_bytes)?;
        Ok(&self.context.decoded_bytes)
    }

    /// Reads the value, whose kind must be `Bytes`, into a new vector.
    pub(crate) fn byte_buf(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.rules.bytes(&mut self.context.lexer, &mut bytes)?;
        Ok(bytes)
    }

    /// Reads the value as a link, and returns the bytes of its CID.
    pub(crate) fn link(self) -> Result<&'a [u8]> {
        self.rules.link(&mut self.context.lexer, &mut self.context.decoded_bytes)?;
        Ok(&self.context.decoded_bytes)
    }

    /// Validates the value, whose kind must be `Timestamp`, and returns its text.
    pub(crate) fn timestamp_text(self) -> Result<StringRef<'de, 'a>> {
        // Read the string twice: once to validate it, and once to return it. The returned text borrows the lexer, so
        // the lexer could not record a validation error while we hold that text.
        let lexer = &mut self.context.lexer;
        let start = lexer.position();
        lexer.parse_string(timestamp::parse)?;
        lexer.seek(start);
        lexer.string()
    }
}

/// If `result` is `Ok` and `check` is an error, replaces `result` with that error.
///
/// `result` is changed in place for speed. Returning a new `Result` would copy a value that was only just written to
/// memory, which stalls the processor until those writes finish.
#[inline]
pub fn combine_results<T>(result: &mut Result<T>, check: Result<()>) {
    if let Err(error) = check
        && result.is_ok()
    {
        *result = Err(error);
    }
}
