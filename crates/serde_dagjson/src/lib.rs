#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "ipld-core")]
pub mod codec;
pub mod de;
#[cfg(feature = "sha2")]
mod hash;
mod options;
pub mod ser;

#[cfg(feature = "ipld-core")]
#[doc(inline)]
pub use codec::DagJsonCodec;
#[cfg(feature = "sha2")]
pub use hash::to_cid;
pub use options::{Options, Revision};

/// The multicodec code of DAG-JSON, as it stands in a CID.
pub const DAG_JSON_CODE: u64 = 0x0129;

richjson_core::format_api! {
    name: "DAG-JSON",
    rules: de::rules::Reading,
    format: ser::encoding::Writing,
    sample: r#"{"id":7}"#,
}

richjson_core::format_links! {
    example: r#"{"next":{"/":"bafkqabiaaebagba"},"size":5}"#,
}
