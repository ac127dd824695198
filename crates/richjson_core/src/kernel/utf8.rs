//! Validates UTF-8 with the `simdutf8` crate, which is faster than the standard library on long text.
//!
//! A deserializer validates its whole input once before it parses, so it need not validate each string. `to_string`
//! validates the whole output once at the end.

use alloc::{string::String, vec::Vec};

/// Returns the longest prefix of `bytes` that is valid UTF-8.
#[inline]
pub fn valid_utf8_prefix(bytes: &[u8]) -> &str {
    // `simdutf8::basic` does not report where an error is, so on failure use the standard library to find the prefix.
    simdutf8::basic::from_utf8(bytes).unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
}

/// Converts `bytes` into a `String` without copying, or returns `None` if they are not valid UTF-8.
pub fn into_string(bytes: Vec<u8>) -> Option<String> {
    simdutf8::basic::from_utf8(&bytes).ok()?;
    // SAFETY: `simdutf8` has just checked that `bytes` are valid UTF-8.
    Some(unsafe { String::from_utf8_unchecked(bytes) })
}
