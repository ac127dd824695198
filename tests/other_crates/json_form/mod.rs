//! `JsonForm`. `tests/any_type/` also puts it in every place that a type can have.

mod basics;
mod buffers;
mod limits;
mod under_slash;

/// The text of `samples::cid()`.
const CID: &str = "bafkqabiaaebagba";
