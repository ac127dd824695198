#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;

mod de;
mod options;
mod ser;

pub use options::Options;

richjson_core::format_api! {
    name: "TJSON",
    rules: de::Tag,
    format: ser::Writing,
    sample: r#"{"id:u":"7"}"#,
}
