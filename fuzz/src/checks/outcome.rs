//! Assertions about the results of reading, which the other checks share.

use richjson_core::{Error, Result, Value};

use crate::model::identical;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Bytes as a failed assertion should show them.
pub(super) fn show(text: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(text)
}

/// Both succeeded, or both failed for the same reason in the same place.
#[track_caller]
pub(super) fn assert_same_verdict<A, B>(left: &Result<A>, right: &Result<B>) {
    let (left, right) = (left.as_ref().err(), right.as_ref().err());
    let facts = |error: &Error| (error.kind(), error.offset(), error.path().to_owned());
    assert_eq!(left.map(facts), right.map(facts), "{left:?} against {right:?}");
}

/// As [`assert_same_verdict`], and any values are identical.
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

/// The error points into `input`, its line and column are those of its offset, and it is safe to print.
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
