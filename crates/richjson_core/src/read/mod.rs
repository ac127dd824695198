//! The reader, which deserializes JSON text in one pass, straight into serde's visitors. All three formats share it.
//!
//! It has four layers, and each uses only the layers before it:
//!
//! 1. `token/` reads JSON's tokens.
//! 2. `walk/` steps through lists and maps, and validates them. A format's [`Rules`] say what the tokens mean.
//! 3. `visit/` implements `serde::Deserializer`. A format's [`DeserializeHooks`] may override a few of its methods.
//! 4. `document.rs` starts and ends the reading of a whole text. `raw.rs` captures the text of a value for `RawValue`.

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
