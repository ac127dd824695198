//! The top of a document: where reading starts, and where an error gets its line and column.

use alloc::vec::Vec;

use serde::de::Deserialize;

use super::value::and_also;
use super::{Context, Reader, Rules, ValueReader};
use crate::error::{Error, Position, Result};
use crate::limits::Limits;
use crate::marker::Link;

/// How to read a format.
#[derive(Clone, Copy)]
pub struct Settings<R> {
    /// The rules for the top value.
    pub rules: R,
    /// The bounds on a document.
    pub limits: Limits,
    /// Whether only the writer's own spelling is allowed.
    pub is_canonical: bool,
}

impl<R: Rules> Settings<R> {
    /// Starts on bytes.
    #[inline]
    pub fn open(self, input: &[u8]) -> Document<'_, R> {
        self.document(Reader::from_slice(input, self.limits, self.is_canonical))
    }

    /// Starts on text that is known to be UTF-8.
    #[inline]
    pub fn open_str(self, input: &str) -> Document<'_, R> {
        self.document(Reader::new(input.as_bytes(), input, self.limits, self.is_canonical))
    }

    #[inline(always)]
    fn document(self, reader: Reader<'_>) -> Document<'_, R> {
        let context =
            Context { reader, state: R::State::default(), binary: Vec::new(), links: None, last_untyped: usize::MAX };
        Document { context, rules: self.rules, origin: Position::START }
    }
}

/// Text that holds a document.
pub struct Document<'de, R: Rules> {
    context: Context<'de, R>,
    rules: R,
    /// Where the text stands in its stream.
    pub(crate) origin: Position,
}

impl<'de, R: Rules> Document<'de, R> {
    /// The reader, ready to read, and the format's memory.
    #[inline]
    pub fn context(&mut self) -> &mut Context<'de, R> {
        // Not before the document is where it stays, or it would be built elsewhere and copied.
        self.context.reader.fill_tail();
        &mut self.context
    }

    /// Reads the top value with `read`.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueReader<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let (start, rules) = self.begin()?;
        let mut result = read(self.context.value(rules));
        if result.is_ok() {
            and_also(&mut result, self.settle(start, rules));
        }
        if let Err(error) = &mut result {
            self.place(error, start, rules);
        }
        result
    }

    /// Moves up to the top value, and returns its start and its rules.
    #[inline]
    fn begin(&mut self) -> Result<(usize, R)> {
        self.context().reader.peek();
        if !self.rules.may_be_envelope() {
            return Ok((self.context.reader.position, self.rules));
        }
        match self.rules.open_envelope(&mut self.context.reader) {
            Ok(rules) => Ok((self.context.reader.position, rules)),
            Err(error) => Err(self.resolved(error)),
        }
    }

    /// Makes sure that a visitor which ignored the value, or an error in it, does not pass a bad document.
    #[inline]
    fn settle(&mut self, start: usize, rules: R) -> Result<()> {
        if let Some(failure) = &self.context.reader.failure {
            return Err(failure.duplicate());
        }
        if self.context.reader.position == start {
            self.context.value(rules).skip()?;
        }
        if rules.is_in_envelope() { R::close_envelope(&mut self.context.reader) } else { Ok(()) }
    }

    #[cold]
    fn place(&self, error: &mut Error, start: usize, rules: R) {
        self.context.place(error, start, rules);
        error.resolve(self.context.reader.input, self.origin);
    }

    #[cold]
    fn resolved(&self, mut error: Error) -> Error {
        error.resolve(self.context.reader.input, self.origin);
        error
    }

    /// Checks that nothing but whitespace is left.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        self.context.reader.end().map_err(|error| self.resolved(error))
    }

    /// Reads the whole text as one `T`.
    #[inline]
    pub fn parse<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let mut result = self.read(|value| T::deserialize(value));
        if result.is_ok() {
            and_also(&mut result, self.end());
        }
        result
    }

    /// Checks the whole text, and returns its links in the order in which they stand.
    pub fn links(&mut self) -> Result<Vec<Link>> {
        self.context.links = Some(Vec::new());
        self.read(|value| value.skip())?;
        self.end()?;
        Ok(self.context.links.take().unwrap_or_default())
    }
}
