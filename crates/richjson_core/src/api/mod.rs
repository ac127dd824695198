//! Macros that generate the serde trait implementations for each format crate's public `Serializer`, `Deserializer`
//! and `RawValue`.
//!
//! Those types are defined in the format crates, so that users find them there. Their trait methods do nothing but
//! forward to the core's reader and writer, and are the same in all three formats, so they are written once here.

mod deserializer;
mod raw;
mod serializer;

pub use serializer::TopLevelCompound;
