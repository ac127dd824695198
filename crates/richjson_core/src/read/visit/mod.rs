//! The third layer of the reader, which implements serde's `Deserializer` trait. It decides which values each Rust type
//! accepts, and passes them to the type's visitor.
//!
//! Start with `deserializer.rs`, which maps each method of the trait to the code that implements it.
//!
//! Visitors are not trusted. Even if one stops early, reads past the end of a list or ignores an error, reading
//! continues at the right place in the text, and an invalid document is still rejected.

mod adjacent_tag;
mod deserializer;
pub mod extended;
mod hooks;
mod macros;
mod map;
mod map_key;
mod mismatch;
mod number;
mod scalar;
mod seq;
mod variant;

pub use hooks::DeserializeHooks;
pub(crate) use map_key::MapKeyDeserializer;
pub(crate) use mismatch::ASKED_FOR_BYTES;
pub use number::visit_number;
pub(crate) use number::{visit_f32, visit_f64, visit_i128, visit_integer, visit_u128};
pub(crate) use variant::UnitVariantVisitor;
