//! UTF-8 validation, once for a whole document.

use alloc::{string::String, vec::Vec};

/// The longest start of `bytes` that is UTF-8.
#[inline]
pub fn valid_prefix(bytes: &[u8]) -> &str {
    simdutf8::basic::from_utf8(bytes).unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
}

/// `String::from_utf8` with the vector validator.
pub fn into_string(bytes: Vec<u8>) -> Option<String> {
    simdutf8::basic::from_utf8(&bytes).ok()?;
    // SAFETY: the bytes were validated on the line above.
    Some(unsafe { String::from_utf8_unchecked(bytes) })
}
