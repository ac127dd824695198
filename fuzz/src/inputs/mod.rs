//! Structured inputs, built from the fuzzer's bytes.

mod node;
mod scalars;
mod trickle;
mod value;

pub use node::Node;
pub(crate) use trickle::Trickle;
pub use value::AnyValue;
