//! From text to a visitor, in one pass.
//!
//! [`Reader`] knows JSON. A format's [`Rules`] say what that JSON means. [`ValueReader`] joins the two into a
//! `serde::Deserializer`, and [`Document`] is the top of it all.

mod cursor;
mod diagnose;
mod document;
mod elements;
mod escapes;
mod extents;
mod key;
mod keys;
mod lookahead;
mod members;
mod names;
mod number;
mod numeric;
mod raw;
mod rules;
mod short_number;
mod steps;
mod string;
mod tag_first;
mod typed;
mod value;
mod variant;
mod window;
mod wrapper;

pub use cursor::Reader;
pub use document::{Document, Settings};
pub use elements::{Bookmark, Elements};
pub(crate) use key::KeyReader;
pub use key::tuple_index;
pub use keys::Span;
pub use lookahead::Lookahead;
pub use members::Members;
pub(crate) use number::{visit_f32, visit_f64, visit_i128, visit_integer, visit_number, visit_u128};
pub use raw::RawText;
pub use rules::{Kind, Rules};
pub use string::Text;
pub use value::{Context, ValueReader};
pub(crate) use variant::NoData;
#[cfg(feature = "std")]
pub(crate) use {cursor::whitespace_len, diagnose::STRAY_MARK};
