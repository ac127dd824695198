//! JSON Pointers (RFC 6901), and the indexes in them.

use alloc::string::String;

use super::number::{Number, parse_integer};

/// The keys or indexes that `pointer` goes by, if it is one.
pub(crate) fn pointer_steps(pointer: &str) -> Option<impl Iterator<Item = String>> {
    let mut steps = pointer.split('/');
    (steps.next() == Some("")).then(|| steps.map(|step| step.replace("~1", "/").replace("~0", "~")))
}

/// The place in a list or a tuple that `name` stands for.
pub fn tuple_index(name: &str) -> Option<usize> {
    if let Ok(Number::Unsigned(index)) = parse_integer(name) { index.try_into().ok() } else { None }
}
