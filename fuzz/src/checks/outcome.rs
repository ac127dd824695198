//! Assertions that compare the results of reading a document. All other checks use them.

use richjson_core::{Error, Result, Value};

use crate::model::identical;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Converts bytes to text for the message of a failed assertion.
pub(super) fn show(text: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(text)
}

/// Asserts that both results are `Ok`, or that both are errors with the same kind, offset and path.
#[track_caller]
pub(super) fn assert_same_verdict<A, B>(left: &Result<A>, right: &Result<B>) {
    let left = left.as_ref().err();
    let right = right.as_ref().err();
    let facts = |error: &Error| (error.kind(), error.offset(), error.path().to_owned());
    assert_eq!(left.map(facts), right.map(facts), "{left:?} against {right:?}");
}

/// Asserts that the results are identical values, or errors with the same kind, offset and path.
#[track_caller]
pub(super) fn assert_same_outcome(left: &Result<Value>, right: &Result<Value>) {
    assert_same_verdict(left, right);
    if let Ok(right) = right {
        assert_reads_as(left, right);
    }
}

#[track_caller]
pub(super) fn assert_reads_as(read: &Result<Value>, expected: &Value) {
    assert!(read.as_ref().is_ok_and(|read| identical(read, expected)), "read {read:?}, expected {expected:?}");
}

/// Asserts that the error's offset lies within `input`, that its line and column match that offset, and that its
/// message contains no control characters.
#[track_caller]
pub(super) fn assert_well_reported(error: &Error, input: &[u8]) {
    let before = error.offset().and_then(|offset| input.get(..offset));
    let before = before.unwrap_or_else(|| panic!("{error:?} lies outside the input"));
    let before = show(before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before));
    let line = before.split('\n').count();
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error:?}");
    assert!(!error.to_string().contains(char::is_control), "{:?} holds a control character", error.to_string());
}
