// Some examples in the README need the features `std` and `blake2`, so its doctests run only if both are enabled.
#![cfg_attr(any(not(doctest), all(feature = "std", feature = "blake2")), doc = include_str!("../README.md"))]
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod api;
mod de;
mod link;
#[cfg(feature = "blake2")]
mod node;
mod options;
mod raw;
mod ser;

pub use api::*;
pub use link::{LinkString, link_to_string};
#[cfg(feature = "blake2")]
pub use node::to_cid;
pub use options::Options;
pub use raw::{OwnedRawValue, RawValue};
pub use richjson_core::{Base16, Base32, ByteBuf, Bytes, Cid, Link, Set, Timestamp, base16, base32, set, timestamp};
pub use richjson_core::{Error, ErrorKind, Index, Integer, Map, Result, Value, from_value, to_value, value};
pub use richjson_core::{chrono, cid, serde_bytes};
