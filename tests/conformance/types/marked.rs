//! One type that stands for each marker in turn. A table that was generic over the marker would be compiled a
//! dozen times.

use std::cell::RefCell;
use std::collections::BTreeSet;

use serde::{Deserialize, Deserializer, Serialize};
use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::cid::CidGeneric;
use serde_dagjson::{Base16, Base32, ByteBuf, Cid, Link, Set, Timestamp, base16, base32, set, timestamp};

use crate::samples::{bytes, cid, long_link, long_link_base32, long_link_base64, time};

/// Writes and reads exactly as the marker in it does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Marked {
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
    /// Its variant decides which marker is read.
    static CURRENT: RefCell<Option<Marked>> = const { RefCell::new(None) };
}

impl<'de> Deserialize<'de> for Marked {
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

/// How the formats write a marked value.
pub struct Spelling {
    /// In DAG-JSON, MemoDB JSON and TJSON.
    pub texts: [String; 3],
    pub tag: &'static str,
}

pub fn for_each_marker(test: impl Fn(&Marked, &Spelling)) {
    let spelling = |texts: [&str; 3], tag| Spelling { texts: texts.map(str::to_owned), tag };
    let link = |base32: &str, base64: &str| {
        spelling(
            [&format!(r#"{{"/":"{base32}"}}"#), &format!(r#"{{"cid":"u{base64}"}}"#), &format!(r#""{base64}""#)],
            "d",
        )
    };
    let binary = |tjson, tag| spelling([r#"{"/":{"bytes":"+/8"}}"#, r#"{"base64":"+/8="}"#, tjson], tag);

    let (short, long) = (link("bafkqabiaaebagba", "AVUABQABAgME"), link(&long_link_base32(), &long_link_base64()));
    let (d, d16, d32) = (binary(r#""-_8""#, "d"), binary(r#""fbff""#, "d16"), binary(r#""7p7q""#, "d32"));
    let instant = spelling([r#""2001-09-09T01:46:40Z""#; 3], "t");
    let members = spelling(["[-1,2]", "[-1,2]", r#"["-1","2"]"#], "S<i>");

    for (marked, spelling) in [
        (Marked::Cid(cid()), &short),
        (Marked::WideCid(Box::new((&long_link()).try_into().unwrap())), &long),
        (Marked::Link(long_link()), &long),
        (Marked::ByteBuf(bytes()), &d),
        (Marked::Base16(Base16(bytes().into_vec())), &d16),
        (Marked::Base32(Base32([0xfb, 0xff])), &d32),
        (Marked::Timestamp(time().into()), &instant),
        (Marked::Set(Set([2, -1].into())), &members),
        (Marked::WithBytes(bytes().into_vec()), &d),
        (Marked::WithBase16([0xfb, 0xff]), &d16),
        (Marked::WithBase32(bytes().into_vec()), &d32),
        (Marked::WithTimestamp(time()), &instant),
        (Marked::WithTimestampOption(Some(time())), &instant),
        (Marked::WithSet(vec![-1, 2]), &members),
    ] {
        CURRENT.set(Some(marked.clone()));
        test(&marked, spelling);
    }
}
