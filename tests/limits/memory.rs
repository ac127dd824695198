//! The promises about memory: borrowed reading, the writer's peak, and growth in step with the input.

use std::collections::BTreeMap;
use std::fmt;

use richjson_core::chrono::DateTime;
use richjson_core::{ByteBuf, Cid, Set, Timestamp, Value, to_value};
use serde::de::{Deserializer, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};

use crate::codec::Format;
use crate::guard::guarded;
use crate::meter::{lean_writing, measure};
use crate::sources::{Document, Keys, scattered};

/// A struct that owns nothing on the heap, with its fields out of order.
#[derive(Clone, Serialize, Deserialize)]
struct Entry<'a> {
    size: u64,
    name: &'a str,
    hash: Cid,
    modified: Timestamp,
    #[serde(with = "serde_bytes")]
    key: [u8; 4],
    kind: Kind<'a>,
    place: (f64, i8),
    flags: Set<[u8; 2]>,
    owner: Option<&'a str>,
}

#[derive(Clone, Serialize, Deserialize)]
enum Kind<'a> {
    File,
    Alias { target: &'a str },
}

fn entries(count: usize) -> Document<Vec<Entry<'static>>> {
    let entry = |number: usize| Entry {
        size: number as u64,
        name: "notes.txt",
        hash: "bafkqabiaaebagba".parse().unwrap(),
        modified: DateTime::UNIX_EPOCH.into(),
        key: [1, 2, 3, 4],
        kind: if number.is_multiple_of(2) { Kind::File } else { Kind::Alias { target: "readme" } },
        place: (0.5, -1),
        flags: Set([1, 2]),
        owner: number.is_multiple_of(3).then_some("root"),
    };
    Document { v: (0..count).map(entry).collect() }
}

/// The number of entries in a list, each of which is read and then dropped.
struct Count(usize);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(0))
    }
}

impl<'de> Visitor<'de> for Count {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of entries")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while entries.next_element::<Entry<'de>>()?.is_some() {
            self.0 += 1;
        }
        Ok(self)
    }
}

#[test]
fn reading_borrowed_structs_allocates_nothing_for_each() {
    guarded(|| {
        for codec in Format::CURRENT.map(Format::codec) {
            for reading in [codec].into_iter().chain(codec.canonical()) {
                let allocations = |count| {
                    let text = codec.write(&entries(count)).unwrap();
                    let (read, typed) = measure(|| reading.read::<Document<Count>>(&text).unwrap());
                    assert_eq!(read.v.0, count);
                    (typed.allocations, measure(|| reading.read::<IgnoredAny>(&text).unwrap()).1.allocations)
                };
                assert_eq!(allocations(1000), allocations(10), "{reading:?}");
            }
        }
    });
}

/// Fails unless writing each of `make`'s values, over a range of sizes, holds at most three times the output.
///
/// The sizes are close enough together that some fall just after the buffer has grown.
#[track_caller]
fn assert_lean_writing<T: Serialize>(smallest: usize, make: impl Fn(usize) -> T) {
    for size in (0..6).map(|step| smallest + smallest * step / 6) {
        let value = make(size);
        for format in Format::CURRENT {
            lean_writing(format, || format.codec().write(&value).unwrap());
        }
    }
}

#[test]
fn writing_structs_peaks_below_three_times_the_output() {
    guarded(|| {
        assert_lean_writing(500, entries);
        let values = |count| to_value(entries(count).v.iter().map(|entry| entry.name).collect::<Vec<_>>()).unwrap();
        assert_lean_writing(10_000, |count| Document { v: values(count) });
    });
}

#[test]
fn a_short_document_does_not_keep_the_writers_spare_room() {
    for format in Format::CURRENT {
        let text = format.codec().write(&Document { v: 1 }).unwrap();
        assert!(text.capacity() <= 4 * text.len(), "{format:?} kept {} bytes for {text}", text.capacity());
    }
}

#[derive(Serialize)]
struct Unsorted<T> {
    z: T,
    m: T,
    a: T,
}

#[test]
fn reordering_long_fields_peaks_below_three_times_the_output() {
    guarded(|| {
        let bytes = |len| ByteBuf::from(vec![7; len]);
        assert_lean_writing(50_000, |len| Unsorted { z: bytes(len), m: bytes(len), a: bytes(len) });
        assert_lean_writing(50_000, |len| Unsorted { z: bytes(len), m: bytes(1), a: bytes(1) });
        assert_lean_writing(9000, |len| Unsorted { z: vec![1; len], m: vec![2; len], a: vec![3; len] });
    });
}

#[test]
fn sorting_a_map_peaks_below_three_times_the_output() {
    guarded(|| {
        assert_lean_writing(4000, |count| Keys(scattered(count).map(|number| format!("key {number}")).collect()));
        // The shortest entries there can be so many of, in an order that is not that of their text.
        assert_lean_writing(10_000, |count| (0..count).map(|key| (key, 0)).collect::<BTreeMap<_, _>>());
    });
}

#[test]
fn object_forms_peak_below_three_times_the_output() {
    guarded(|| {
        let kinds = |count| [vec![Kind::File; count], vec![Kind::Alias { target: "" }]].concat();
        assert_lean_writing(10_000, |count| Document { v: kinds(count) });
        assert_lean_writing(10_000, |count| Document { v: vec![(1, 2); count] });
    });
}

#[test]
fn deep_writing_peaks_below_three_times_the_output() {
    guarded(|| {
        let wrap = |inner, _| Value::from_iter([("b", Value::List(vec![Value::List(vec![inner])])), ("aa", 1.into())]);
        assert_lean_writing(100_000, |len| (0..30).fold(Value::from("x".repeat(len)), wrap));
    });
}

#[test]
fn writing_a_set_peaks_below_three_times_the_output() {
    guarded(|| {
        assert_lean_writing(500, |count| Document { v: Set(entries(count).v) });
        assert_lean_writing(10_000, |count| Document { v: (0..count).collect::<Set<Vec<_>>>() });
    });
}

#[test]
fn ten_times_the_input_takes_about_ten_times_the_memory() {
    guarded(|| {
        for format in Format::CURRENT {
            let peaks = |count| {
                let (codec, list) = (format.codec(), Document { v: Set(entries(count).v) });
                let keys = Keys(scattered(count * 10).map(|number| format!("{number:07}")).collect());
                let (text, map_text) = (codec.write(&list).unwrap(), keys.unsorted_text(format));
                let usages = [
                    measure(|| codec.write(&list).unwrap()).1,
                    measure(|| codec.write_pretty(&list).unwrap()).1,
                    measure(|| codec.write(&keys).unwrap()).1,
                    measure(|| codec.read::<Value>(&text).unwrap()).1,
                    measure(|| codec.read::<Value>(&map_text).unwrap()).1,
                    measure(|| codec.read_from::<IgnoredAny>(&mut text.as_bytes()).unwrap()).1,
                ];
                usages.map(|usage| usage.peak)
            };
            let (small, large) = (peaks(200), peaks(2000));
            // Buffers double, so either may be caught at twice what it holds.
            assert!(
                small.iter().zip(large).all(|(small, large)| large <= 20 * small),
                "{format:?}: {small:?}, {large:?}"
            );
        }
    });
}
