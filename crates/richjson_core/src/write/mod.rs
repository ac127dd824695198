//! From a value to text, in one buffer.
//!
//! [`Writer`] knows JSON's structure. A [`Format`] says where it differs from JSON. [`ValueSerializer`] joins the two
//! into a `serde::Serializer`, and [`WriteContext`] is the top of it all.

mod boilerplate;
mod document;
mod format;
mod key;
mod list;
mod member;
mod object;
mod orders;
mod output;
mod pretty;
mod sort;
mod stack;
mod string;
mod trail;
mod value;
mod variant;
mod work;
mod writer;

pub(crate) use boilerplate::{serialize_by_widening, serialize_elements};
pub use document::{compact, into_string, with_compact};
pub use format::{Compound, Format, Null, Place, Sequence, ValueSerializer, WriteContext};
pub(crate) use key::MapKeySerializer;
pub use output::{Edit, Output, Position};
pub use pretty::{indent, indent_in_pieces};
pub(crate) use string::displayed;
pub use trail::{Checkpoint, Trail};
pub use writer::Writer;
