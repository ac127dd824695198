//! From a value to text, in one buffer.
//!
//! [`Writer`] holds the document. [`Fields`] and [`Entries`] put the members of structs and maps in order.
//! [`ValueWriter`] is the `serde::Serializer` of a format that needs only an [`Encoding`] of its scalars; a format
//! that needs more brings its own through [`Format`].

mod boilerplate;
mod compound;
mod display;
mod document;
mod entries;
mod fields;
mod key;
mod output;
mod pretty;
mod sort;
mod string;
mod value;
mod variant;
mod writer;
mod written_key;

pub use display::with_displayed;
pub use document::{Context, Format, into_string};
pub use entries::Entries;
pub use fields::Fields;
pub(crate) use key::KeyWriter;
pub use output::{Output, Rewrite};
pub use pretty::{indent, strip_whitespace};
pub(crate) use string::escape_of;
pub use string::{write_escaped, write_name, write_string};
pub use value::{Encoding, ValueWriter, write_bool};
pub use variant::{Payload, Variant};
pub use writer::Writer;
