//! `Embedded` and the `embedded` module. `tests/any_type/` also puts the wrapper in every place that a type can have.

mod basics;
mod outer_formats;
mod slash_key;

/// The text of `samples::cid()`.
const CID: &str = "bafkqabiaaebagba";
