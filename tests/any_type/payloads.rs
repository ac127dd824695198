//! The payloads: the innermost types of the tests, with a few sample values of each.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ffi::CString;
use std::net::SocketAddr;
use std::ops::Bound;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use serde_dagjson::{Base16, Base32, ByteBuf, Cid, Embedded, JsonForm, Link, Set, Timestamp, Value};
use serde_json::json;

use crate::node::one_of;

macro_rules! payloads {
    ([$($wrapper:ident($wrapper_type:ty),)*] $($name:ident($type:ty) = $samples:expr;)*) => {
        one_of!(Payload, PayloadKind: $($wrapper($wrapper_type),)* $($name($type),)*);

        pub const PAYLOADS: &[PayloadKind] = &[$(PayloadKind::$name,)*];

        impl PayloadKind {
            pub fn samples(self) -> Vec<Payload> {
                match self {
                    $(Self::$name => $samples.map(Payload::$name).into(),)*
                    $(Self::$wrapper)|* => Vec::new(),
                }
            }
        }
    };
}

const CIDS: [&str; 2] = ["bafkqabiaaebagba", "bafyqaapw"];

payloads! {
    // The types in brackets can hold any data. Their samples are in `rewriting.rs`.
    [
        Any(Value),
        Embed(Embedded<Value>),
        Form(JsonForm<serde_json::Value>),
        DagRaw(serde_dagjson::OwnedRawValue),
        MemoRaw(serde_memodbjson::OwnedRawValue),
        TjsonRaw(serde_tjson::OwnedRawValue),
    ]
    Unit(()) = [()];
    UnitStruct(Nothing) = [Nothing];
    Bool(bool) = [true];
    Signed(i64) = [i64::MIN, 0];
    Unsigned(u64) = [u64::MAX, 0];
    Narrow(i128) = [-1, u64::MAX.into()];
    Wide(u128) = [u128::MAX];
    Float(f64) = [1.0, 1e20, -5e-324];
    Single(f32) = [0.1, f32::MAX];
    Char(char) = ['"', '😀'];
    Text(String) = ["", "$null", "a\n\"é\""].map(String::from);
    Optional(Option<u8>) = [None, Some(1)];
    Gaps(Vec<Option<u8>>) = [vec![], vec![None], vec![Some(1), None], vec![Some(1)]];
    Lists(Vec<Vec<i8>>) = [vec![], vec![vec![]], vec![vec![], vec![-1]]];
    NoElements([u8; 0]) = [[]];
    Tuple((u8, String, ())) = [(1, "a".into(), ())];
    Pairs(Vec<(i8, u64)>) = [vec![(1, 2)], vec![(-1, u64::MAX), (1, 2)]];
    NoFields(NoFields) = [NoFields {}];
    Defaults(Defaults) = [Defaults::default(), Defaults { timeout: Some(1), key: Some(vec![1]), note: Some(2) }];
    Names(HashMap<String, Option<u8>>) = [[].into(), [("$null".into(), None), ("$$".into(), Some(1))].into()];
    Slash(BTreeMap<char, u8>) = [[('/', 1), ('\\', 2)].into()];
    IntegerKeys(BTreeMap<i128, bool>) = [[(i128::MIN, true), (9, false), (10, true)].into()];
    BoolKeys(BTreeMap<bool, ()>) = [[(true, ())].into()];
    SomeKeys(BTreeMap<Option<String>, u8>) = [[(Some("a".into()), 1)].into()];
    VariantKeys(BTreeMap<Level, u8>) = [[(Level::Low, 1), (Level::Dollar, 2)].into()];
    FloatKeys(BTreeMap<Weight, u8>) = [[(Weight(1.0), 1), (Weight(1e21), 2)].into()];
    External(Shape) = shapes();
    Variants(Vec<Shape>) = [shapes().into()];
    Internal(Event) = [Event::Stop, Event::Move { by: None }, Event::Other(NoFields {}), Event::Idle(Nothing)];
    Adjacent(Message) = [Message::Ping, Message::Flags([(7, true)].into()), Message::Maybe(None), Message::Pair(1, ())];
    Untagged(Loose) = loose();
    Mixed(Vec<Loose>) = [loose().into()];
    Json(serde_json::Value) = [json!(null), json!([1, -2.5, "a", [], {}]), json!({"$": [[1], ["x"]], "n": null})];
    Outcome(Result<(), Option<u8>>) = [Ok(()), Err(None), Err(Some(1))];
    Bound(Bound<u8>) = [Bound::Unbounded, Bound::Included(1)];
    Time(SystemTime) = [SystemTime::UNIX_EPOCH + Duration::new(1, 200)];
    Address(SocketAddr) = ["[::1]:80".parse().unwrap()];
    CString(CString) = [c"Hi".into()];
    Bytes(ByteBuf) = [vec![], vec![0xfb, 0xff]].map(ByteBuf::from);
    Hash(Base16<[u8; 2]>) = [Base16([0xca, 0xfe])];
    Key(Base32<Vec<u8>>) = [Base32(vec![0x99, 0x21, 0xa4])];
    Cid(Cid) = CIDS.map(|text| text.parse().unwrap());
    Link(Option<Link>) = [None, CIDS[0].parse().ok()];
    Timestamp(Timestamp) = ["2016-12-31T23:59:60.500Z".parse().unwrap()];
    Set(Set<BTreeSet<Option<i8>>>) = [[].into(), [Some(1)].into(), [None, Some(1)].into()].map(Set);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Nothing;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NoFields {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Defaults {
    #[serde(default = "ninety")]
    timeout: Option<u32>,
    #[serde(with = "serde_bytes")]
    key: Option<Vec<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<u8>,
}

fn ninety() -> Option<u32> {
    Some(90)
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Level {
    Low,
    #[serde(rename = "$")]
    Dollar,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Weight(f64);

impl Eq for Weight {}

impl PartialOrd for Weight {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Weight {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.total_cmp(&other.0)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Empty,
    #[serde(rename = "$null")]
    Flag(bool),
    Void(()),
    Label(String, u8),
    Bare(),
    Box {
        width: f32,
    },
}

fn shapes() -> [Shape; 6] {
    use Shape::*;
    [Empty, Flag(true), Void(()), Label("a".into(), 1), Bare(), Box { width: 0.1 }]
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "event")]
pub enum Event {
    Stop,
    Move { by: Option<i8> },
    Other(NoFields),
    Idle(Nothing),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "variant", content = "body")]
pub enum Message {
    Ping,
    Flags(BTreeMap<u32, bool>),
    Maybe(Option<u8>),
    Pair(u8, ()),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Loose {
    Absent,
    Count(i64),
    Ratio(f64),
    Name(String),
    Pair(u8, String),
    Point { x: u8 },
}

fn loose() -> [Loose; 6] {
    use Loose::*;
    [Absent, Count(1), Ratio(1.0), Name("1".into()), Pair(1, "a".into()), Point { x: 1 }]
}
