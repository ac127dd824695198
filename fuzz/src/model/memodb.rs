//! A model of how the MemoDB server computes the CID of a value, which `serde_memodbjson::to_cid` must match.
//!
//! The server encodes the value as CBOR (RFC 8949), or keeps it raw if it is a byte string. The CID contains those
//! bytes themselves if they are short, and otherwise their BLAKE2b hash.

use blake2::{Blake2b256, Digest};
use richjson_core::cid::multihash::Multihash;
use richjson_core::{Cid, Value};

use super::descendants;

// The codes that a CID uses for its codec and its hash function.
const RAW: u64 = 0x55;
const DAG_CBOR: u64 = 0x71;
const DAG_CBOR_UNRESTRICTED: u64 = 0x0171;
const IDENTITY: u64 = 0;
const BLAKE2B_256: u64 = 0xb220;

/// The longest block that is stored in its CID instead of being hashed.
const MAX_INLINE_LEN: usize = 34;

/// Computes the CID of `node`, which must be a value that was read from MemoDB JSON.
pub(crate) fn node_cid(node: &Value) -> Cid {
    // A node that contains a non-finite float or an integer outside `i64` gets a different codec.
    let is_unrestricted = |value: &Value| match value {
        Value::Float(float) => !float.is_finite(),
        Value::Integer(integer) => integer.as_i64().is_none(),
        _ => false,
    };
    let (codec, block) = match node {
        Value::Bytes(bytes) => (RAW, bytes.clone()),
        _ if descendants(node).any(|(value, _)| is_unrestricted(value)) => (DAG_CBOR_UNRESTRICTED, cbor(node)),
        _ => (DAG_CBOR, cbor(node)),
    };
    let hash = if block.len() <= MAX_INLINE_LEN {
        Multihash::wrap(IDENTITY, &block)
    } else {
        Multihash::wrap(BLAKE2B_256, &Blake2b256::digest(&block))
    };
    Cid::new_v1(codec, hash.expect("the digest fits"))
}

/// Encodes `value` as CBOR. The numbers below are the major types, tags and initial bytes that RFC 8949 assigns.
fn cbor(value: &Value) -> Vec<u8> {
    let string = |major, bytes: &[u8]| [&head(major, bytes.len() as u64), bytes].concat();
    match value {
        Value::Bool(false) => vec![0xf4],
        Value::Bool(true) => vec![0xf5],
        Value::Null => vec![0xf6],
        Value::Integer(integer) => match (integer.as_u64(), integer.as_i64()) {
            (Some(unsigned), _) => head(0, unsigned),
            (_, negative) => head(1, negative.expect("MemoDB's integers have 64 bits").unsigned_abs() - 1),
        },
        Value::Float(float) => {
            // Every NaN is encoded as the positive quiet NaN without a payload.
            let bits = if float.is_nan() { 0x7ff8 << 48 } else { float.to_bits() };
            [&[0xfb][..], &bits.to_be_bytes()].concat()
        }
        Value::Bytes(bytes) => string(2, bytes),
        Value::String(text) => string(3, text.as_bytes()),
        // A link is tag 42 on a byte string, which holds a zero byte and then the CID.
        Value::Link(link) => [head(6, 42), string(2, &[&[0], link.as_bytes()].concat())].concat(),
        Value::List(elements) => {
            head(4, elements.len() as u64).into_iter().chain(elements.iter().flat_map(cbor)).collect()
        }
        Value::Map(members) => {
            // Keys must be sorted by length and then by bytes. An encoded key starts with its length, so sorting the
            // encoded entries produces that order.
            let mut entries: Vec<_> =
                members.iter().map(|(key, member)| [string(3, key.as_bytes()), cbor(member)].concat()).collect();
            entries.sort();
            [head(5, members.len() as u64), entries.concat()].concat()
        }
        Value::Timestamp(_) | Value::Set(_) => unreachable!("MemoDB JSON has neither"),
    }
}

/// Encodes the start of a CBOR item: the major type in the top three bits, then `number` in the shortest form.
fn head(major: u8, number: u64) -> Vec<u8> {
    let (minor, len) = match number {
        ..24 => (number as u8, 0),
        24..0x100 => (24, 1),
        0x100..0x1_0000 => (25, 2),
        0x1_0000..0x1_0000_0000 => (26, 4),
        _ => (27, 8),
    };
    [&[major << 5 | minor], &number.to_be_bytes()[8 - len..]].concat()
}
