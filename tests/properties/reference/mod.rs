//! A second writer of the three formats: slow, plain, and sharing no code with the libraries.
//!
//! It builds a JSON tree by each format's rules and prints that. `None` stands for data that a format refuses.

mod ipld;
mod json;
mod scalars;
mod tjson;

use std::collections::HashSet;

pub use json::Json;

use crate::codec::Format;
use crate::model::Data;

/// The JSON that stands for `data`.
pub fn tree(format: Format, data: &Data) -> Option<Json> {
    if format == Format::Tjson { tjson::document(data) } else { ipld::value(format, data) }
}

/// The compact text of `data`.
pub fn write(format: Format, data: &Data) -> Option<String> {
    tree(format, data).map(|json| json.to_string())
}

/// Fails the test unless the library writes the reference's text for `data`, or both refuse it. Says if they wrote it.
#[track_caller]
pub fn assert_agrees(format: Format, data: &Data) -> bool {
    let (written, expected) = (format.codec().write(data), write(format, data));
    assert_eq!(written.as_ref().ok(), expected.as_ref(), "{format:?} gave {:?} for {data:?}", written.as_ref().err());
    expected.is_some()
}

fn are_unique<'a>(mut texts: impl Iterator<Item = &'a String>) -> bool {
    let mut seen = HashSet::new();
    texts.all(|text| seen.insert(text))
}

/// Checks that TJSON with envelopes writes what the reference does, which it can read, or refuses `data` too.
#[track_caller]
pub fn assert_agrees_with_envelopes(data: &Data) {
    let options = serde_tjson::Options::new().envelopes(true);
    let text = options.to_string(data).ok();
    assert_eq!(text, tjson::enveloped_document(data).map(|json| json.to_string()), "{data:?}");
    text.inspect(|text| _ = options.from_str::<serde_tjson::Value>(text).expect(text));
}
