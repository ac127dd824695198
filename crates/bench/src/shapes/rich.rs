//! Shapes with the types that plain JSON lacks: links, bytes, timestamps and sets.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde::{Deserialize, Serialize};
use serde_dagjson::chrono::DateTime;
use serde_dagjson::cid::multihash::Multihash;
use serde_dagjson::{ByteBuf, Cid, Set, Timestamp};

/// The multicodec codes of raw bytes and of SHA-256.
const RAW: u64 = 0x55;
const SHA2_256: u64 = 0x12;

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Directory {
    pub entries: Vec<Entry>,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Entry {
    name: String,
    size: u64,
    hash: Cid,
}

pub fn directory() -> Directory {
    let rng = &mut Rng::with_seed(1);
    let mut entry =
        || Entry { name: word(rng, 6..20) + ".txt", size: rng.u64(..1 << 30) >> rng.u8(..24), hash: cid(rng) };
    Directory { entries: (0..10_000).map(|_| entry()).collect() }
}

/// Returns the directory with CIDs of version 0, which are encoded in base58.
pub fn cid_v0_directory() -> Directory {
    let mut directory = directory();
    for Entry { hash, .. } in &mut directory.entries {
        *hash = Cid::new_v0(*hash.hash()).expect("the hash is SHA-256");
    }
    directory
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Chunks {
    pub chunks: Vec<ByteBuf>,
}

pub fn chunks() -> Chunks {
    let rng = &mut Rng::with_seed(2);
    Chunks { chunks: (0..48).map(|_| bytes(rng, 16 * 1024)).collect() }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Token {
    issuer: String,
    audience: String,
    expires: u64,
    proofs: Vec<Cid>,
    signature: ByteBuf,
}

pub fn token() -> Token {
    let rng = &mut Rng::with_seed(3);
    let issuer = format!("did:key:{}", word(rng, 32..33));
    let audience = format!("did:key:{}", word(rng, 32..33));
    Token { issuer, audience, expires: 1_800_000_000, proofs: vec![cid(rng), cid(rng)], signature: bytes(rng, 64) }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Journal {
    events: Vec<Event>,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Event {
    id: u64,
    time: Timestamp,
    tags: Set<BTreeSet<String>>,
}

pub fn journal() -> Journal {
    let rng = &mut Rng::with_seed(5);
    let event = |id| Event {
        id,
        time: DateTime::from_timestamp_nanos(rng.i64(0..1 << 41) * 1_000_000).into(),
        tags: (0..rng.u8(1..8)).map(|_| word(rng, 3..10)).collect(),
    };
    Journal { events: (0..10_000).map(event).collect() }
}

fn word(rng: &mut Rng, len: std::ops::Range<usize>) -> String {
    (0..rng.usize(len)).map(|_| rng.alphanumeric()).collect()
}

fn bytes(rng: &mut Rng, len: usize) -> ByteBuf {
    ByteBuf::from((0..len).map(|_| rng.u8(..)).collect::<Vec<_>>())
}

fn cid(rng: &mut Rng) -> Cid {
    Cid::new_v1(RAW, Multihash::wrap(SHA2_256, &bytes(rng, 32)).expect("32 bytes fit"))
}
