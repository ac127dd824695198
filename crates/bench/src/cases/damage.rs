//! Creates well-formed JSON that does not match a Rust type, for the cases that measure the cost of an error.

use std::ops::Range;

use crate::Result;

/// Replaces one scalar of `text` with a value of another type, so that `is_rejected` returns true for the result.
///
/// It picks the last scalar for which that works, so that every library reads about equally far before it fails.
pub fn with_wrong_type(text: &[u8], is_rejected: &dyn Fn(&[u8]) -> Result<bool>) -> Result<Vec<u8>> {
    for scalar in scalar_ranges(text).into_iter().rev() {
        let is_boolean = matches!(text[scalar.start], b't' | b'f');
        let replacement: &[u8] = if is_boolean { b"0" } else { b"true" };
        let damaged = [&text[..scalar.start], replacement, &text[scalar.end..]].concat();
        if is_rejected(&damaged)? {
            return Ok(damaged);
        }
    }
    Err("every value of the wrong type was accepted".into())
}

/// Returns the ranges of the strings, numbers, booleans and nulls in a compact JSON object. Keys are left out.
fn scalar_ranges(text: &[u8]) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut token_start = 0;
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (offset, &byte) in text.iter().enumerate() {
        if byte == b'"' && !is_escaped {
            is_in_string = !is_in_string;
        }
        is_escaped = byte == b'\\' && !is_escaped;

        if !is_in_string && b"{}[],:".contains(&byte) {
            // The text between two punctuation marks is a scalar, or a key if a colon follows it.
            if token_start < offset && byte != b':' {
                ranges.push(token_start..offset);
            }
            token_start = offset + 1;
        }
    }
    ranges
}
