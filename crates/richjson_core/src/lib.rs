#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod api;
mod error;
mod foreign;
mod io;
mod kernel;
mod limits;
mod marker;
mod order;
mod read;
mod text;
mod transcode;
mod value;
mod write;

pub use cid::Cid;
pub use serde_bytes::{ByteBuf, Bytes};
pub use {chrono, cid, serde_bytes};

pub use error::{Error, ErrorKind, Result};
pub use marker::{Base16, Base32, Link, Set, Timestamp, base16, base32, set, timestamp};
pub use value::{Index, Integer, Map, Value, from_value, to_value};

/// The internals that the three format crates are built on. **Unstable:** anything here may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use serde;

    pub use crate::api::TopLevelCompound;
    pub use crate::error::{Cause, ErrorExt, Quoted, is_invisible};
    pub use crate::limits::Limits;
    pub use crate::marker::{ENCODED_BASE64, ENCODED_BYTES, ENCODED_LINK, JSON_NUMBER, Marker, OuterError};
    pub use crate::order::{Bytewise, KeyOrder};
    pub use crate::transcode::{TranscodeTarget, Transcoder, transcode, transcode_validated};
    pub use crate::value::deserialize::{FirstValue, KeyText, ValueHooks, read_first_value};
    pub use crate::value::{read_key, with_key_text};
    pub use foldhash::quality::RandomState;

    /// Functions that recognize the types of other crates, such as `serde_json`, by `core::any::type_name`.
    pub mod foreign {
        pub use crate::foreign::*;
    }
    /// Code that reads a stream of documents, or input that arrives in chunks.
    pub mod io {
        pub use crate::io::*;
    }
    /// Low-level code: the byte buffer that serializers write to, and the SIMD code that scans and escapes strings.
    pub mod kernel {
        pub use crate::kernel::*;
    }
    /// The functions that the `value!` macro expands to.
    pub mod macros {
        pub use crate::value::macros::*;
    }
    /// The deserializer that all formats share.
    pub mod read {
        pub use crate::read::*;
    }
    /// The text encodings of binary data, CIDs, numbers and timestamps.
    pub mod text {
        pub use crate::text::*;
    }
    /// The serializer that all formats share.
    pub mod write {
        pub use crate::write::*;
    }
}
