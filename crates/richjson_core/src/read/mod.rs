//! From text to a visitor, in one pass. Each layer uses only those before it:
//!
//! 1. [`token`] knows JSON's tokens.
//! 2. [`walk`] goes through lists and maps with their checks, by a format's [`Rules`].
//! 3. [`visit`] answers serde's requests, some of them by a format's [`DeserializeHooks`].
//! 4. [`document`] is the top of a text, and [`raw`] keeps a value's text for later.

mod document;
mod raw;
mod token;
mod visit;
mod walk;

pub use document::{Document, Settings};
pub use raw::RawText;
pub use token::*;
pub use visit::*;
pub use walk::*;
