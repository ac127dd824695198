//! Parses JSON Pointers (RFC 6901), such as `/entries/2/hash`, and the list indexes in them.
//!
//! `Value::pointer` and the streaming function `stream_list` use a pointer to find a value inside a document. TJSON
//! also uses [`parse_index`] to read a tuple that is written as an object with the member names `0`, `1` and so on.

use alloc::string::String;

use super::number::{Number, parse_integer};

/// Splits a JSON Pointer into its keys and indexes, and unescapes them: `/a~1b/0` yields `a/b` and `0`.
///
/// Returns `None` if `pointer` is not empty and does not start with `/`.
pub(crate) fn pointer_steps(pointer: &str) -> Option<impl Iterator<Item = String>> {
    let mut steps = pointer.split('/');
    if steps.next() != Some("") {
        return None;
    }
    // RFC 6901 requires this order of replacements, so that `~01` becomes `~1` and not `/`.
    Some(steps.map(|step| step.replace("~1", "/").replace("~0", "~")))
}

/// Parses `name` as an index into a list or a tuple. Returns `None` unless it is digits only, with no leading zero.
pub fn parse_index(name: &str) -> Option<usize> {
    if let Ok(Number::Unsigned(index)) = parse_integer(name) { index.try_into().ok() } else { None }
}
