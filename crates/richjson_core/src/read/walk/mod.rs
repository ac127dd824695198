//! The second layer of the reader: it steps through lists and maps, and checks everything that makes a document valid,
//! whichever Rust type the document is read into.
//!
//! A format's [`Rules`] say what the tokens mean. A [`ListCursor`] or a [`MapCursor`] moves from one value to the next,
//! and passes each value to its caller as a [`ValueDeserializer`]. `skip.rs` explains what happens to a value that the
//! caller does not read.

mod context;
mod duplicate_keys;
mod list_cursor;
mod map_cursor;
mod rules;
mod skip;
mod value;

pub use context::ReadContext;
pub use list_cursor::ListCursor;
pub use map_cursor::{MapCursor, MapEntry};
pub use rules::{Rules, ValueKind};
pub use value::{PathStep, ValueDeserializer, combine_results};
