//! Estimates how much memory it would take to read a document into a `Value` and write it again.
//!
//! When a file does not match its CID, `verify` re-encodes it to see whether only the encoding differs. That can need
//! over 200 times the file's size in memory, so `verify` first computes this estimate, by counting the file's tokens.

use ciborium_ll::{Decoder, Header};

use crate::format::FileFormat;

/// The estimated memory for each byte of input. A control character in a string is written as a six-byte escape, and
/// the buffers for a long string can take three times its written length. Small values can need up to 16 times their
/// written length, and the other `COST_PER_` constants cover that.
const COST_PER_BYTE: usize = 20;
/// The estimated memory for each value: twice the size of a `Value`, because a `Vec` that has just grown is half empty.
const COST_PER_VALUE: usize = 64;
/// The estimated extra memory for a string or byte string. It covers the smallest heap allocation, and the JSON object
/// in which bytes are written, such as `{"/":{"bytes":"…"}}`.
const COST_PER_STRING: usize = 96;
/// The estimated extra memory, in bytes, for each list in a document: the first allocation of its `Vec`.
const COST_PER_LIST: usize = 160;
/// The estimated extra memory, in bytes, for each map in a document: the first node of its `BTreeMap`.
const COST_PER_MAP: usize = 672;

/// Returns an upper estimate, in bytes, of the memory needed to convert `document`, which does not have to be valid.
pub fn estimate_conversion_memory(document: &[u8], format: FileFormat) -> usize {
    let token_cost = if format.is_text() { cost_of_json_tokens(document) } else { cost_of_cbor_tokens(document) };
    token_cost.saturating_add(document.len() * COST_PER_BYTE)
}

fn cost_of_cbor_tokens(mut rest: &[u8]) -> usize {
    let mut cost = 0usize;
    while let Ok(header) = Decoder::from(&mut rest).pull() {
        // Skip the contents of a string, which could otherwise be mistaken for more CBOR items.
        if let Header::Bytes(Some(len)) | Header::Text(Some(len)) = header {
            rest = rest.get(len..).unwrap_or_default();
        }
        cost = cost.saturating_add(match header {
            Header::Bytes(_) | Header::Text(_) => COST_PER_VALUE + COST_PER_STRING,
            Header::Array(_) => COST_PER_VALUE + COST_PER_LIST,
            Header::Map(_) => COST_PER_VALUE + COST_PER_MAP,
            _ => COST_PER_VALUE,
        });
    }
    cost
}

fn cost_of_json_tokens(text: &[u8]) -> usize {
    let mut cost = 0usize;
    let mut is_in_string = false;
    let mut bytes = text.iter();
    while let Some(&byte) = bytes.next() {
        if byte == b'"' {
            is_in_string = !is_in_string;
        } else if byte == b'\\' {
            // Skip the escaped character, so that `\"` does not end the string.
            bytes.next();
        }
        cost = cost.saturating_add(match (byte, is_in_string) {
            (b'"', true) => COST_PER_STRING,
            (b',', false) => COST_PER_VALUE,
            (b'[', false) => COST_PER_LIST,
            (b'{', false) => COST_PER_MAP,
            _ => 0,
        });
    }
    cost
}
