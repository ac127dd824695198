//! Documents that follow one another in a reader.

use alloc::vec::Vec;
use std::io::Read;

use serde::de::DeserializeOwned;

use super::documents::{located, read_at_once, read_framed, whole_characters};
use super::frame::Frame;
use super::source::{ALLOWED_GAP, Source};
use crate::error::{BYTE_ORDER_MARK, Result};
use crate::read::{DeserializeHooks, Settings, whitespace_len};

/// Reads one document at a time. The first error ends it.
pub struct Stream<R, F> {
    source: Source<R>,
    settings: Settings<F>,
    /// The length of the longer of the last documents.
    usual_len: usize,
    is_finished: bool,
}

impl<R, F> Stream<R, F> {
    /// Where the pending text starts in the whole input.
    pub fn byte_offset(&self) -> usize {
        self.source.offset()
    }

    /// The pending text, and the reader.
    pub fn into_parts(self) -> (Vec<u8>, R) {
        self.source.into_parts()
    }
}

impl<R: Read, F: DeserializeHooks> Stream<R, F> {
    /// Starts on `reader`.
    pub fn new(settings: Settings<F>, reader: R) -> Self {
        Self { source: Source::new(reader), settings, usual_len: 0, is_finished: false }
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
        // JSON Lines has one line feed between documents.
        if let [b'\n', b'!'..=b'~', ..] = self.source.pending() {
            self.source.consume(1);
        } else if !self.skip_gap()? {
            return Ok(None);
        }
        let (value, len) = match self.read_at_once() {
            Some(read) => read,
            None => self.read_with_care()?,
        };
        self.source.consume(len);
        self.usual_len = len.max(self.usual_len - self.usual_len / 8);
        Ok(Some(value))
    }

    /// Tries for a document that has arrived and is not much longer than usual. Only that much is checked for UTF-8.
    fn read_at_once<T: DeserializeOwned>(&self) -> Option<(T, usize)> {
        let (pending, room) = (self.source.pending(), self.usual_len.saturating_mul(2).saturating_add(32));
        if pending.len() <= self.usual_len || self.usual_len == 0 || pending.starts_with(BYTE_ORDER_MARK) {
            return None;
        }
        read_at_once(&mut self.settings.open(whole_characters(pending, room.min(self.settings.limits.max_bytes))))
    }

    /// Waits for the document's end first. One that is cut short or too long is all that is pending, for the parser to
    /// refuse.
    #[inline(never)]
    fn read_with_care<T: DeserializeOwned>(&mut self) -> Result<(T, usize)> {
        let mut frame = Frame::default();
        let found = self.source.await_in_document(self.settings, |text| frame.find_end(text))?;
        let (origin, text) = (self.source.origin(), self.source.pending());
        self.is_finished = found.is_none();
        let len = found.unwrap_or(text.len());
        read_framed(self.settings, text, len, origin).map(|value| (value, len))
    }

    /// Moves up to the next document, and says whether there is one.
    fn skip_gap(&mut self) -> Result<bool> {
        let (limits, mut gap) = (self.settings.limits, 0usize);
        loop {
            let (pending, is_at_start) = (self.source.pending(), self.source.offset() == 0);
            if is_at_start && !self.settings.is_canonical && pending.starts_with(BYTE_ORDER_MARK) {
                self.source.consume(BYTE_ORDER_MARK.len());
                continue;
            }
            let may_be_mark = is_at_start && pending.len() < 3 && BYTE_ORDER_MARK.starts_with(pending);
            let len = whitespace_len(pending);
            let has_document = len < pending.len() && !may_be_mark;
            self.source.consume(len);
            gap = gap.saturating_add(len);
            if has_document {
                return Ok(true);
            } else if gap > limits.max_bytes.max(ALLOWED_GAP) {
                return Err(located(limits.too_long(), &[], self.source.origin()));
            } else if !self.source.fill(limits.max_bytes.max(BYTE_ORDER_MARK.len()))? {
                return Ok(!self.source.pending().is_empty());
            }
        }
    }
}
