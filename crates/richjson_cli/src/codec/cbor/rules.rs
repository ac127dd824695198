//! The rules that DAG-CBOR adds to CBOR, for use by the reader and the writer.
//!
//! Every CBOR item starts with a *header* of one to nine bytes, which holds the item's type and a number: the value of
//! an integer, the length of a string, list or map, or a tag. CBOR has many encodings for the same data, and DAG-CBOR
//! allows only one of them. Each `Change` below describes a departure from DAG-CBOR that `--lossy` accepts.

use crate::change::Change;

pub const NOT_MINIMAL: Change = Change::new("a number or length that is not minimally encoded", "is read as it is");
pub const INDEFINITE_LENGTH: Change = Change::new("an indefinite length", "is read as a definite one");
pub const UNSORTED_KEY: Change = Change::new("a key out of order", "is sorted");
pub const INTEGER_KEY: Change = Change::new("an integer as a key", "becomes a string");
pub const SHORT_FLOAT: Change = Change::new("a float of fewer than 64 bits", "is widened");
pub const SPECIAL_FLOAT: Change = Change::new("NaN, an infinity or -0.0", "is read as it is");
pub const UNDEFINED: Change = Change::new("`undefined`", "becomes null");

/// The departures from DAG-CBOR that affect only the encoding of a document, and not its data.
pub const ENCODING_CHANGES: [Change; 4] = [NOT_MINIMAL, INDEFINITE_LENGTH, UNSORTED_KEY, SHORT_FLOAT];

/// The length of the longest CBOR header: one byte for the type, and eight for the number.
pub const MAX_HEADER_LEN: usize = 9;
/// The CBOR tag that marks the following byte string as a link.
pub const LINK_TAG: u64 = 42;
/// The first byte of a link's byte string. The binary CID follows it.
pub const LINK_PREFIX: u8 = 0;

/// Returns a value by which map keys sort in DAG-CBOR's order: shorter keys first, and equal lengths by their bytes.
pub fn sort_key(key: &str) -> (usize, &str) {
    (key.len(), key)
}

/// Returns the length of the shortest CBOR header that holds `number`. A number below 24 is part of the header's first
/// byte, and a larger number follows that byte in 1, 2, 4 or 8 more bytes.
pub fn minimal_header_len(number: u64) -> usize {
    match number {
        0..24 => 1,
        24..0x100 => 2,
        0x100..0x1_0000 => 3,
        0x1_0000..0x1_0000_0000 => 5,
        _ => MAX_HEADER_LEN,
    }
}
