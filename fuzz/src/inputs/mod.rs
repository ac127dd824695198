//! Generators that turn the fuzzer's bytes into structured inputs: untyped values, derived types and short reads.

mod node;
mod scalars;
mod trickle;
mod value;

pub use node::Node;
pub(crate) use trickle::Trickle;
pub use value::AnyValue;
