//! Parses one document from text in which more documents may follow. `SliceDocuments` and `ChunkDecoder` both use these
//! functions, so they report the same errors.
//!
//! The caller first calls [`try_parse`], which does not need to know where the document ends. If that fails, the caller
//! finds the end by matching brackets and calls [`parse_exact`], which parses exactly that much text and reports any
//! error in it.

use serde::de::Deserialize;

use super::scanner::is_complete;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Result};
use crate::read::{DeserializeHooks, Document, STRAY_BYTE_ORDER_MARK, Settings};

/// The fast path: parses the next value in `window`, a parser over part of the input. Returns the value and the offset
/// of its end, or `None` if the value is invalid or may continue beyond that part.
#[inline]
pub(super) fn try_parse<'de, R: DeserializeHooks, T: Deserialize<'de>>(
    window: &mut Document<'de, R>,
) -> Option<(T, usize)> {
    let value = window.parse_next().ok()?;
    let end = window.lexer().position();
    is_complete(window.lexer().input(), end).then_some((value, end))
}

/// The slow path: parses the first `len` bytes of `text` as one document. `input_offset` is the offset of `text` in the
/// whole input. The offset of a returned error counts from the start of `text`; treat a missing offset as zero.
pub(super) fn parse_exact<'de, R: DeserializeHooks, T: Deserialize<'de>>(
    mut settings: Settings<R>,
    text: &'de [u8],
    len: usize,
    input_offset: usize,
) -> Result<T> {
    // Reject a byte order mark that is not at the start of the whole input. The parser would accept it, because it sees
    // only `text`.
    if input_offset > 0 && text.starts_with(BYTE_ORDER_MARK) {
        return Err(Error::new(ErrorKind::Syntax, STRAY_BYTE_ORDER_MARK));
    }

    settings.open(&text[..len]).parse().map_err(|error| {
        // For the input `tru,` the parser was given only `tru`, so it reported `Eof` although the input is not
        // truncated. Validate the text again with one more byte, which turns that into a syntax error.
        match text.get(..=len) {
            Some(delimited) if error.is_eof() => {
                settings.limits.max_bytes = usize::MAX;
                settings.open(delimited).read(|value| value.skip()).err().unwrap_or(error)
            }
            _ => error,
        }
    })
}
