//! The CID that the MemoDB server gives a node.

use blake2::{Blake2b256, Digest};
use richjson_core::cid::multihash::Multihash;
use richjson_core::{Cid, Value};

use super::descendants;

/// The CID of a `node` that was read from MemoDB JSON.
pub(crate) fn node_cid(node: &Value) -> Cid {
    let is_unrestricted = |value: &Value| match value {
        Value::Float(float) => !float.is_finite(),
        Value::Integer(integer) => integer.as_i64().is_none(),
        _ => false,
    };
    let (codec, block) = match node {
        Value::Bytes(bytes) => (0x55, bytes.clone()),
        _ if descendants(node).any(|(value, _)| is_unrestricted(value)) => (0x0171, cbor(node)),
        _ => (0x71, cbor(node)),
    };
    let hash = if block.len() <= 34 {
        Multihash::wrap(0, &block)
    } else {
        Multihash::wrap(0xb220, &Blake2b256::digest(&block))
    };
    Cid::new_v1(codec, hash.expect("the digest fits"))
}

fn cbor(value: &Value) -> Vec<u8> {
    let string = |major, bytes: &[u8]| [&head(major, bytes.len() as u64), bytes].concat();
    match value {
        Value::Bool(boolean) => vec![0xf4 + u8::from(*boolean)],
        Value::Null => vec![0xf6],
        Value::Integer(integer) => match (integer.as_u64(), integer.as_i64()) {
            (Some(unsigned), _) => head(0, unsigned),
            (_, negative) => head(1, negative.expect("MemoDB's integers have 64 bits").unsigned_abs() - 1),
        },
        Value::Float(float) => {
            let bits = if float.is_nan() { 0x7ff8 << 48 } else { float.to_bits() };
            [&[0xfb][..], &bits.to_be_bytes()].concat()
        }
        Value::Bytes(bytes) => string(2, bytes),
        Value::String(text) => string(3, text.as_bytes()),
        Value::Link(link) => [head(6, 42), string(2, &[&[0], link.as_bytes()].concat())].concat(),
        Value::List(elements) => {
            head(4, elements.len() as u64).into_iter().chain(elements.iter().flat_map(cbor)).collect()
        }
        Value::Map(members) => {
            // A key's head grows with its length, so the entries' bytes sort shorter keys first.
            let mut entries: Vec<_> =
                members.iter().map(|(key, member)| [string(3, key.as_bytes()), cbor(member)].concat()).collect();
            entries.sort();
            [head(5, members.len() as u64), entries.concat()].concat()
        }
        Value::Timestamp(_) | Value::Set(_) => unreachable!("MemoDB JSON has neither"),
    }
}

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
