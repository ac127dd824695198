//! The guarantees about memory. Reading borrowed structs allocates nothing for each struct, the peak is at most 16
//! times the longer of input and output, and memory grows in proportion to the input.

use std::collections::BTreeMap;
use std::fmt;

use richjson_core::chrono::DateTime;
use richjson_core::{ByteBuf, Cid, Set, Timestamp, Value, to_value};
use serde::de::{Deserializer, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};

use crate::codec::Format;
use crate::guard::with_timeout_and_small_stack;
use crate::meter::{capped, measure, write_within_memory_bound};
use crate::sources::{Document, Keys, scattered};

/// A struct that owns no heap memory, and whose fields are not declared in sorted order.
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

/// Deserializes a list of `Entry` by counting its elements, and drops each element as soon as it is read.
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
    with_timeout_and_small_stack(|| {
        for codec in Format::CURRENT.map(Format::codec) {
            for reading in [codec].into_iter().chain(codec.canonical()) {
                let allocations = |count| {
                    let text = codec.write(&entries(count)).unwrap();
                    let (read, typed) = measure(|| reading.read::<Document<Count>>(&text).unwrap());
                    assert_eq!(read.v.0, count);
                    let (_, skipped) = measure(|| reading.read::<IgnoredAny>(&text).unwrap());
                    [typed.allocations, skipped.allocations]
                };
                assert_eq!(allocations(1000), allocations(10), "{reading:?}");
            }
        }
    });
}

/// Reads an unsorted map of `count` keys that are as short as possible, and checks that the peak memory is at most 16
/// times the text. `count` should be just above a power of two, where the reader's tables have just doubled.
fn check_map_of_short_keys(count: usize) {
    let alphabet: Vec<char> = ('#'..='~').filter(|&character| character != '\\' && character != '/').collect();
    let key_len = count.ilog(alphabet.len()) + 1;
    let key = |number: usize| -> String {
        (0..key_len).map(|place| alphabet[number / alphabet.len().pow(place) % alphabet.len()]).collect()
    };
    let keys: Vec<String> = scattered(count).map(key).collect();

    for format in Format::CURRENT {
        let codec = format.codec();
        let text = format.map(keys.iter().map(|key| (&**key, "f", "0")));
        capped(16 * text.len(), || codec.read::<IgnoredAny>(&text)).unwrap();
        capped(16 * text.len(), || codec.read_from::<IgnoredAny>(&mut text.as_bytes())).unwrap();
    }
}

#[test]
fn checking_a_map_of_many_short_keys_stays_within_the_bound() {
    with_timeout_and_small_stack(|| check_map_of_short_keys((1 << 15) + 1));
}

#[test]
#[ignore = "slow in a debug build"]
fn checking_a_map_of_millions_of_short_keys_stays_within_the_bound() {
    with_timeout_and_small_stack(|| check_map_of_short_keys((1 << 22) + 1));
}

/// Writes the values that `make` builds for sizes from `smallest` to nearly twice that, and checks that the peak memory
/// is at most 16 times the output. The sizes are close together, so that some end just after a buffer has grown.
#[track_caller]
fn assert_bounded_writing<T: Serialize>(smallest: usize, make: impl Fn(usize) -> T) {
    for size in (0..6).map(|step| smallest + smallest * step / 6) {
        let value = make(size);
        for format in Format::CURRENT {
            write_within_memory_bound(format, || format.codec().write(&value).unwrap());
        }
    }
}

#[test]
fn writing_structs_stays_within_the_bound() {
    with_timeout_and_small_stack(|| {
        assert_bounded_writing(500, entries);
        let values = |count| to_value(entries(count).v.iter().map(|entry| entry.name).collect::<Vec<_>>()).unwrap();
        assert_bounded_writing(10_000, |count| Document { v: values(count) });
    });
}

#[test]
fn a_short_document_does_not_keep_the_writers_spare_capacity() {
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
fn reordering_long_fields_stays_within_the_bound() {
    with_timeout_and_small_stack(|| {
        let bytes = |len| ByteBuf::from(vec![7; len]);
        assert_bounded_writing(50_000, |len| Unsorted { z: bytes(len), m: bytes(len), a: bytes(len) });
        assert_bounded_writing(50_000, |len| Unsorted { z: bytes(len), m: bytes(1), a: bytes(1) });
        assert_bounded_writing(9000, |len| Unsorted { z: vec![1; len], m: vec![2; len], a: vec![3; len] });
    });
}

#[test]
fn sorting_a_map_stays_within_the_bound() {
    with_timeout_and_small_stack(|| {
        assert_bounded_writing(4000, |count| Keys(scattered(count).map(|number| format!("key {number}")).collect()));
        // Integer keys make very short entries, and their numeric order differs from the order of their text.
        assert_bounded_writing(10_000, |count| (0..count).map(|key| (key, 0)).collect::<BTreeMap<_, _>>());
    });
}

#[test]
fn object_forms_stay_within_the_bound() {
    with_timeout_and_small_stack(|| {
        let kinds = |count| [vec![Kind::File; count], vec![Kind::Alias { target: "" }]].concat();
        assert_bounded_writing(10_000, |count| Document { v: kinds(count) });
        assert_bounded_writing(10_000, |count| Document { v: vec![(1, 2); count] });
    });
}

#[test]
fn deep_writing_stays_within_the_bound() {
    with_timeout_and_small_stack(|| {
        let wrap = |inner, _| Value::from_iter([("b", Value::List(vec![Value::List(vec![inner])])), ("aa", 1.into())]);
        assert_bounded_writing(100_000, |len| (0..30).fold(Value::from("x".repeat(len)), wrap));
    });
}

#[test]
fn writing_a_set_stays_within_the_bound() {
    with_timeout_and_small_stack(|| {
        assert_bounded_writing(500, |count| Document { v: Set(entries(count).v) });
        assert_bounded_writing(10_000, |count| Document { v: (0..count).collect::<Set<Vec<_>>>() });
    });
}

#[test]
fn ten_times_the_input_needs_about_ten_times_the_memory() {
    with_timeout_and_small_stack(|| {
        for format in Format::CURRENT {
            let peaks = |count| {
                let codec = format.codec();
                let list = Document { v: Set(entries(count).v) };
                let keys = Keys(scattered(count * 10).map(|number| format!("{number:07}")).collect());
                let text = codec.write(&list).unwrap();
                let map_text = keys.unsorted_text(format);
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
            let small = peaks(200);
            let large = peaks(2000);
            // Allow 20 times and not 10, because a buffer that grows by doubling may be twice as large as its content.
            assert!(
                small.iter().zip(large).all(|(small, large)| large <= 20 * small),
                "{format:?}: {small:?}, {large:?}"
            );
        }
    });
}
