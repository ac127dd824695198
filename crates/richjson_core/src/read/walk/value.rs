//! The [`ValueDeserializer`], which stands for one value of a document, and [`ReadContext::read`], through which the
//! cursors and `Document` pass every value to their callers.
//!
//! The reader does not track the path to the current value. Instead an error collects its path while it is returned:
//! at each level, `ReadContext::read` puts that level's index or key in front. The innermost level also sets the
//! offset.

use alloc::vec::Vec;
use core::ops::Range;

use super::context::ReadContext;
use super::rules::{Rules, ValueKind};
use crate::error::{Error, ErrorExt, Result};
use crate::read::token::{KeySpan, Lexer, Lookahead, StringRef};
use crate::text::{Number, timestamp};

/// The next value of a document, and the `serde::Deserializer` for that value.
///
/// When a method returns, either the whole value has been read, or none of it, or the document has been rejected.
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

    /// Calls `read` on the next value. An error gets the value's offset, and `step` at the front of its path.
    ///
    /// If the value is in a transparent wrapper, such as TJSON's envelope `{"$:s":"text"}`, `read` sees only the
    /// inside.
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

    /// Moves past the end of the wrapper around a value. `opening` is the range of the wrapper's text before the value.
    #[inline(never)]
    fn leave_wrapper<R: Rules>(&mut self, step: &impl PathStep, opening: Range<usize>, rules: R) -> Result<()> {
        // If the value was left unread, go back to the start of its wrapper, where the enclosing cursor expects an
        // unread value to be.
        if self.lexer.position() == opening.end {
            self.lexer.seek(opening.start);
            return Ok(());
        }
        R::leave_wrapper(&mut self.lexer).map_err(|error| self.wrapper_error(error, step, opening.start, rules))
    }

    /// Adds the location to an `error` from reading a value, and moves out of the value's wrapper if it has one.
    /// `opening` is the range of the wrapper's text before the value, which is empty if there is no wrapper.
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
            // A second error from the wrapper can be dropped: the lexer has recorded it, and reads nothing more.
            let _ = self.leave_wrapper(step, opening, rules);
        }
        self.error_context.save(error);
    }

    /// Adds the location to an `error` in the text of the wrapper that starts at the offset `start`.
    #[cold]
    fn wrapper_error<R: Rules>(&mut self, mut error: Error, step: &impl PathStep, start: usize, rules: R) -> Error {
        self.handle_value_error(&mut error, step, start..start, rules);
        error
    }

    /// Completes an `error` from the value at the offset `start`: adds hints, sets the offset unless the error has one,
    /// and puts `step` at the front of the path.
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

/// One step of the path in an error, which leads from a list or a map to a value inside it.
///
/// A `usize` is the number of a list's element, counted from 1. A `KeySpan` is a map's key. `()` is the empty step to
/// the top-level value.
pub trait PathStep {
    /// Puts this step at the front of the path of `error`. `value_text` is the input from the start of the value that
    /// the step leads to.
    fn prepend(&self, error: &mut Error, lexer: &Lexer<'_>, value_text: &[u8]);
}

impl PathStep for () {
    fn prepend(&self, _: &mut Error, _: &Lexer<'_>, _: &[u8]) {}
}

impl PathStep for usize {
    fn prepend(&self, error: &mut Error, _: &Lexer<'_>, value_text: &[u8]) {
        // After a trailing comma, as in `[1,]`, there is no element for the path to name.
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
        // The string is read twice, because its text borrows the lexer, which must be free to reject the timestamp.
        let lexer = &mut self.context.lexer;
        let start = lexer.position();
        lexer.parse_string(timestamp::parse)?;
        lexer.seek(start);
        lexer.string()
    }
}

/// Replaces a successful `result` with the error of a later `check`, if that check failed. An error in `result` is
/// kept.
///
/// This changes `result` in place. Returning a new result would copy a value that was only just written to memory, and
/// the processor would stall until those writes finish.
#[inline]
pub fn combine_results<T>(result: &mut Result<T>, check: Result<()>) {
    if let Err(error) = check
        && result.is_ok()
    {
        *result = Err(error);
    }
}
