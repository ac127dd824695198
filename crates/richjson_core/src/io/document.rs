//! Parses one document from text in which more documents may follow. The iterator over a slice and the decoder both
//! call these functions, so they report the same errors.
//!
//! The fast path parses without knowing where the document ends, and stops at any error. The caller then finds the
//! end with the scanner and uses the slow path, which parses exactly that much text and reports what is wrong with it.

use serde::de::Deserialize;

use super::scanner::is_complete;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Result};
use crate::read::{DeserializeHooks, Document, STRAY_BYTE_ORDER_MARK, Settings};

/// The fast path: parses the next value of `window` in one pass, and returns it with the offset of its end. Returns
/// `None` if the value is invalid or may continue beyond the window.
#[inline]
pub(super) fn try_parse<'de, R: DeserializeHooks, T: Deserialize<'de>>(
    window: &mut Document<'de, R>,
) -> Option<(T, usize)> {
    let value = window.parse_next().ok()?;
    let end = window.lexer().position();
    is_complete(window.lexer().input(), end).then_some((value, end))
}

/// The slow path: parses the first `len` bytes of `text` as one document. The text starts `input_offset` bytes into
/// the whole input. An error's offset counts from the start of `text`, and an error without one belongs there.
pub(super) fn parse_exact<'de, R: DeserializeHooks, T: Deserialize<'de>>(
    mut settings: Settings<R>,
    text: &'de [u8],
    len: usize,
    input_offset: usize,
) -> Result<T> {
    // The parser would skip a byte order mark here, because it sees this text as the start of the input.
    if input_offset > 0 && text.starts_with(BYTE_ORDER_MARK) {
        return Err(Error::new(ErrorKind::Syntax, STRAY_BYTE_ORDER_MARK));
    }

    settings.open(&text[..len]).parse().map_err(|error| {
        // In `tru,` the scanner ends the word before the comma, so the parser sees `tru` and reports `Eof`. Parse
        // again with the delimiter, which turns that into a syntax error.
        match text.get(..=len) {
            Some(delimited) if error.is_eof() => {
                settings.limits.max_bytes = usize::MAX;
                settings.open(delimited).read(|value| value.skip()).err().unwrap_or(error)
            }
            _ => error,
        }
    })
}
