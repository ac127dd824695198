//! Documents that follow one another in memory.

use serde::de::Deserialize;

use super::cut_short::fault_in_start;
use super::frame::{Frame, has_ended};
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Position, Result};
use crate::kernel::valid_prefix;
use crate::read::{DeserializeHooks, Document, Rules, STRAY_MARK, Settings, whitespace_len};

/// How much of what follows a value is read with it, for the message if it is at fault.
pub(super) const LOOKAHEAD: usize = 64;

/// Reads one document at a time, lending its text. The first error ends it.
pub struct Documents<'de, R: Rules> {
    input: &'de [u8],
    /// As much of the input as is UTF-8.
    text: &'de str,
    offset: usize,
    /// Open on as much as one document may have of the text from `window_start` on.
    window: Document<'de, R>,
    window_start: usize,
    /// A position that is not beyond `offset`. Lines are counted only when they may be needed.
    counted: Position,
    /// Why an earlier value could not be read.
    failure: Option<Error>,
    is_finished: bool,
}

impl<'de, R: DeserializeHooks> Documents<'de, R> {
    /// Goes on from where `document` has come to.
    pub fn new(mut document: Document<'de, R>) -> Self {
        let (settings, input) = (document.settings(), document.lexer().input());
        // The limit is on each document, and was not meant for all of them together.
        let is_too_long = input.len() > settings.limits.max_bytes;
        let failure = document.recover().err().filter(|_| !is_too_long);
        let (text, offset) = match document.lexer() {
            reader if !is_too_long => (reader.text(), reader.position()),
            _ if input.starts_with(BYTE_ORDER_MARK) && !settings.is_canonical => {
                (valid_prefix(input), BYTE_ORDER_MARK.len())
            }
            _ => (valid_prefix(input), 0),
        };
        let (window, counted) = (window_on(text, offset, settings), Position::START);
        Self { input, text, offset, window, window_start: offset, counted, failure, is_finished: false }
    }

    /// The end of the last document, or the start of the one at fault.
    pub fn byte_offset(&self) -> usize {
        self.offset
    }

    /// The next document, unless the input has ended.
    pub fn next_document<T: Deserialize<'de>>(&mut self) -> Option<Result<T>> {
        if self.is_finished {
            return None;
        }
        self.offset += whitespace_len(&self.input[self.offset..]);
        self.window.seek(self.offset - self.window_start);
        if let Some((value, end)) = read_at_once(&mut self.window) {
            self.offset = self.window_start + end;
            return Some(Ok(value));
        }
        let document = self.failure.take().map(Err).or_else(|| self.read_with_care());
        self.is_finished = !matches!(document, Some(Ok(_)));
        document
    }

    #[cold]
    fn read_with_care<T: Deserialize<'de>>(&mut self) -> Option<Result<T>> {
        let (settings, rest) = (self.window.settings(), self.input.get(self.offset..).filter(|rest| !rest.is_empty())?);
        self.counted.advance(&self.input[self.counted.offset..self.offset]);
        let end = Frame::default().find_end(rest);
        let len = end.unwrap_or(rest.len());
        Some(match read_framed(settings, rest, len, self.counted) {
            Ok(value) => {
                self.offset += len;
                (self.window, self.window_start) = (window_on(self.text, self.offset, settings), self.offset);
                Ok(value)
            }
            // What looks like a fault may be the start of a number, or of a wrapper.
            Err(error) if end.is_none() && error.kind() != ErrorKind::SizeLimit && error.kind() != ErrorKind::Eof => {
                let may_go_on = matches!(rest, [b'[' | b'{' | b'"', ..]) || BYTE_ORDER_MARK.starts_with(self.input);
                let cut_short = fault_in_start(settings, rest, self.counted);
                Err(cut_short.filter(|fault| may_go_on && fault.kind() == ErrorKind::Eof).unwrap_or(error))
            }
            Err(error) => Err(error),
        })
    }
}

fn window_on<R: DeserializeHooks>(text: &str, start: usize, settings: Settings<R>) -> Document<'_, R> {
    let rest = text.get(start..).unwrap_or_default();
    settings.open_str(&rest[..whole_characters(rest.as_bytes(), settings.limits.max_bytes).len()])
}

/// The first `len` bytes of `text` at most, without a last character that this would cut.
pub(super) fn whole_characters(text: &[u8], len: usize) -> &[u8] {
    let is_boundary = |end: &usize| text.get(*end).is_none_or(|byte| byte & 0xc0 != 0x80);
    let len = len.min(text.len());
    &text[..(len.saturating_sub(3)..=len).rfind(is_boundary).unwrap_or(len)]
}

/// The next document in `window` and its end, if it is all there and has no fault. That is nearly every one, and takes
/// one pass. Any other is left to [`read_framed`].
#[inline]
pub(super) fn read_at_once<'de, R: DeserializeHooks, T: Deserialize<'de>>(
    window: &mut Document<'de, R>,
) -> Option<(T, usize)> {
    let value = window.parse_next().ok()?;
    let end = window.lexer().position();
    has_ended(window.lexer().input(), end).then_some((value, end))
}

/// Reads the document that is the first `len` bytes of `text`, which stands at `origin`.
pub(super) fn read_framed<'de, R: DeserializeHooks, T: Deserialize<'de>>(
    settings: Settings<R>,
    text: &'de [u8],
    len: usize,
    origin: Position,
) -> Result<T> {
    if origin.offset > 0 && text.starts_with(BYTE_ORDER_MARK) {
        return Err(located(Error::new(ErrorKind::Syntax, STRAY_MARK), &[], origin));
    }
    settings.open(&text[..len]).at(origin).parse().map_err(|error| {
        // A word or a number was cut short by what follows it, not by the end of the input.
        if error.kind() != ErrorKind::Eof || len == text.len() {
            return error;
        }
        settings
            .open(whole_characters(text, len + LOOKAHEAD))
            .at(origin)
            .read(|value| value.skip())
            .err()
            .unwrap_or(error)
    })
}

/// Places `error` after the text `before`, which stands at `origin`.
pub(super) fn located(mut error: Error, before: &[u8], origin: Position) -> Error {
    error.locate(before.len());
    error.resolve(before, origin);
    error
}
