//! The reference writer: a slow, simple second implementation of the three formats, which the tests compare against.
//!
//! It shares no code with the libraries. It builds a JSON tree by each format's rules and then prints the tree.
//! Throughout this module, `None` means that the format must reject the data.

mod ipld;
mod json;
mod scalars;
mod tjson;

use std::collections::HashSet;

pub use json::Json;

use crate::codec::Format;
use crate::model::Data;

/// Returns the JSON tree that encodes `data` in `format`, or `None` if the format must reject the data.
pub fn tree(format: Format, data: &Data) -> Option<Json> {
    if format == Format::Tjson { tjson::document(data) } else { ipld::value(format, data) }
}

/// Returns the compact text of `data` in `format`, or `None` if the format must reject the data.
pub fn write(format: Format, data: &Data) -> Option<String> {
    tree(format, data).map(|json| json.to_string())
}

/// Asserts that the library and the reference writer produce the same text for `data`, or both reject it. Returns
/// whether the data could be written.
#[track_caller]
pub fn assert_agrees(format: Format, data: &Data) -> bool {
    let written = format.codec().write(data);
    let expected = write(format, data);
    assert_eq!(
        written.as_ref().ok(),
        expected.as_ref(),
        "{format:?} returned {:?} for {data:?}",
        written.as_ref().err()
    );
    expected.is_some()
}

fn are_unique<'a>(mut texts: impl Iterator<Item = &'a String>) -> bool {
    let mut seen = HashSet::new();
    texts.all(|text| seen.insert(text))
}

/// Asserts that TJSON with the `envelopes` option produces the same text as the reference writer, or that both reject
/// `data`. Also asserts that the library can read the text.
#[track_caller]
pub fn assert_agrees_with_envelopes(data: &Data) {
    let options = serde_tjson::Options::new().envelopes(true);
    let text = options.to_string(data).ok();
    assert_eq!(text, tjson::enveloped_document(data).map(|json| json.to_string()), "{data:?}");
    if let Some(text) = &text {
        options.from_str::<serde_tjson::Value>(text).expect(text);
    }
}
