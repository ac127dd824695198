//! Lists and maps, and all that makes a document valid whatever it is read into.
//!
//! A format's [`Rules`] say what the tokens mean. [`ListCursor`] and [`MapCursor`] step from one value to the next, and
//! hand each to their caller as a [`ValueDeserializer`].

mod context;
mod elements;
mod members;
mod names;
mod rules;
mod skip;
mod unique;
mod value;

pub use context::ReadContext;
pub use elements::{Bookmark, ListCursor};
pub use members::{MapCursor, Member};
pub use rules::{Kind, Rules};
pub use value::{PathStep, ValueDeserializer, combine_results};
