//! The rules that DAG-CBOR adds to CBOR, for use by the reader and the writer.
//!
//! Every CBOR item starts with a *header* of one to nine bytes. It holds the item's type and a number, such as an
//! integer's value or a string's length.
//!
//! CBOR has many encodings for the same data, and DAG-CBOR allows only one of them. Each `Change` constant below
//! describes one way to break DAG-CBOR's rules, and what the reader does with such input under `--lossy`.

use crate::change::Change;

pub const NOT_MINIMAL: Change = Change::new("a number or length that is not minimally encoded", "is read as it is");
pub const INDEFINITE_LENGTH: Change = Change::new("an indefinite length", "is read as a definite one");
pub const UNSORTED_KEY: Change = Change::new("a key out of order", "is sorted");
pub const INTEGER_KEY: Change = Change::new("an integer as a key", "becomes a string");
pub const SHORT_FLOAT: Change = Change::new("a float of fewer than 64 bits", "is widened");
pub const SPECIAL_FLOAT: Change = Change::new("NaN, an infinity or -0.0", "is read as it is");
pub const UNDEFINED: Change = Change::new("`undefined`", "becomes null");

/// The violations of DAG-CBOR's rules that affect only how a document is encoded. Correcting them does not alter its
/// data.
pub const ENCODING_CHANGES: [Change; 4] = [NOT_MINIMAL, INDEFINITE_LENGTH, UNSORTED_KEY, SHORT_FLOAT];

/// The maximum length of the header that starts a CBOR item: one byte for the item's type, and eight for a number such
/// as its value or length.
pub const MAX_HEADER_LEN: usize = 9;
/// The number of the CBOR tag (a prefix that gives the next item a meaning) which marks a byte string as a link.
pub const LINK_TAG: u64 = 42;
/// DAG-CBOR stores a link as a byte string that consists of this byte followed by the binary CID.
pub const LINK_PREFIX: u8 = 0;

/// Returns a value that sorts map keys in DAG-CBOR's order: by length first, and then by their bytes.
pub fn sort_key(key: &str) -> (usize, &str) {
    (key.len(), key)
}

/// Returns the fewest bytes in which CBOR can encode an item's type together with `number`, such as the item's length.
/// A number below 24 shares one byte with the type, and a larger number needs 1, 2, 4 or 8 more bytes.
pub fn minimal_header_len(number: u64) -> usize {
    match number {
        0..24 => 1,
        24..0x100 => 2,
        0x100..0x1_0000 => 3,
        0x1_0000..0x1_0000_0000 => 5,
        _ => MAX_HEADER_LEN,
    }
}
