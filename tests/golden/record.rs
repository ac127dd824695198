//! One derived type with every marker and every shape that a format treats specially.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::{Deserialize, Serialize};
use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::{Base16, Base32, ByteBuf, Cid, Link, Set, Timestamp, base16, base32, set, timestamp};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    wrappers: Wrappers,
    attributes: Attributes,
    absent: Option<u8>,
    unit: Unit,
    floats: (f32, f64),
    pair: (char, i8),
    shape: Shape,
    shapes: Vec<Shape>,
    by_number: HashMap<i16, bool>,
    flat: Flat,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Wrappers {
    cid: Cid,
    link: Link,
    bytes: ByteBuf,
    base16: Base16<Vec<u8>>,
    base32: Base32<Vec<u8>>,
    time: Timestamp,
    set: Set<BTreeSet<u8>>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Attributes {
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    #[serde(with = "base16")]
    base16: [u8; 2],
    #[serde(with = "base32")]
    base32: [u8; 2],
    #[serde(with = "timestamp")]
    time: DateTime<Utc>,
    #[serde(default, with = "timestamp::option")]
    until: Option<DateTime<Utc>>,
    #[serde(with = "set")]
    set: Vec<u8>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Unit;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Empty,
    Circle(u8),
    Line(i8, i8),
    Rectangle { width: u8, height: u8 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat {
    middle: bool,
    #[serde(flatten)]
    rest: BTreeMap<String, bool>,
}

pub fn record() -> Record {
    let cid: Cid = "bafkqabiaaebagba".parse().unwrap();
    let bytes = [0xfb, 0xff];
    let time = DateTime::from_timestamp(1_000_000_000, 0).unwrap();
    Record {
        wrappers: Wrappers {
            cid,
            link: cid.into(),
            bytes: ByteBuf::from(bytes),
            base16: Base16(bytes.into()),
            base32: Base32(bytes.into()),
            time: time.into(),
            set: Set([2, 1].into()),
        },
        attributes: Attributes {
            bytes: bytes.into(),
            base16: bytes,
            base32: bytes,
            time,
            until: DateTime::from_timestamp(1_000_000_000, 250_000_000),
            set: vec![2, 1],
        },
        absent: None,
        unit: Unit,
        floats: (0.1, 2.0),
        pair: ('é', -1),
        shape: Shape::Empty,
        shapes: vec![Shape::Empty, Shape::Circle(1), Shape::Line(-1, 1), Shape::Rectangle { width: 2, height: 3 }],
        by_number: [(-1, true), (9, false), (10, true)].into(),
        flat: Flat { middle: true, rest: [("after".into(), false), ("z".into(), false)].into() },
    }
}
