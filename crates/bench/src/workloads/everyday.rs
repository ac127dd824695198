//! Seeded data of the kinds that most programs have: small messages, text, numbers and enums.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Range, RangeInclusive};

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// A list as a struct's only field, since a TJSON document is an object.
#[derive(Serialize, Deserialize, PartialEq)]
pub struct Items<T> {
    items: Vec<T>,
}

fn items<T>(len: usize, mut make: impl FnMut(&mut Rng) -> T) -> Items<T> {
    let rng = &mut Rng::with_seed(len as u64);
    Items { items: (0..len).map(|_| make(rng)).collect() }
}

fn word(rng: &mut Rng, len: Range<usize>) -> String {
    (0..rng.usize(len)).map(|_| rng.lowercase()).collect()
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Message {
    id: u64,
    name: String,
    active: bool,
}

pub fn message() -> Message {
    Message { id: 48_213, name: "alice".into(), active: true }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Request {
    version: String,
    method: String,
    params: Params,
    id: u32,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Params {
    path: String,
    offset: u64,
    limit: u16,
    fields: Vec<String>,
    cursor: Option<String>,
}

pub fn request() -> Request {
    let fields = ["name", "size", "modified"].map(String::from).into();
    let params = Params { path: "/projects/notes/drafts".into(), offset: 1200, limit: 50, fields, cursor: None };
    Request { version: "2.0".into(), method: "files.list".into(), params, id: 7 }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Flattened {
    id: u64,
    name: String,
    #[serde(flatten)]
    audit: Audit,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Audit {
    created: u64,
    author: String,
    deleted: bool,
}

pub fn flattened() -> Items<Flattened> {
    items(10_000, |rng| Flattened {
        id: rng.u64(..1_000_000),
        name: word(rng, 4..16),
        audit: Audit { created: rng.u64(1 << 30..1 << 31), author: word(rng, 3..10), deleted: rng.u8(..10) == 0 },
    })
}

/// Texts of 5 KB, whose words have `letters` and are parted by one of `gaps`.
fn texts(letters: RangeInclusive<char>, gaps: &[&str]) -> Items<String> {
    items(100, |rng| {
        let mut text = String::new();
        while text.len() < 5000 {
            text.extend((0..rng.u8(2..10)).map(|_| rng.char(letters.clone())));
            text.push_str(gaps[rng.usize(..gaps.len())]);
        }
        text
    })
}

pub fn plain_texts() -> Items<String> {
    texts('a'..='z', &[" ", " ", " ", ", ", ". "])
}

pub fn escaped_texts() -> Items<String> {
    texts('a'..='z', &[" ", " ", " ", " ", " ", " ", " \"", "\t", "\n"])
}

pub fn cyrillic_texts() -> Items<String> {
    texts('а'..='я', &[" ", " ", " ", ", ", ". "])
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct LogLine {
    time: u64,
    level: Level,
    target: String,
    message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    user: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    elapsed: Option<u32>,
}

#[derive(Clone, Copy, Serialize, Deserialize, PartialEq)]
enum Level {
    Debug,
    Info,
    Warning,
}

pub fn log_lines() -> Items<LogLine> {
    items(5000, |rng| LogLine {
        time: rng.u64(1 << 40..1 << 41),
        level: [Level::Debug, Level::Info, Level::Warning][rng.usize(..3)],
        target: word(rng, 4..20),
        message: (0..rng.u8(3..20)).map(|_| word(rng, 2..9)).collect::<Vec<_>>().join(" "),
        user: rng.bool().then(|| word(rng, 3..10)),
        elapsed: rng.bool().then(|| rng.u32(..5000)),
    })
}

pub fn words() -> Items<String> {
    items(50_000, |rng| word(rng, 1..24))
}

pub fn integers() -> Items<i64> {
    items(50_000, |rng| rng.i64(..) >> rng.u8(..64))
}

pub fn prices() -> Items<f64> {
    items(50_000, |rng| f64::from(rng.u32(..1_000_000) >> rng.u8(..12)) / 100.0)
}

pub fn sorted_map() -> BTreeMap<String, u32> {
    let rng = &mut Rng::with_seed(6);
    (0..20_000).map(|index| (format!("{}-{index}", word(rng, 3..10)), rng.u32(..100_000))).collect()
}

pub fn small_maps<M: From<HashMap<String, u32>>>() -> Items<M> {
    items(2000, |rng| (0..8).map(|_| (word(rng, 4..12), rng.u32(..1000))).collect::<HashMap<_, _>>().into())
}

/// The same events under each of serde's ways to tag an enum.
macro_rules! events {
    ($($function:ident: $(#[$tagging:meta])? $name:ident;)*) => {$(
        #[derive(Serialize, Deserialize, PartialEq)]
        $(#[$tagging])?
        pub enum $name {
            Click { x: i32, y: i32, button: u8 },
            Key { code: String, shift: bool },
            Scroll { delta: i32 },
            Close,
        }

        pub fn $function() -> Items<$name> {
            items(10_000, |rng| match rng.u8(..8) {
                0..3 => $name::Click { x: rng.i32(0..1920), y: rng.i32(0..1080), button: rng.u8(..3) },
                3..5 => $name::Key { code: word(rng, 1..9), shift: rng.bool() },
                5..7 => $name::Scroll { delta: rng.i32(-500..500) },
                _ => $name::Close,
            })
        }
    )*};
}

events! {
    externally_tagged: External;
    internally_tagged: #[serde(tag = "type")] Internal;
    adjacently_tagged: #[serde(tag = "type", content = "data")] Adjacent;
}
