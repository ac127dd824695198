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
    name: "MemoDB JSON",
    rules: de::Reading,
    format: ser::Writing,
    sample: r#"{"map":{"id":7}}"#,
}

richjson_core::format_links! {
    example: r#"{"map":{"next":{"cid":"uAVUABQABAgME"},"size":5}}"#,
}
