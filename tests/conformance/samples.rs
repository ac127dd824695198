//! Values and types that many tests use.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, Serializer};
use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::{ByteBuf, Cid, Link, Timestamp};

/// A raw block of the bytes 0 to 4, inline.
pub const CID_BYTES: [u8; 9] = [1, 0x55, 0, 5, 0, 1, 2, 3, 4];
/// The SHA-256 hash of nothing.
pub const CID_V0: &str = "QmdfTbBqBPQ7VNxZEYEj14VmRuZBkqFbiwReogJgS1zR1n";

/// `bafkqabiaaebagba` in base32, `uAVUABQABAgME` in base64url.
pub fn cid() -> Cid {
    Cid::try_from(&CID_BYTES[..]).unwrap()
}

pub fn cid_v0() -> Cid {
    CID_V0.parse().unwrap()
}

/// A raw block of 65 zeros, inline: one byte more than a `Cid` holds.
pub fn long_link() -> Link {
    Link::try_from(&[&[1, 0x55, 0, 65][..], &[0; 65]].concat()[..]).unwrap()
}

pub fn long_link_base32() -> String {
    format!("bafkqaqia{}", "a".repeat(103))
}

/// Without the multibase prefix.
pub fn long_link_base64() -> String {
    format!("AVUAQQAA{}", "A".repeat(84))
}

/// Tells the alphabets apart: `+/8` in base64, `-_8` in base64url, `7p7q` in base32.
pub fn bytes() -> ByteBuf {
    ByteBuf::from([0xfb, 0xff])
}

/// `2001-09-09T01:46:40Z`.
pub fn time() -> DateTime<Utc> {
    DateTime::from_timestamp(1_000_000_000, 0).unwrap()
}

pub fn timestamp() -> Timestamp {
    time().into()
}

pub fn map<V, const N: usize>(members: [(&str, V); N]) -> BTreeMap<String, V> {
    members.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// Puts a value where TJSON can hold it: in an object, under the name `v`.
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Empty,
    Circle(f64),
    Label(String, u8),
    Square { side: u8 },
}

/// A map that keeps its entries' order and repeats, and takes any key.
pub struct Entries<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
