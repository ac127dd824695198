//! The crate's public functions and types for reading and writing, which `lib.rs` re-exports.
//!
//! They are named after their counterparts in `serde_json`. Each free function calls the method of the same name on the
//! default `Options`, and that method passes the format's rules to the shared core crate.

mod decoder;
mod deserializer;
mod read;
mod serializer;
#[cfg(feature = "std")]
mod stream;
#[cfg(feature = "std")]
mod stream_list;
mod write;

pub use decoder::Decoder;
pub use deserializer::{Deserializer, IntoIter};
#[cfg(feature = "std")]
pub use read::from_reader;
pub use read::{from_slice, from_str};
pub use serializer::Serializer;
#[cfg(feature = "std")]
pub use stream::{StreamDeserializer, stream};
#[cfg(feature = "std")]
pub use stream_list::{StreamList, stream_list};
pub use write::{to_string, to_string_pretty, to_vec, to_vec_pretty};
#[cfg(feature = "std")]
pub use write::{to_writer, to_writer_pretty};
