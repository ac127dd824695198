//! Tells text that is merely incomplete from text that is invalid whatever follows it. Streams use this to reject
//! endless invalid input early, and the iterator over a slice uses it to report a truncated document as `Eof`.
//!
//! The parser reports most truncated text as `Eof`, but a cut in the wrong place causes a different error. When only
//! canonical text is accepted, `1.505` is valid, but its prefix `1.50` is rejected for the trailing zero. And the link
//! `{"/":"CID"}` does not count towards the depth limit, but its prefix `{"/":` counts as a map. The functions here
//! avoid such false errors.

use serde::de::IgnoredAny;

use crate::error::Result;
use crate::kernel::valid_utf8_prefix;
use crate::read::{DeserializeHooks, Settings};

/// How far the depth limit is raised when truncated text is checked. An encoded scalar such as `{"/":{"bytes":"AQ"}}`
/// does not count as nesting, but its truncated form `{"/":{"bytes":` looks like two nested maps.
pub(super) const WRAPPER_LEVELS: usize = 2;

/// A number at the end of truncated text may be incomplete, so it is ignored unless it has at least this many
/// characters. No serializer writes such a long number. Error messages quote fewer characters than this, so a message
/// is the same wherever the number was cut.
const LONG_NUMBER: usize = 64;

/// The length of the longest UTF-8 character in bytes.
const MAX_CHAR_LEN: usize = 4;

/// Returns whether every document that starts with `text` is invalid, no matter how it continues.
pub(super) fn is_invalid_document<R: DeserializeHooks>(settings: Settings<R>, text: &[u8]) -> bool {
    check_document_prefix(settings, text).is_err_and(|error| !error.is_eof())
}

/// Checks `text` as the start of a document. The error has the kind `Eof` if more text could make the document valid.
pub(super) fn check_document_prefix<R: DeserializeHooks>(mut settings: Settings<R>, text: &[u8]) -> Result<()> {
    settings.limits.max_depth = settings.limits.max_depth.saturating_add(WRAPPER_LEVELS);
    settings.limits.max_bytes = usize::MAX;
    check_prefix(text, |text| settings.open(text).parse::<IgnoredAny>().map(drop))
}

/// Runs `check` on `text`, which may have been cut off at any byte. A partial UTF-8 character or a short number at the
/// end is removed first, so that the cut itself causes no error other than `Eof`.
pub(super) fn check_prefix(text: &[u8], check: impl Fn(&[u8]) -> Result<()>) -> Result<()> {
    let valid = valid_utf8_prefix(text);
    if text.len() - valid.len() >= MAX_CHAR_LEN {
        // A character that was cut in two leaves at most three invalid bytes, so this text really is invalid UTF-8.
        return check(text);
    }

    let before_number = valid.trim_end_matches(|c| matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-'));
    let number = &valid[before_number.len()..];
    if number.len() < LONG_NUMBER {
        return check(before_number.as_bytes());
    }

    // Check a long number too, because the input might be one endless number. If it is rejected, it may only be too
    // large so far, and a negative exponent could still follow. So append a huge negative exponent, and check again.
    let exponent_start = if number.contains(['e', 'E']) { "" } else { "e-" };
    match check(valid.as_bytes()) {
        Err(error) if !error.is_eof() => check([valid, exponent_start, "99999999999999999999"].concat().as_bytes()),
        result => result,
    }
}

/// Returns the first `max_len` bytes of `text`, or up to three fewer if that avoids cutting a UTF-8 character.
pub(super) fn truncate_at_char(text: &[u8], max_len: usize) -> &[u8] {
    // A character starts at any byte that is not a UTF-8 continuation byte, which has the form 0b10xx_xxxx.
    let is_boundary = |end: &usize| text.get(*end).is_none_or(|byte| byte & 0b1100_0000 != 0b1000_0000);
    let len = max_len.min(text.len());
    let end = (len.saturating_sub(MAX_CHAR_LEN - 1)..=len).rfind(is_boundary);
    &text[..end.unwrap_or(len)]
}
