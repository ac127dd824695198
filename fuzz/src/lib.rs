//! What the fuzz targets feed to the formats, and what they assert about the outcome.

pub mod checks;
mod format;
mod inputs;
mod model;

pub use format::Format;
pub use inputs::{AnyValue, Node};
