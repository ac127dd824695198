//! Tells a document that is only cut short from one that has gone wrong for good.

use serde::de::IgnoredAny;

use crate::error::{Error, ErrorKind, Position};
use crate::kernel::valid_prefix;
use crate::limits::Limits;
use crate::read::{DeserializeHooks, Settings};

/// No format writes a number this long, and a message quotes less of one.
const LONG_NUMBER: usize = 64;

/// A wrapper that is cut short looks like this many levels of maps.
pub(super) const WRAPPER_LEVELS: usize = 2;

/// What is wrong with the start of a document, which stands at `origin`: `Eof` if more text could make it valid.
pub(super) fn fault_in_start<R: DeserializeHooks>(
    settings: Settings<R>,
    text: &[u8],
    origin: Position,
) -> Option<Error> {
    let check = |text: &[u8], settings: Settings<R>| settings.open(text).at(origin).parse::<IgnoredAny>().err();
    let limits = Limits { max_depth: settings.limits.max_depth.saturating_add(WRAPPER_LEVELS), max_bytes: usize::MAX };
    let fault = fault_before_cut(text, |text| check(text, Settings { limits, ..settings }))?;
    if fault.kind() == ErrorKind::Eof { Some(fault) } else { check(whole_tokens(text).0, settings) }
}

/// What `check` finds in `text` that the place of the cut is not to blame for.
pub(super) fn fault_before_cut(text: &[u8], mut check: impl FnMut(&[u8]) -> Option<Error>) -> Option<Error> {
    let (start, ending) = whole_tokens(text);
    let fault = check(start)?;
    if fault.kind() == ErrorKind::Eof || ending.is_empty() { Some(fault) } else { check(&[start, ending].concat()) }
}

/// `text` without a last character or number that may be cut short, and so be wrongly blamed.
///
/// A long number stays, as it may be all there is. With it comes the ending that would save it if any could: an
/// exponent that brings a number of any size into range.
fn whole_tokens(text: &[u8]) -> (&[u8], &'static [u8]) {
    const LEAST_EXPONENT: &[u8] = b"e-99999999999999999999";
    let valid = valid_prefix(text);
    if text.len() - valid.len() >= 4 {
        return (text, b"");
    }
    let before = valid.trim_end_matches(|c| matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-'));
    match &valid[before.len()..] {
        number if number.len() < LONG_NUMBER => (before.as_bytes(), b""),
        number if number.contains(['e', 'E']) => (valid.as_bytes(), &LEAST_EXPONENT[2..]),
        _ => (valid.as_bytes(), LEAST_EXPONENT),
    }
}
