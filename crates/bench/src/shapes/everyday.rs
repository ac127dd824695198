//! The everyday shapes: small messages, text, numbers and enums, as most programs have them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::items::{Items, items, word};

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

/// Returns 100 texts of 5 KB. Their words consist of `letters`, and each word is followed by one of `gaps`.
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

/// Returns a document of about 10 MB.
pub fn many_plain_texts() -> Items<String> {
    Items { items: (0..20).flat_map(|_| plain_texts().items).collect() }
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
    items(5000, log_line)
}

/// Returns a document of about 10 MB.
pub fn long_log() -> Items<LogLine> {
    items(64_000, log_line)
}

fn log_line(rng: &mut Rng) -> LogLine {
    LogLine {
        time: rng.u64(1 << 40..1 << 41),
        level: [Level::Debug, Level::Info, Level::Warning][rng.usize(..3)],
        target: word(rng, 4..20),
        message: (0..rng.u8(3..20)).map(|_| word(rng, 2..9)).collect::<Vec<_>>().join(" "),
        user: rng.bool().then(|| word(rng, 3..10)),
        elapsed: rng.bool().then(|| rng.u32(..5000)),
    }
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

/// Defines an enum of events and a function that generates them, once for each of serde's ways to tag an enum.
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
