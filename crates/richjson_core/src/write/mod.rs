//! The serializer that all formats share. It turns a value into compact JSON text in a single buffer.
//!
//! A format crate implements [`Format`] to say where it differs from JSON, and calls [`to_compact_vec`]. That function
//! passes a [`ValueSerializer`] to the value's `Serialize` implementation. Text is appended in the order in which serde
//! delivers it, with no tree in between. If the text has to change, for example because a map's keys arrived unsorted,
//! the list or object edits its own text when it closes.
//!
//! Each file imports only from the files that are listed after it:
//!
//! | file | job |
//! |---|---|
//! | `document.rs` | the functions that write a whole document |
//! | `value.rs` | the `serde::Serializer` for a value |
//! | `list.rs`, `object.rs`, `variant.rs` | the serializers for values that serde delivers in several calls |
//! | `key.rs` | the `serde::Serializer` for a map's key |
//! | `format.rs` | the [`Format`] trait |
//! | `writer.rs` | the state of a document: its depth, its limits and its first error |
//! | `sort.rs`, `field_order.rs` | sorting an object's members |
//! | `trail.rs` | a compact log of positions, for a format that may edit the text there |
//! | `output.rs` | the text, and edits of its end |
//! | `pretty.rs` | indenting finished text |
//! | `macros.rs` | serde methods that `to_value` implements in the same way |

mod document;
mod field_order;
mod format;
mod key;
mod list;
mod macros;
mod object;
mod output;
mod pretty;
mod sort;
mod trail;
mod value;
mod variant;
mod writer;

pub use document::{into_string, to_compact_vec, with_compact_text};
pub use format::{
    CompoundSerializer, Format, ListHooks, NullKind, SequenceKind, ValuePlace, ValueSerializer, WriteContext,
};
pub(crate) use key::{MapKeySerializer, display_to_string};
pub(crate) use macros::{serialize_by_widening, serialize_elements};
pub use output::{OutputEdit, OutputPosition};
pub use pretty::{indent, indent_in_pieces};
pub use trail::{Trail, TrailCheckpoint};
