//! Iterates over documents that follow one another in a slice, for each format's `Deserializer::into_iter`.
//!
//! The documents may borrow from the slice, so it is parsed in place. The size limit applies to each document and not
//! to the whole slice, so the parser is given a *window*: a part of the slice that is at most `max_bytes` long. When a
//! document crosses the end of the window, it is parsed on its own, and a new window starts after it.

use serde::de::Deserialize;

use super::document::{parse_exact, try_parse};
use super::scanner::{Goal, Scanner};
use super::truncated::{check_document_prefix, truncate_at_char};
use crate::error::{BYTE_ORDER_MARK, Error, ErrorKind, Result, TextPosition};
use crate::kernel::valid_utf8_prefix;
use crate::read::{DeserializeHooks, Document, Rules, Settings, whitespace_len};

/// Returns the documents in a slice one at a time, and ends after the first error.
pub struct SliceDocuments<'de, R: Rules> {
    input: &'de [u8],
    /// The longest prefix of `input` that is valid UTF-8.
    text: &'de str,
    /// How many bytes of `input` have been consumed.
    offset: usize,
    /// A parser over at most `max_bytes` of the text, from the offset `window_start` on.
    window: Document<'de, R>,
    window_start: usize,
    /// An error that occurred before `Deserializer::into_iter` created this iterator. It is returned as the first item.
    earlier_error: Option<Error>,
    has_ended: bool,
}

impl<'de, R: DeserializeHooks> SliceDocuments<'de, R> {
    /// Creates an iterator that continues from the current position of `document`.
    pub fn new(mut document: Document<'de, R>) -> Self {
        let settings = document.settings();
        let input = document.lexer().input();
        let mut earlier_error = document.recover().err();
        let mut text = document.lexer().text();
        let mut offset = document.lexer().position();

        // If the input is longer than `max_bytes`, `document` has rejected it without reading anything. Discard that
        // error and start from the beginning, because this iterator applies the limit to each document separately.
        if input.len() > settings.limits.max_bytes {
            let skips_mark = input.starts_with(BYTE_ORDER_MARK) && !settings.is_canonical;
            earlier_error = None;
            text = valid_utf8_prefix(input);
            offset = if skips_mark { BYTE_ORDER_MARK.len() } else { 0 };
        }

        let window = open_window(settings, text, offset);
        Self { input, text, offset, window, window_start: offset, earlier_error, has_ended: false }
    }

    /// Returns the offset of the end of the last document or, after an error, of the start of the invalid document.
    pub fn byte_offset(&self) -> usize {
        self.offset
    }

    /// Returns the next document, or `None` at the end of the input and after an error.
    pub fn next_document<T: Deserialize<'de>>(&mut self) -> Option<Result<T>> {
        if self.has_ended {
            return None;
        }

        self.offset += whitespace_len(&self.input[self.offset..]);
        self.window.seek(self.offset - self.window_start);
        if let Some((value, end)) = try_parse(&mut self.window) {
            self.offset = self.window_start + end;
            return Some(Ok(value));
        }

        let document = self.next_document_slow().transpose();
        self.has_ended = !matches!(document, Some(Ok(_)));
        document
    }

    /// The slow path of `next_document`. It handles the end of the input, an invalid document, and a document that
    /// extends beyond the text that `self.window` covers.
    #[cold]
    fn next_document_slow<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        if let Some(error) = self.earlier_error.take() {
            return Err(error);
        }
        let rest = &self.input[self.offset..];
        if rest.is_empty() {
            return Ok(None);
        }

        let settings = self.window.settings();
        let end = Scanner::default().find(Goal::ValueEnd, rest, settings.limits.max_depth);
        let len = end.unwrap_or(rest.len());
        let value = parse_exact(settings, rest, len, self.offset).map_err(|mut error| {
            // Report `Eof` if more text could make the document valid, because callers rely on that to detect
            // truncation. The parser may have reported another error if the input ends inside a number, a byte order
            // mark or an encoded scalar such as `{"/":"CID"}`.
            let may_continue = matches!(rest, [b'[' | b'{' | b'"', ..]) || BYTE_ORDER_MARK.starts_with(self.input);
            if end.is_none() && may_continue && !matches!(error.kind(), ErrorKind::SizeLimit | ErrorKind::Eof) {
                error = check_document_prefix(settings, rest).err().filter(Error::is_eof).unwrap_or(error);
            }

            let mut position = TextPosition::START;
            position.advance(&self.input[..self.offset + error.offset().unwrap_or(0)]);
            error.set_position(position);
            error
        })?;

        self.offset += len;
        self.window = open_window(settings, self.text, self.offset);
        self.window_start = self.offset;
        Ok(Some(value))
    }
}

/// Opens a parser on at most `max_bytes` of `text`, from the offset `start` on.
fn open_window<R: DeserializeHooks>(settings: Settings<R>, text: &str, start: usize) -> Document<'_, R> {
    let rest = text.get(start..).unwrap_or_default();
    let len = truncate_at_char(rest.as_bytes(), settings.limits.max_bytes).len();
    settings.open_str(&rest[..len])
}
