//! One value of a document: finding its kind, reading it if it is a scalar, and placing an error from it.

use alloc::vec::Vec;
use core::ops::Range;

use super::context::ReadContext;
use super::rules::{Kind, Rules};
use crate::error::{Error, ErrorExt, Result};
use crate::read::token::{Lexer, Lookahead, Span, Text};
use crate::text::{Number, timestamp};

/// The value that comes next, and the `serde::Deserializer` for it.
///
/// When a method returns, the whole value has been read, or none of it, or the lexer has failed for good.
pub struct ValueDeserializer<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut ReadContext<'de, R::State>,
    /// What the format knows of this value.
    pub rules: R,
}

impl<'de, S> ReadContext<'de, S> {
    /// The value that comes next, to be read by `rules`.
    #[inline]
    pub fn value<R: Rules<State = S>>(&mut self, rules: R) -> ValueDeserializer<'_, 'de, R> {
        ValueDeserializer { context: self, rules }
    }

    /// Has `read` read the value that comes next from within any wrapper. An error gets its position, and the `step`
    /// that leads to the value.
    #[inline]
    pub fn read<R: Rules<State = S>, T>(
        &mut self,
        step: &impl PathStep,
        rules: R,
        read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>,
    ) -> Result<T> {
        let (outside, start, rules) = self.unwrap(step, rules)?;
        let mut result = read(self.value(rules));
        match &mut result {
            Err(error) => self.fail(error, step, outside..start, rules),
            Ok(_) if start != outside => self.leave_wrapper(step, outside..start, rules)?,
            Ok(_) => {}
        }
        result
    }

    /// Moves into any wrapper, and returns its start, and the start and the rules of the value itself.
    #[inline]
    fn unwrap<R: Rules>(&mut self, step: &impl PathStep, rules: R) -> Result<(usize, usize, R)> {
        let outside = self.lexer.position();
        let rules = rules.unwrap(&mut self.lexer).map_err(|error| self.placed(error, step, outside, rules))?;
        Ok((outside, self.lexer.position(), rules))
    }

    /// Where nothing of the value was read, nothing of its wrapper is, not even the `opening`.
    #[inline(never)]
    fn leave_wrapper<R: Rules>(&mut self, step: &impl PathStep, opening: Range<usize>, rules: R) -> Result<()> {
        if self.lexer.position() == opening.end {
            self.lexer.seek(opening.start);
            return Ok(());
        }
        R::leave_wrapper(&mut self.lexer).map_err(|error| self.placed(error, step, opening.start, rules))
    }

    /// A fault in the wrapper comes second to `error`, and ends all reading by itself.
    #[cold]
    #[inline(never)]
    fn fail<R: Rules>(&mut self, error: &mut Error, step: &impl PathStep, opening: Range<usize>, rules: R) {
        self.place(error, step, opening.end, rules);
        if !opening.is_empty() {
            let _ = self.leave_wrapper(step, opening, rules);
        }
        self.error_context.transcode(error);
    }

    #[cold]
    fn placed<R: Rules>(&mut self, mut error: Error, step: &impl PathStep, start: usize, rules: R) -> Error {
        self.place(&mut error, step, start, rules);
        self.error_context.relayed(error)
    }

    #[cold]
    #[inline(never)]
    fn place<R: Rules>(&mut self, error: &mut Error, step: &impl PathStep, start: usize, rules: R) {
        let text = self.lexer.input().get(start..).unwrap_or_default();
        self.error_context.review(error, start);
        if error.path().is_empty() {
            rules.advise(error, Lookahead::new(text));
        }
        self.error_context.blur(error, start);
        error.locate(start);
        step.prepend(error, &self.lexer, text);
    }
}

/// What leads to a value from the one around it: nothing, an element's number from 1, or a member's name.
pub trait PathStep {
    /// Puts the step at the start of the path of an `error` from the value that starts `text`.
    fn prepend(&self, error: &mut Error, lexer: &Lexer<'_>, text: &[u8]);
}

impl PathStep for () {
    fn prepend(&self, _: &mut Error, _: &Lexer<'_>, _: &[u8]) {}
}

impl PathStep for usize {
    fn prepend(&self, error: &mut Error, _: &Lexer<'_>, text: &[u8]) {
        // After a trailing comma there is no element to name.
        if !text.starts_with(b"]") {
            error.within_index(*self - 1);
        }
    }
}

impl PathStep for Span {
    fn prepend(&self, error: &mut Error, lexer: &Lexer<'_>, _: &[u8]) {
        error.within_key(&lexer.key_text(*self));
    }
}

impl<'a, 'de, R: Rules> ValueDeserializer<'a, 'de, R> {
    /// The value's kind, or `None` if it is not valid.
    #[inline]
    pub fn kind(&self) -> Option<Kind> {
        self.rules.kind(&self.context.lexer)
    }

    /// The value's kind.
    #[inline]
    pub fn valid_kind(&mut self) -> Result<Kind> {
        self.kind().ok_or_else(|| self.rules.invalid_value_error(&mut self.context.lexer))
    }

    /// Reads a null.
    #[inline]
    pub fn null(self) -> Result<()> {
        self.rules.null(&mut self.context.lexer).map(drop)
    }

    /// Reads a number.
    #[inline]
    pub fn number(self) -> Result<Number> {
        match self.rules.short_number(&mut self.context.lexer) {
            Some(short) => Ok(short.into()),
            None => self.rules.number(&mut self.context.lexer),
        }
    }

    /// Reads bytes.
    pub fn bytes(self) -> Result<&'a [u8]> {
        self.rules.bytes(&mut self.context.lexer, &mut self.context.binary)?;
        Ok(&self.context.binary)
    }

    pub(crate) fn byte_buf(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.rules.bytes(&mut self.context.lexer, &mut bytes).map(|()| bytes)
    }

    pub(crate) fn link(self) -> Result<&'a [u8]> {
        self.rules.link(&mut self.context.lexer, &mut self.context.binary)?;
        Ok(&self.context.binary)
    }

    /// Checks a timestamp, and returns its text.
    pub(crate) fn timestamp_text(self) -> Result<Text<'de, 'a>> {
        let lexer = &mut self.context.lexer;
        let start = lexer.position();
        lexer.parse_string(timestamp::parse)?;
        lexer.seek(start);
        lexer.string()
    }
}

/// Puts an error from what was read `afterwards` in the place of a good `result`.
///
/// A result that is changed in place is not copied, which would stall on the stores that have just made it.
#[inline]
pub fn combine_results<T>(result: &mut Result<T>, afterwards: Result<()>) {
    if let (Ok(_), Err(error)) = (&result, afterwards) {
        *result = Err(error);
    }
}
