//! Sample values and types that many conformance tests use. The comments list the encodings that the tests expect.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, Serializer};
use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::{ByteBuf, Cid, Link, Timestamp};

/// The bytes of a CID: version 1, the raw codec, the identity hash, a length of 5, and then the data 0 to 4 itself.
pub const CID_BYTES: [u8; 9] = [1, 0x55, 0, 5, 0, 1, 2, 3, 4];
/// A version 0 CID, whose digest is the SHA-256 hash of empty input.
pub const CID_V0: &str = "QmdfTbBqBPQ7VNxZEYEj14VmRuZBkqFbiwReogJgS1zR1n";

/// Returns the CID of [`CID_BYTES`], which is `bafkqabiaaebagba` in base32 and `uAVUABQABAgME` in base64url.
pub fn cid() -> Cid {
    Cid::try_from(&CID_BYTES[..]).unwrap()
}

pub fn cid_v0() -> Cid {
    CID_V0.parse().unwrap()
}

/// Returns a link whose digest is 65 zero bytes, which is one byte more than a `Cid` can hold.
pub fn long_link() -> Link {
    Link::try_from(&[&[1, 0x55, 0, 65][..], &[0; 65]].concat()[..]).unwrap()
}

/// Returns [`long_link`] in base32, including the prefix `b` that names the base.
pub fn long_link_base32() -> String {
    format!("bafkqaqia{}", "a".repeat(103))
}

/// Returns [`long_link`] in base64, without the one-letter prefix that names the base.
pub fn long_link_base64() -> String {
    format!("AVUAQQAA{}", "A".repeat(84))
}

/// Returns bytes whose encoding differs in each alphabet: `+/8` in base64, `-_8` in base64url and `7p7q` in base32.
pub fn bytes() -> ByteBuf {
    ByteBuf::from([0xfb, 0xff])
}

/// Returns the instant `2001-09-09T01:46:40Z`.
pub fn time() -> DateTime<Utc> {
    DateTime::from_timestamp(1_000_000_000, 0).unwrap()
}

pub fn timestamp() -> Timestamp {
    time().into()
}

pub fn map<V, const N: usize>(members: [(&str, V); N]) -> BTreeMap<String, V> {
    members.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// Wraps a value in a struct with the single field `v`, because a TJSON document must be an object.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Field<T> {
    pub v: T,
}

pub fn field<T>(v: T) -> Field<T> {
    Field { v }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Newtype<T>(pub T);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnitStruct;

/// An enum with a variant of each kind: unit, newtype, tuple and struct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Empty,
    Circle(f64),
    Label(String, u8),
    Square { side: u8 },
}

/// A map that passes its entries to the serializer in the given order, including duplicates. Keys may have any type.
pub struct Entries<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
