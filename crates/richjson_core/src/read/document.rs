//! The top of a document: where reading starts, and where an error gets its line and column.

use alloc::vec::Vec;

use serde::de::Deserialize;

use super::token::Reader;
use super::visit::Answers;
use super::walk::{Context, Rules, ValueReader, and_also};
use crate::error::{Error, Position, Result};
use crate::kernel::valid_prefix;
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
        self.open_both(input, if input.len() > self.limits.max_bytes { "" } else { valid_prefix(input) })
    }

    /// Starts on text that is known to be UTF-8.
    #[inline]
    pub fn open_str(self, input: &str) -> Document<'_, R> {
        self.open_both(input.as_bytes(), input)
    }

    /// Starts on `input`, of which `text` is as much as is UTF-8.
    #[inline(always)]
    pub(crate) fn open_both<'de>(self, input: &'de [u8], text: &'de str) -> Document<'de, R> {
        let context = Context::new(Reader::new(input, text, self.limits, self.is_canonical));
        Document { context, rules: self.rules, origin: Position::START, abandoned: None }
    }
}

/// Text that holds a document.
pub struct Document<'de, R: Rules> {
    context: Context<'de, R::State>,
    rules: R,
    /// Where the text stands in its stream.
    pub(crate) origin: Position,
    /// The start of the last value, if reading it failed.
    abandoned: Option<usize>,
}

impl<'de, R: Answers> Document<'de, R> {
    /// The reader, ready to read, and the format's memory.
    #[inline]
    pub fn context(&mut self) -> &mut Context<'de, R::State> {
        self.context.reader.fill_tail();
        &mut self.context
    }

    /// Reads the top value with `read`.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueReader<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let start = self.begin()?;
        let mut result = self.context.read(&(), self.rules, read);
        if result.is_ok() {
            and_also(&mut result, self.settle(start));
        }
        if let Err(error) = &mut result {
            self.abandoned = Some(start);
            self.resolve(error);
        }
        result
    }

    /// Moves up to the next value, and returns its start.
    #[inline]
    fn begin(&mut self) -> Result<usize> {
        self.leave_abandoned()?;
        self.context().reader.peek();
        Ok(self.context.reader.position())
    }

    /// Makes sure that a visitor which ignored the value, or an error in it, does not pass a bad document.
    #[inline]
    fn settle(&mut self, start: usize) -> Result<()> {
        let reader = &self.context.reader;
        if reader.failure().is_none() && reader.position() != start { Ok(()) } else { self.skip_unread(start) }
    }

    #[cold]
    fn skip_unread(&mut self, start: usize) -> Result<()> {
        match self.context.reader.failure() {
            Some(failure) => Err(failure.duplicate()),
            None if self.context.reader.position() != start => Ok(()),
            None => self.context.read(&(), self.rules, |value| value.skip_unread()),
        }
    }

    #[inline]
    fn leave_abandoned(&mut self) -> Result<()> {
        let Some(start) = self.abandoned.take() else { return Ok(()) };
        self.skip_unread(start).map_err(|error| self.resolved(error))
    }

    #[cold]
    fn resolve(&self, error: &mut Error) {
        error.resolve(self.context.reader.input(), self.origin);
    }

    fn resolved(&self, mut error: Error) -> Error {
        self.resolve(&mut error);
        error
    }

    /// Checks that nothing but whitespace is left.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        self.leave_abandoned()?;
        self.context.reader.end().map_err(|error| self.resolved(error))
    }

    /// Reads the whole text as one `T`.
    #[inline]
    pub fn parse<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let mut result = self.read(|value| R::whole(|| T::deserialize(value)));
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
