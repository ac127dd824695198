//! Data on both sides of each size at which the libraries change their method.

mod duplicate_keys;
mod field_orders;
mod indenting;
mod lengths;
mod long_values;
mod node_heads;
mod set_members;
mod sorting;

pub use long_values::deep_documents;

use crate::codec::Format;
use crate::model::{Data, ReadBack};
use crate::reference::assert_agrees;

/// Fails the test unless each format writes `data` as the reference does, and reads it back.
#[track_caller]
fn assert_exact(data: &Data) {
    for format in Format::CURRENT {
        assert!(assert_agrees(format, data), "{format:?} cannot hold the data");
        let codec = format.codec();
        let text = codec.write(data).unwrap();
        codec.canonical().unwrap_or(codec).read_seed(text.as_bytes(), ReadBack(data)).unwrap();
    }
}
