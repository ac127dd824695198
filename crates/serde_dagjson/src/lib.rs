// Some examples in the README need the features `std` and `sha2`, so its doctests run only if both are enabled.
#![cfg_attr(any(not(doctest), all(feature = "std", feature = "sha2")), doc = include_str!("../README.md"))]
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod adapter;
mod api;
#[cfg(any(feature = "blake2", feature = "blake3", feature = "sha2", feature = "sha3"))]
mod block;
#[cfg(feature = "ipld-core")]
pub mod codec;
pub mod de;
pub mod embedded;
#[cfg(any(feature = "blake2", feature = "blake3", feature = "sha2", feature = "sha3"))]
mod hash;
mod json_form;
mod link;
mod options;
mod raw;
mod reserved;
mod revision;
pub mod ser;

pub use api::*;
#[cfg(any(feature = "blake2", feature = "blake3", feature = "sha2", feature = "sha3"))]
pub use block::*;
#[cfg(feature = "ipld-core")]
#[doc(inline)]
pub use codec::DagJsonCodec;
pub use embedded::wrapper::Embedded;
#[cfg(any(feature = "blake2", feature = "blake3", feature = "sha2", feature = "sha3"))]
pub use hash::HashAlgorithm;
pub use json_form::JsonForm;
pub use link::LinkString;
pub use options::Options;
pub use raw::{OwnedRawValue, RawValue};
pub use revision::Revision;
pub use richjson_core::{Base16, Base32, ByteBuf, Bytes, Cid, Link, Set, Timestamp, base16, base32, set, timestamp};
pub use richjson_core::{Error, ErrorKind, Index, Integer, Map, Result, Value, from_value, to_value, value};
pub use richjson_core::{chrono, cid, serde_bytes};

/// The multicodec code of DAG-JSON, which a CID contains to say that its block is DAG-JSON.
pub const DAG_JSON_CODE: u64 = 0x0129;

/// The table of hash functions, which the `richjson` command shares. **Unstable:** anything here may change in any
/// release.
#[cfg(any(feature = "blake2", feature = "blake3", feature = "sha2", feature = "sha3"))]
#[doc(hidden)]
pub mod __private {
    pub use crate::hash::*;
}
