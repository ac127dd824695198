//! Documents that follow one another in a reader.

use std::io::Read;

use serde::de::DeserializeOwned;

use super::frame::Frame;
use super::source::Source;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Position, Result};
use crate::read::{Answers, STRAY_MARK, Settings, whitespace_len};

/// Whitespace between two documents may be as long as a document, and at least this long.
const ALLOWED_GAP: usize = 64 * 1024;

/// Reads one document at a time. The first error ends it.
pub struct Stream<R, F> {
    source: Source<R>,
    settings: Settings<F>,
    /// Where the pending text starts.
    origin: Position,
    is_finished: bool,
}

impl<R: Read, F: Answers> Stream<R, F> {
    /// Starts on `reader`.
    pub fn new(settings: Settings<F>, reader: R) -> Self {
        Self { source: Source::new(reader), settings, origin: Position::START, is_finished: false }
    }

    /// Where the pending text starts in the whole input.
    pub fn byte_offset(&self) -> usize {
        self.origin.offset
    }

    /// The next document, unless the input has ended.
    pub fn next_document<T: DeserializeOwned>(&mut self) -> Option<Result<T>> {
        if self.is_finished {
            return None;
        }
        let document = self.read().transpose();
        self.is_finished |= !matches!(document, Some(Ok(_)));
        document
    }

    fn read<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        if !self.skip_gap()? {
            return Ok(None);
        }
        let len = self.await_document()?;
        let text = &self.source.pending()[..len];
        if self.origin.offset > 0 && text.starts_with(BYTE_ORDER_MARK) {
            return Err(self.here(Error::new(ErrorKind::Syntax, STRAY_MARK)));
        }
        let mut document = self.settings.open(text);
        document.origin = self.origin;
        let value = match document.parse() {
            // A word or a number was cut short by what follows it, not by the end of the input.
            Err(error) if error.kind() == ErrorKind::Eof && len < self.source.pending().len() => {
                return Err(self.error_in_context(error));
            }
            result => result?,
        };
        self.consume(len);
        Ok(Some(value))
    }

    #[cold]
    fn error_in_context(&self, cut_short: Error) -> Error {
        let mut document = self.settings.open(self.source.pending());
        document.origin = self.origin;
        document.read(|value| value.skip()).err().unwrap_or(cut_short)
    }

    /// Moves up to the next document, and says whether there is one.
    fn skip_gap(&mut self) -> Result<bool> {
        let limits = self.settings.limits;
        let mut gap = 0usize;
        loop {
            let mut pending = self.source.pending();
            if self.origin.offset == 0 && !self.settings.is_canonical && pending.starts_with(BYTE_ORDER_MARK) {
                self.consume(BYTE_ORDER_MARK.len());
                pending = self.source.pending();
            }
            let may_be_mark = self.origin.offset == 0 && pending.len() < 3 && BYTE_ORDER_MARK.starts_with(pending);
            let len = whitespace_len(pending);
            if len < pending.len() && !may_be_mark {
                self.consume(len);
                return Ok(true);
            }
            self.consume(len);
            gap = gap.saturating_add(len);
            if gap > limits.max_bytes.max(ALLOWED_GAP) {
                return Err(self.here(limits.too_long()));
            }
            if !self.source.fill(limits)? {
                return Ok(!self.source.pending().is_empty());
            }
        }
    }

    /// Reads until a document is there, and returns its length. One that is cut short or too long is all that is
    /// pending, for the parser to refuse.
    fn await_document(&mut self) -> Result<usize> {
        let mut frame = Frame::default();
        loop {
            let pending = self.source.pending();
            if let Some(len) = frame.find_end(pending) {
                return Ok(len);
            }
            let len = pending.len();
            self.source.check_start(self.settings, self.origin)?;
            if len > self.settings.limits.max_bytes || !self.source.fill(self.settings.limits)? {
                self.is_finished = true;
                return Ok(len);
            }
        }
    }

    fn consume(&mut self, len: usize) {
        self.origin.advance(&self.source.pending()[..len]);
        self.source.consume(len);
    }

    fn here(&self, mut error: Error) -> Error {
        error.locate(0);
        error.resolve(&[], self.origin);
        error
    }
}
