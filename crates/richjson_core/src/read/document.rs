//! The top of a document: where reading starts, and where an error gets its line and column.

use alloc::vec::Vec;

use serde::de::Deserialize;

use super::token::Lexer;
use super::visit::DeserializeHooks;
use super::walk::{ReadContext, Rules, ValueDeserializer, combine_results};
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
        let context = ReadContext::new(Lexer::new(input, text, self.limits, self.is_canonical));
        Document { context, rules: self.rules, origin: Position::START, abandoned: None }
    }
}

/// Text that holds a document.
pub struct Document<'de, R: Rules> {
    context: ReadContext<'de, R::State>,
    rules: R,
    /// Where the text stands in its stream.
    origin: Position,
    /// The start of the last value, if reading it failed.
    abandoned: Option<usize>,
}

impl<'de, R: DeserializeHooks> Document<'de, R> {
    /// Says where the text stands in its stream.
    #[inline]
    pub(crate) fn at(&mut self, origin: Position) -> &mut Self {
        self.origin = origin;
        self
    }

    /// Moves to `position`, where a value starts.
    #[inline]
    pub(crate) fn seek(&mut self, position: usize) {
        self.context.lexer.seek(position);
    }

    /// The lexer, as it stands.
    #[inline]
    pub(crate) fn lexer(&self) -> &Lexer<'de> {
        &self.context.lexer
    }

    /// The settings that it was opened with.
    pub(crate) fn settings(&self) -> Settings<R> {
        Settings { rules: self.rules, limits: self.lexer().limits(), is_canonical: self.lexer().is_canonical() }
    }

    /// The lexer, ready to read, and the format's memory.
    #[inline]
    pub fn context(&mut self) -> &mut ReadContext<'de, R::State> {
        self.context.lexer.fill_tail();
        &mut self.context
    }

    /// Reads the next value with `read`.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        self.read_next(|value| value.read_whole(read))
    }

    #[inline]
    fn read_next<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        if self.abandoned.is_some() {
            self.recover()?;
        }
        self.context().lexer.peek();
        let start = self.context.lexer.position();
        let mut result = self.context.read(&(), self.rules, read);
        if let Err(error) = &mut result {
            self.abandoned = Some(start);
            self.resolve(error);
        }
        result
    }

    /// Moves past the last value if that was abandoned, and fails if reading has.
    #[cold]
    pub(crate) fn recover(&mut self) -> Result<()> {
        let lexer = &self.context.lexer;
        if self.abandoned.take() != Some(lexer.position()) && lexer.failure().is_none() {
            return Ok(());
        }
        self.context.read(&(), self.rules, |value| value.skip_unread()).map_err(|error| self.resolved(error))
    }

    #[cold]
    fn resolve(&self, error: &mut Error) {
        error.resolve(self.context.lexer.input(), self.origin);
    }

    fn resolved(&self, mut error: Error) -> Error {
        self.resolve(&mut error);
        error
    }

    /// Checks that nothing but whitespace is left.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        if self.abandoned.is_some() {
            self.recover()?;
        }
        self.context.lexer.end().map_err(|error| self.resolved(error))
    }

    /// Reads the next value as a `T`.
    #[inline]
    pub(crate) fn parse_next<T: Deserialize<'de>>(&mut self) -> Result<T> {
        self.read_next(|value| value.parse())
    }

    /// Reads the whole text as one `T`.
    #[inline]
    pub fn parse<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let mut result = self.parse_next();
        if result.is_ok() {
            combine_results(&mut result, self.end());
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
