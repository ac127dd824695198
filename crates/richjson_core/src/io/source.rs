//! Buffers input from an `io::Read`, for each format's `from_reader`, `stream` and `stream_list`.
//!
//! The reader is called only when the buffered input is not enough. So a value that has fully arrived is returned
//! without blocking, even if the connection stays open.

use alloc::{vec, vec::Vec};
use std::io::{self, Read};

use serde::de::DeserializeOwned;

use super::decoder::DocumentParser;
use super::scanner::Goal;
use super::splitter::Splitter;
use super::truncated::is_invalid_document;
use crate::error::{Error, Result};
use crate::read::{DeserializeHooks, Settings};

/// The initial size of the buffer that is passed to `Read::read`. It is small because it has to be zeroed, which a
/// short message should not pay much for.
const FIRST_BLOCK_LEN: usize = 4 * 1024;

/// The maximum size of the buffer that is passed to `Read::read`. Up to this size, the buffer grows to twice the length
/// of the largest read so far, which saves system calls.
const MAX_BLOCK_LEN: usize = 64 * 1024;

/// Reads all of `reader` as one document of the type `T`.
pub fn read_document<T: DeserializeOwned, F: DeserializeHooks>(settings: Settings<F>, reader: impl Read) -> Result<T> {
    Source::new(settings, reader).parse_to_end()
}

/// Returns the documents in a reader one at a time, and ends after the first error.
pub struct Stream<R, F> {
    source: Source<R, F>,
    parser: DocumentParser,
    has_ended: bool,
}

impl<R: Read, F: DeserializeHooks> Stream<R, F> {
    /// Creates a stream over `reader`, without reading from it yet.
    pub fn new(settings: Settings<F>, reader: R) -> Self {
        Self { source: Source::new(settings, reader), parser: DocumentParser::default(), has_ended: false }
    }

    /// Returns the next document, or `None` at the end of the input and after an error.
    pub fn next_document<T: DeserializeOwned>(&mut self) -> Option<Result<T>> {
        if self.has_ended {
            return None;
        }
        let document = self.read_document().transpose();
        self.has_ended = !matches!(document, Some(Ok(_)));
        document
    }

    fn read_document<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        let source = &mut self.source;
        loop {
            let document = self.parser.next_document(&mut source.splitter)?;
            if document.is_some() || source.splitter.is_finished {
                return Ok(document);
            }
            let len = source.read_block()?;
            source.splitter.feed(&source.block[..len]);
        }
    }

    /// Returns the offset of the end of the last document or, after an error, of the start of the invalid document.
    pub fn byte_offset(&self) -> usize {
        self.source.splitter.consumed_len()
    }

    /// Returns the bytes that have been read beyond [`byte_offset`](Self::byte_offset), and the reader.
    pub fn into_parts(self) -> (Vec<u8>, R) {
        (self.source.splitter.pending().to_vec(), self.source.reader)
    }
}

/// A reader, together with a [`Splitter`] that buffers its bytes and finds where values end.
pub(super) struct Source<R, F> {
    reader: R,
    /// The buffer for one read.
    block: Vec<u8>,
    pub(super) splitter: Splitter<F>,
}

impl<R: Read, F: DeserializeHooks> Source<R, F> {
    pub(super) fn new(settings: Settings<F>, reader: R) -> Self {
        Self { reader, block: vec![0; FIRST_BLOCK_LEN], splitter: Splitter::new(settings) }
    }

    /// Reads to the end of the input, and parses all the unconsumed text as one document.
    pub(super) fn parse_to_end<T: DeserializeOwned>(&mut self) -> Result<T> {
        let end = self.find_in_document(Goal::InputEnd, 0)?;
        self.splitter.parse(end)
    }

    /// Reads until `goal`, such as the end of a value, is found after the offset `from`, and returns its offset. No
    /// part of the document may have been consumed yet, because the unconsumed text is treated as a whole document when
    /// it is checked for errors and against `max_bytes`.
    pub(super) fn find_in_document(&mut self, goal: Goal, from: usize) -> Result<usize> {
        let settings = self.splitter.settings;
        self.find(goal, from, settings.limits.max_bytes, &|prefix| is_invalid_document(settings, prefix))
    }

    /// Calls [`Splitter::find`] with these arguments, and reads more input until that returns an offset.
    pub(super) fn find(
        &mut self,
        goal: Goal,
        from: usize,
        max_len: usize,
        is_invalid: &dyn Fn(&[u8]) -> bool,
    ) -> Result<usize> {
        loop {
            if let Some(end) = self.splitter.find(goal, from, max_len, is_invalid)? {
                return Ok(end);
            }

            let len = self.read_block()?;
            self.splitter.feed_or_skip(&self.block[..len], from, max_len);
        }
    }

    /// Reads once into `self.block`, and returns how many bytes were read. Zero bytes mark the input as finished.
    fn read_block(&mut self) -> Result<usize> {
        loop {
            match self.reader.read(&mut self.block) {
                Ok(len) => {
                    // Clamp the length, because a faulty `Read` implementation may report more bytes than the buffer
                    // holds.
                    let len = len.min(self.block.len());
                    self.block.resize((2 * len).clamp(self.block.len(), MAX_BLOCK_LEN), 0);
                    self.splitter.is_finished = len == 0;
                    return Ok(len);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(error)),
            }
        }
    }
}
