//! Well-formed JSON that a type must refuse.

use std::ops::Range;

use crate::Result;

/// `text` with another type of value in the last place where that `is_refused`, so that every library reads about
/// as far. There is no such place in an empty list.
pub fn with_wrong_type(text: &[u8], is_refused: &dyn Fn(&[u8]) -> Result<bool>) -> Result<Option<Vec<u8>>> {
    for scalar in scalars(text).into_iter().rev() {
        let wrong: &[u8] = if matches!(text[scalar.start], b't' | b'f') { b"0" } else { b"true" };
        let damaged = [&text[..scalar.start], wrong, &text[scalar.end..]].concat();
        if is_refused(&damaged)? {
            return Ok(Some(damaged));
        }
    }
    Ok(None)
}

/// Where the strings, numbers and literals of compact JSON stand, keys aside.
fn scalars(text: &[u8]) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    let (mut is_in_string, mut is_escaped) = (false, false);
    for (at, &byte) in text.iter().chain(b",").enumerate() {
        is_in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        if !is_in_string && b"{}[],:".contains(&byte) {
            if start < at && byte != b':' {
                found.push(start..at);
            }
            start = at + 1;
        }
    }
    found
}
