//! How much memory it could take to build a document's values and write them again, found without building any.

use ciborium_ll::{Decoder, Header};

use crate::format::Format;

/// A byte may be written as an escape of six, and the writer may hold three times its text.
const BYTE: usize = 20;
/// A value's place in a list that has just doubled.
const VALUE: usize = 64;
/// The smallest block of the heap, and the wrapper that bytes are written in.
const STRING: usize = 96;
/// The room that a list starts with.
const LIST: usize = 160;
/// A node of a B-tree.
const MAP: usize = 672;

/// An upper estimate in bytes. It holds for an invalid document too, whose values are built up to its fault.
pub fn cost_of_values(document: &[u8], format: Format) -> usize {
    let of_tokens = if format == Format::DagCbor { cost_in_cbor(document) } else { cost_in_text(document) };
    of_tokens.saturating_add(document.len() * BYTE)
}

fn cost_in_cbor(mut rest: &[u8]) -> usize {
    let mut cost = 0usize;
    while let Ok(head) = Decoder::from(&mut rest).pull() {
        if let Header::Bytes(Some(len)) | Header::Text(Some(len)) = head {
            rest = rest.get(len..).unwrap_or_default();
        }
        cost = cost.saturating_add(match head {
            Header::Bytes(_) | Header::Text(_) => VALUE + STRING,
            Header::Array(_) => VALUE + LIST,
            Header::Map(_) => VALUE + MAP,
            _ => VALUE,
        });
    }
    cost
}

fn cost_in_text(text: &[u8]) -> usize {
    let (mut bytes, mut is_in_string, mut cost) = (text.iter(), false, 0usize);
    while let Some(byte) = bytes.next() {
        is_in_string ^= *byte == b'"';
        if *byte == b'\\' {
            bytes.next();
        }
        cost = cost.saturating_add(match (byte, is_in_string) {
            (b'"', true) => STRING,
            (b',', false) => VALUE,
            (b'[', false) => LIST,
            (b'{', false) => MAP,
            _ => 0,
        });
    }
    cost
}
