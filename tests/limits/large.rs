//! Checks that very large maps, sets and streams are handled in bounded memory and without quadratic time.
//!
//! `capped` fails a test that allocates more than a given number of bytes, and `with_timeout_and_small_stack` fails one
//! that does not finish. The largest sizes are ignored by default, because they are slow in a debug build.

use std::io::{self, Read};

use richjson_core::{ErrorKind, Set};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::codec::Format;
use crate::guard::with_timeout_and_small_stack;
use crate::meter::{KIB, MIB, capped, write_within_memory_bound};
use crate::sources::{Document, Endless, Keys, scattered};

/// The memory that the check for duplicates may use for each key or set member, in addition to its text.
const BYTES_FOR_UNIQUENESS: usize = 160;

/// Checks that a map with these distinct keys is read and written in bounded memory. Then repeats one key at the end,
/// and checks that reading and writing both detect the duplicate.
pub fn check_unsorted_map(mut keys: Keys) {
    let mut sorted = Keys(keys.0.clone());
    sorted.0.sort();
    for format in Format::CURRENT {
        let codec = format.codec();
        let text = keys.unsorted_text(format);
        capped(2 * text.len() + keys.0.len() * BYTES_FOR_UNIQUENESS, || codec.read::<IgnoredAny>(&text)).unwrap();
        // MemoDB JSON sorts by length first, but all keys have the same length, so every format sorts them alike.
        assert!(write_within_memory_bound(format, || codec.write(&keys).unwrap()) == sorted.unsorted_text(format));
    }
    keys.0.push(keys.0[keys.0.len() / 2].clone());
    let codec = Format::Dag.codec();
    assert_eq!(codec.read::<IgnoredAny>(&keys.unsorted_text(Format::Dag)).unwrap_err().kind(), ErrorKind::DuplicateKey);
    assert_eq!(codec.write(&keys).unwrap_err().kind(), ErrorKind::DuplicateKey);
}

fn unsorted_keys(count: usize) -> Keys {
    Keys(scattered(count).map(|number| format!("{number:07}")).collect())
}

#[test]
fn a_map_of_many_unsorted_keys_needs_bounded_memory() {
    with_timeout_and_small_stack(|| check_unsorted_map(unsorted_keys(150_000)));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_map_of_a_million_unsorted_keys_needs_bounded_memory() {
    with_timeout_and_small_stack(|| check_unsorted_map(unsorted_keys(1_000_000)));
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    y: usize,
    x: usize,
}

/// Checks that a TJSON set of `count` objects round-trips in bounded memory, and that a duplicate at its end is
/// detected.
fn check_set_of_objects(count: usize) {
    let points = scattered(count).map(|number| Point { y: number / 1000, x: number % 1000 });
    let mut set = Document { v: points.collect::<Set<Vec<_>>>() };
    let cap = count * 2 * BYTES_FOR_UNIQUENESS;
    let text = capped(cap, || serde_tjson::to_string(&set)).unwrap();
    assert!(capped(cap, || serde_tjson::from_str::<Document<Set<Vec<Point>>>>(&text)).unwrap() == set);

    set.v.push(Point { y: 0, x: 0 });
    let repeated = text.replace("]}", r#",{"x:i":"0","y:u":"0"}]}"#);
    for error in [serde_tjson::to_vec(&set).unwrap_err(), serde_tjson::from_str::<IgnoredAny>(&repeated).unwrap_err()] {
        assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateMember, &*format!("v[{count}]")));
    }
}

#[test]
fn a_set_of_many_objects_needs_bounded_memory() {
    with_timeout_and_small_stack(|| check_set_of_objects(50_000));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_set_of_a_million_objects_needs_bounded_memory() {
    with_timeout_and_small_stack(|| check_set_of_objects(1_000_000));
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    message: String,
    points: Set<Vec<Point>>,
}

/// Checks that streaming `len` bytes of JSON Lines needs at most 256 KiB of memory, in each format.
fn check_long_stream(len: usize) {
    let line = Line { message: "a line of the log\n".repeat(50), points: Set(vec![Point { y: 1, x: 2 }]) };
    for codec in Format::CURRENT.map(Format::codec) {
        let text = codec.write(&line).unwrap() + "\n";
        let count = len.div_ceil(text.len());
        let mut reader = Endless::new(&text).take((count * text.len()) as u64);
        let read = capped(256 * KIB, || {
            codec.stream::<Line>(&mut reader).filter(|read| *read.as_ref().unwrap() == line).count()
        });
        assert_eq!(read, count);
    }
}

#[test]
fn a_long_stream_needs_little_memory() {
    with_timeout_and_small_stack(|| check_long_stream(4 * MIB));
}

#[test]
#[ignore = "streams a gibibyte in each format"]
fn a_gibibyte_of_lines_needs_little_memory() {
    with_timeout_and_small_stack(|| check_long_stream(1024 * MIB));
}

/// A reader that returns one byte per call.
struct OneByteReader<'a>(&'a [u8]);

impl Read for OneByteReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

#[test]
fn a_long_document_that_arrives_byte_by_byte_is_not_rescanned_for_each_byte() {
    with_timeout_and_small_stack(|| {
        let codec = Format::Dag.codec();
        for text in [format!("\"{}\"", "x".repeat(MIB)), format!("0.{}", "1".repeat(MIB)), " ".repeat(MIB) + "[]"] {
            capped(3 * MIB, || codec.read_from::<IgnoredAny>(&mut OneByteReader(text.as_bytes()))).unwrap();
            capped(3 * MIB, || codec.stream::<IgnoredAny>(&mut OneByteReader(text.as_bytes())).next())
                .unwrap()
                .unwrap();
        }
    });
}
