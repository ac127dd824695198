//! From a value to text, in one buffer.
//!
//! [`Writer`] knows JSON's structure. A [`Format`] says how values are spelt; most need only an [`Encoding`] of
//! their scalars. [`ValueWriter`] joins the two into a `serde::Serializer`, and [`Context`] is the top of it all.

mod boilerplate;
mod compound;
mod document;
mod encoding;
mod format;
mod key;
mod list;
mod members;
mod object;
mod output;
mod pretty;
mod serde_json;
mod sort;
mod string;
mod trail;
mod value;
mod writer;

pub use compound::Top;
pub use document::{Context, into_string};
pub use encoding::{Encoding, write_bool};
pub use format::{Format, Null, Place, Sequence};
pub(crate) use key::KeyWriter;
pub use output::{Edit, Output, Position};
pub use pretty::{indent, strip_whitespace};
pub(crate) use serde_json::{is_json_number, write_json_number};
pub(crate) use string::display_failed;
pub use string::write_string;
pub use trail::{Checkpoint, Trail};
pub use value::ValueWriter;
pub use writer::Writer;
