//! Turns input that is fed in pieces into documents, without doing any I/O. Each format's `Decoder` wraps the
//! [`ChunkDecoder`] here, and `stream` is a loop around the same [`DocumentParser`].
//!
//! Most documents have fully arrived by the time they are asked for, so the fast path parses directly from the buffer.
//! If that fails, the slow path scans for the document's end, waits for it, and parses again. So a document is
//! deserialized at most twice, however many pieces it arrives in. The fast path exists because scanning is not free: on
//! the slow path, `twitter.json` fed in small pieces takes 1.35 times the instructions of `from_slice`.

use serde::de::DeserializeOwned;

use super::document::{parse_exact, try_parse};
use super::scanner::Goal;
use super::splitter::{MIN_WHITESPACE_LIMIT, Splitter};
use super::truncated::{is_invalid_document, truncate_at_char};
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, Result};
use crate::read::{DeserializeHooks, Settings, whitespace_len};

/// Decodes documents from chunks of input, and can continue on the next line after an error.
pub struct ChunkDecoder<F> {
    splitter: Splitter<F>,
    parser: DocumentParser,
    /// The error that `next_document` returns until `skip_line` is called.
    error: Option<Error>,
    /// Whether new input is discarded up to the next line feed, because an invalid document started on this line.
    is_dropping_line: bool,
}

impl<F: DeserializeHooks> ChunkDecoder<F> {
    /// Creates a decoder that has no input yet.
    pub fn new(settings: Settings<F>) -> Self {
        Self {
            splitter: Splitter::new(settings),
            parser: DocumentParser::default(),
            error: None,
            is_dropping_line: false,
        }
    }

    /// Appends `chunk` to the input, unless `finish` has been called.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8]) {
        if !self.splitter.is_finished {
            self.splitter.feed(chunk);
        }
        if self.is_dropping_line {
            self.drop_line();
        }
    }

    /// Marks the end of the input.
    pub fn finish(&mut self) {
        self.splitter.is_finished = true;
    }

    /// Returns the next document, or `None` if the input so far holds no further complete document.
    pub fn next_document<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        let error = match self.error.take() {
            Some(error) => error,
            None => match self.parser.next_document(&mut self.splitter) {
                Ok(document) => return Ok(document),
                Err(error) => {
                    // Start discarding the invalid document's line now, without waiting for `skip_line`, which is the
                    // only way to continue anyway. That way the rest of a very long line is never buffered.
                    self.parser = DocumentParser::default();
                    self.drop_line();
                    error
                }
            },
        };
        self.error = Some(error.duplicate().with_cause(error.cause()));
        Err(error)
    }

    /// Clears the error, so that decoding continues after the line on which the invalid document started.
    pub fn skip_line(&mut self) {
        self.error = None;
    }

    /// Consumes the buffered input up to and including its first line feed, or all of it if it has none.
    fn drop_line(&mut self) {
        let pending = self.splitter.pending();
        let line_feed = memchr::memchr(b'\n', pending);
        self.splitter.consume(line_feed.map_or(pending.len(), |offset| offset + 1));
        self.splitter.count_consumed_lines();
        self.is_dropping_line = line_feed.is_none();
    }
}

/// Parses one document after another from the input buffered in a [`Splitter`], ignoring whitespace between them.
#[derive(Default)]
pub(super) struct DocumentParser {
    /// An estimate of the next document's length, from the lengths of the recent ones. It is zero at first.
    expected_len: usize,
    /// How many bytes of whitespace have been consumed since the last document.
    whitespace_len: usize,
    /// Whether a document has started to arrive, and the search for its end is waiting for more input.
    is_in_document: bool,
}

impl DocumentParser {
    /// Returns the next document, or `None` if `splitter` holds no complete document. After an error, the invalid
    /// document has not been consumed.
    #[inline]
    pub(super) fn next_document<T: DeserializeOwned>(
        &mut self,
        splitter: &mut Splitter<impl DeserializeHooks>,
    ) -> Result<Option<T>> {
        let settings = splitter.settings;
        if !self.is_in_document {
            if !self.skip_whitespace(splitter)? {
                return Ok(None);
            }

            // Fast path: if more bytes have arrived than a document is expected to have, parse without first scanning
            // for the end. Pass only about twice the expected length, because the parser validates all the text it gets
            // as UTF-8. Leave a byte order mark to the slow path: it is an error here, but the parser would ignore it.
            let pending = splitter.pending();
            let window_len = self.expected_len.saturating_add(16).saturating_mul(2).min(settings.limits.max_bytes);
            if (1..pending.len()).contains(&self.expected_len)
                && !pending.starts_with(BYTE_ORDER_MARK)
                && let Some((value, len)) = try_parse(&mut settings.open(truncate_at_char(pending, window_len)))
            {
                self.consume_document(splitter, len);
                return Ok(Some(value));
            }
        }

        // Slow path: scan for the end of the document, and parse only when all of it has arrived.
        self.is_in_document = true;
        let is_invalid = |prefix: &[u8]| is_invalid_document(settings, prefix);
        let Some(len) = splitter.find(Goal::ValueEnd, 0, settings.limits.max_bytes, &is_invalid)? else {
            return Ok(None);
        };
        let result = parse_exact(settings, splitter.pending(), len, splitter.consumed_len());
        let value = result.map_err(|error| splitter.resolve(error))?;
        self.consume_document(splitter, len);
        Ok(Some(value))
    }

    /// Consumes whitespace and a leading byte order mark, and returns whether a document has started.
    #[inline]
    fn skip_whitespace(&mut self, splitter: &mut Splitter<impl DeserializeHooks>) -> Result<bool> {
        let settings = splitter.settings;
        if splitter.pending().first() == BYTE_ORDER_MARK.first() && splitter.consumed_len() == 0 {
            if splitter.pending().starts_with(BYTE_ORDER_MARK) && !settings.is_canonical {
                splitter.consume(BYTE_ORDER_MARK.len());
            } else if BYTE_ORDER_MARK.starts_with(splitter.pending()) && !splitter.is_finished {
                // Only part of a byte order mark has arrived, so wait for the rest.
                return Ok(false);
            }
        }

        // Discard the whitespace before the document. Limit its total length, so that endless whitespace ends in an
        // error.
        let len = whitespace_len(splitter.pending());
        let allowed_len = settings.limits.max_bytes.max(MIN_WHITESPACE_LIMIT) - self.whitespace_len;
        splitter.consume(len.min(allowed_len));
        if len > allowed_len {
            return Err(splitter.locate(settings.limits.too_long(), 0));
        }
        self.whitespace_len += len;
        Ok(!splitter.pending().is_empty())
    }

    /// Consumes a document of `len` bytes, and prepares for the next one.
    #[inline]
    fn consume_document(&mut self, splitter: &mut Splitter<impl DeserializeHooks>, len: usize) {
        splitter.consume(len);
        // Update `expected_len`, the estimate of the next document's length. It rises at once but falls by at most an
        // eighth, because a low estimate makes a document be parsed twice, while a high one only makes the parser
        // validate more text as UTF-8.
        let expected_len = len.max(self.expected_len - self.expected_len / 8);
        *self = Self { expected_len, ..Self::default() };
    }
}
