//! Lists of what services exchange: records, structs that are mostly absent, and enums without a tag.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::items::{items, word};
use super::shape::Shape;

pub fn shapes() -> [Shape; 4] {
    [
        Shape::list("100-byte records", || items(5000, account)),
        Shape::list("sparse structs", || items(5000, patch)),
        Shape::list("untagged", || items(5000, dependency)),
        Shape::list("JSON-RPC requests", || items(2000, request)),
    ]
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Account {
    id: u64,
    name: String,
    email: String,
    balance: f64,
    active: bool,
}

fn account(rng: &mut Rng) -> Account {
    Account {
        id: rng.u64(..10_000_000),
        name: word(rng, 8..20),
        email: format!("{}@example.org", word(rng, 6..16)),
        balance: f64::from(rng.u32(..1_000_000)) / 100.0,
        active: rng.bool(),
    }
}

/// A struct of optional fields, and a function that sets one in four of them.
macro_rules! patch {
    (|$rng:ident| $($field:ident: $type:ty = $value:expr,)*) => {
        #[derive(Serialize, Deserialize, PartialEq)]
        struct Patch {
            id: u32,
            $(#[serde(default, skip_serializing_if = "Option::is_none")] $field: Option<$type>,)*
        }

        fn patch($rng: &mut Rng) -> Patch {
            Patch { id: $rng.u32(..1_000_000), $($field: ($rng.u8(..4) == 0).then(|| $value),)* }
        }
    };
}

patch! { |rng|
    title: String = word(rng, 4..24),
    owner: String = word(rng, 3..10),
    state: String = word(rng, 4..8),
    priority: u32 = rng.u32(..5),
    due: u32 = rng.u32(1 << 30..),
    estimate: u32 = rng.u32(..500),
    parent: u32 = rng.u32(..1_000_000),
    milestone: String = word(rng, 4..12),
    locked: bool = rng.bool(),
    archived: bool = rng.bool(),
    votes: u32 = rng.u32(..1000),
    colour: String = word(rng, 3..8),
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(untagged)]
enum Dependency {
    Revision(u32),
    Version(String),
    Local { path: String },
    Remote { url: String, branch: String, optional: bool },
}

fn dependency(rng: &mut Rng) -> Dependency {
    match rng.u8(..4) {
        0 => Dependency::Revision(rng.u32(..100_000)),
        1 => Dependency::Version(format!("{}.{}", rng.u8(..4), rng.u8(..40))),
        2 => Dependency::Local { path: word(rng, 6..24) },
        _ => Dependency::Remote { url: word(rng, 16..40), branch: word(rng, 4..10), optional: rng.bool() },
    }
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Request {
    jsonrpc: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    id: Option<Id>,
    method: String,
    params: Params,
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(untagged)]
enum Id {
    Number(u64),
    Text(String),
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(untagged)]
enum Params {
    ByPosition(Vec<String>),
    ByName { uri: String, line: u32, character: u32 },
}

fn request(rng: &mut Rng) -> Request {
    let id = match rng.u8(..4) {
        0 => None,
        1 => Some(Id::Text(word(rng, 8..9))),
        _ => Some(Id::Number(rng.u64(..100_000))),
    };
    let params = if rng.bool() {
        Params::ByPosition((0..rng.u8(1..4)).map(|_| word(rng, 4..20)).collect())
    } else {
        Params::ByName { uri: word(rng, 12..40), line: rng.u32(..2000), character: rng.u32(..120) }
    };
    Request { jsonrpc: "2.0".into(), id, method: word(rng, 6..20), params }
}
