//! Serde's side: what each Rust type accepts, and how it is offered to a visitor.
//!
//! [`deserializer`] has a line for each request. A visitor may stop early, go on too long or swallow errors, and
//! neither loses the lexer's place nor makes a bad document pass.

mod deserializer;
mod hooks;
mod key_types;
mod list;
mod map;
mod mismatch;
mod number_types;
pub mod rich;
mod scalar;
mod table;
mod tag_first;
mod variant;

pub use hooks::DeserializeHooks;
pub(crate) use key_types::MapKeyDeserializer;
pub(crate) use mismatch::ASKED_FOR_BYTES;
pub use number_types::visit_number;
pub(crate) use number_types::{visit_f32, visit_f64, visit_i128, visit_integer, visit_u128};
pub(crate) use variant::NoData;
