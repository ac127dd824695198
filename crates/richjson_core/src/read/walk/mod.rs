//! The second layer of the reader. It steps through lists and maps, and performs all checks of validity that do not
//! depend on the Rust type being deserialized.
//!
//! A format's [`Rules`] say what the tokens mean. A [`ListCursor`] or a [`MapCursor`] moves from one value to the next,
//! and passes each value to its caller as a [`ValueDeserializer`]. A value that the caller does not read is still
//! validated, by the code in `skip.rs`.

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
