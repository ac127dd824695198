//! Lists and maps, and all that makes a document valid whatever it is read into.
//!
//! A format's [`Rules`] say what the tokens mean. [`Elements`] and [`Members`] step from one value to the next, and
//! hand each to their caller as a [`ValueReader`].

mod context;
mod elements;
mod members;
mod names;
mod rules;
mod skip;
mod unique;
mod value;

pub use context::Context;
pub use elements::{Bookmark, Elements};
pub use members::{Member, Members};
pub use rules::{Kind, Rules};
pub use value::{PathStep, ValueReader, and_also};
