//! The code that the fuzz targets in `targets/` share.
//!
//! A target builds its input with the generators in `inputs`, and passes it to a function in [`checks`], which panics
//! if the libraries misbehave. The expected results come from `model`, a simple second implementation of the formats'
//! rules.

pub mod checks;
mod format;
mod inputs;
mod model;

pub use format::Format;
pub use inputs::{AnyValue, Node};
