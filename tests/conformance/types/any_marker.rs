//! `AnyMarker`, one type that can stand for any marker type or marker attribute, for tests that try them all.
//!
//! A test that was generic over the marker would be compiled a dozen times. With `AnyMarker` it is compiled once, and
//! `for_each_marker` runs it once for each marker.

use std::cell::RefCell;
use std::collections::BTreeSet;

use serde::{Deserialize, Deserializer, Serialize};
use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::cid::CidGeneric;
use serde_dagjson::{Base16, Base32, ByteBuf, Cid, Link, Set, Timestamp, base16, base32, set, timestamp};

use crate::samples::{bytes, cid, long_link, long_link_base32, long_link_base64, time};

/// Serializes and deserializes exactly as the marker that it contains does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum AnyMarker {
    Cid(Cid),
    WideCid(Box<CidGeneric<128>>),
    Link(Link),
    ByteBuf(ByteBuf),
    Base16(Base16<Vec<u8>>),
    Base32(Base32<[u8; 2]>),
    Timestamp(Timestamp),
    Set(Set<BTreeSet<i8>>),
    WithBytes(#[serde(with = "serde_bytes")] Vec<u8>),
    WithBase16(#[serde(with = "base16")] [u8; 2]),
    WithBase32(#[serde(with = "base32")] Vec<u8>),
    WithTimestamp(#[serde(with = "timestamp")] DateTime<Utc>),
    WithTimestampOption(#[serde(with = "timestamp::option")] Option<DateTime<Utc>>),
    WithSet(#[serde(with = "set")] Vec<i8>),
}

thread_local! {
    /// The marker under test. `AnyMarker::deserialize` reads the same variant as this value has.
    static CURRENT: RefCell<Option<AnyMarker>> = const { RefCell::new(None) };
}

impl<'de> Deserialize<'de> for AnyMarker {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        CURRENT.with_borrow(|current| match current.as_ref().expect("only read within `for_each_marker`") {
            Self::Cid(_) => Deserialize::deserialize(input).map(Self::Cid),
            Self::WideCid(_) => Deserialize::deserialize(input).map(Self::WideCid),
            Self::Link(_) => Deserialize::deserialize(input).map(Self::Link),
            Self::ByteBuf(_) => Deserialize::deserialize(input).map(Self::ByteBuf),
            Self::Base16(_) => Deserialize::deserialize(input).map(Self::Base16),
            Self::Base32(_) => Deserialize::deserialize(input).map(Self::Base32),
            Self::Timestamp(_) => Deserialize::deserialize(input).map(Self::Timestamp),
            Self::Set(_) => Deserialize::deserialize(input).map(Self::Set),
            Self::WithBytes(_) => serde_bytes::deserialize(input).map(Self::WithBytes),
            Self::WithBase16(_) => base16::deserialize(input).map(Self::WithBase16),
            Self::WithBase32(_) => base32::deserialize(input).map(Self::WithBase32),
            Self::WithTimestamp(_) => timestamp::deserialize(input).map(Self::WithTimestamp),
            Self::WithTimestampOption(_) => timestamp::option::deserialize(input).map(Self::WithTimestampOption),
            Self::WithSet(_) => set::deserialize(input).map(Self::WithSet),
        })
    }
}

/// The text that the formats are expected to write for a marked value.
pub struct Encoding {
    /// The text in DAG-JSON, MemoDB JSON and TJSON, in that order.
    pub texts: [String; 3],
    /// The value's TJSON tag.
    pub tag: &'static str,
}

/// Calls `test` with a sample value of each marker, and with the text that is expected for that value.
pub fn for_each_marker(test: impl Fn(&AnyMarker, &Encoding)) {
    let encoding = |texts: [&str; 3], tag| Encoding { texts: texts.map(str::to_owned), tag };
    let link = |base32: &str, base64: &str| {
        encoding(
            [&format!(r#"{{"/":"{base32}"}}"#), &format!(r#"{{"cid":"u{base64}"}}"#), &format!(r#""{base64}""#)],
            "d",
        )
    };
    let binary = |tjson, tag| encoding([r#"{"/":{"bytes":"+/8"}}"#, r#"{"base64":"+/8="}"#, tjson], tag);

    let short = link("bafkqabiaaebagba", "AVUABQABAgME");
    let long = link(&long_link_base32(), &long_link_base64());
    let d = binary(r#""-_8""#, "d");
    let d16 = binary(r#""fbff""#, "d16");
    let d32 = binary(r#""7p7q""#, "d32");
    let instant = encoding([r#""2001-09-09T01:46:40Z""#; 3], "t");
    let members = encoding(["[-1,2]", "[-1,2]", r#"["-1","2"]"#], "S<i>");

    for (marked, encoding) in [
        (AnyMarker::Cid(cid()), &short),
        (AnyMarker::WideCid(Box::new((&long_link()).try_into().unwrap())), &long),
        (AnyMarker::Link(long_link()), &long),
        (AnyMarker::ByteBuf(bytes()), &d),
        (AnyMarker::Base16(Base16(bytes().into_vec())), &d16),
        (AnyMarker::Base32(Base32([0xfb, 0xff])), &d32),
        (AnyMarker::Timestamp(time().into()), &instant),
        (AnyMarker::Set(Set([2, -1].into())), &members),
        (AnyMarker::WithBytes(bytes().into_vec()), &d),
        (AnyMarker::WithBase16([0xfb, 0xff]), &d16),
        (AnyMarker::WithBase32(bytes().into_vec()), &d32),
        (AnyMarker::WithTimestamp(time()), &instant),
        (AnyMarker::WithTimestampOption(Some(time())), &instant),
        (AnyMarker::WithSet(vec![-1, 2]), &members),
    ] {
        CURRENT.set(Some(marked.clone()));
        test(&marked, encoding);
    }
}
