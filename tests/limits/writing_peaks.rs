//! Writing holds at most 16 times the length of its output in memory.
//!
//! These tests use the values that need the most memory besides their text: maps with very short keys, lists of tiny
//! elements, sets, long `Display` output, and long values in deep documents.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::io;

use richjson_core::{ErrorKind, Set, Value};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::codec::{Codec, Format};
use crate::guard::with_timeout_and_small_stack;
use crate::meter::{KIB, MAX_COPY_FACTOR, capped, measure, write_within_memory_bound};
use crate::sources::{Document, Keys, scattered};

/// The documented bound on peak memory, as a multiple of the length of the text.
const MEMORY_FACTOR: usize = 16;

const ENVELOPES: Codec = Codec::Tjson(serde_tjson::Options::new().envelopes(true));

fn all_codecs() -> [Codec; 4] {
    [Format::Dag.codec(), Format::MemoDb.codec(), Format::Tjson.codec(), ENVELOPES]
}

/// Returns eight sizes from `smallest` up to twice that, so that one falls just after each buffer has grown.
fn sizes_from(smallest: usize) -> impl Iterator<Item = usize> {
    (0..8).map(move |step| smallest + smallest * step / 8)
}

/// Checks the memory bound for the values that `make` returns for a range of sizes. The smallest value is also
/// written as pretty text and to an `io::Write`.
#[track_caller]
fn assert_within_bound<T: Serialize>(codecs: &[Codec], smallest: usize, make: impl Fn(usize) -> T) {
    for size in sizes_from(smallest) {
        let value = make(size);
        for codec in codecs {
            let compact = write_within_memory_bound(codec, || codec.write(&value).unwrap());
            if size == smallest {
                let pretty = write_within_memory_bound((codec, "pretty"), || codec.write_pretty(&value).unwrap());
                capped(MEMORY_FACTOR * compact.len(), || codec.write_to(&mut io::sink(), &value).unwrap());
                capped(MEMORY_FACTOR * pretty.len(), || codec.write_pretty_to(&mut io::sink(), &value).unwrap());
            }
        }
    }
}

fn string_of_len(len: usize) -> Value {
    "x".repeat(len).into()
}

/// Wraps `innermost` in a map and two lists, `rounds` times. MemoDB JSON has to reorder each of the maps, and TJSON has
/// to replace the tag of each outer list.
fn nested(rounds: usize, innermost: Value) -> Value {
    let wrap = |inner, _| Value::from_iter([("b", Value::List(vec![Value::List(vec![inner])])), ("aa", 1.into())]);
    (0..rounds).fold(innermost, wrap)
}

#[test]
fn sets_with_deep_or_long_members() {
    with_timeout_and_small_stack(|| {
        let codecs = all_codecs();
        let set = |members| Document { v: Value::Set(members) };
        for rounds in [0, 1, 12] {
            let member = |len| nested(rounds, string_of_len(len));
            assert_within_bound(&codecs, 100_000, |len| set(vec![member(len)]));
            assert_within_bound(&codecs, 100_000, |len| set(vec![member(len), member(len / 9)]));
            assert_within_bound(&codecs, 100_000, |len| set(vec![nested(rounds, Value::Bytes(vec![7; len]))]));
            assert_within_bound(&codecs, 100_000, |len| set(vec![nested(rounds, "\"a".repeat(len / 2).into())]));
            assert_within_bound(&codecs, 100_000, |len| nested(rounds + 1, Value::Set(vec![member(len)])));
            assert_within_bound(&codecs, 40, |count| set((1000..1000 + count).map(member).collect()));
        }
    });
}

/// Serializes through `Display`, which writes `piece` `count` times.
struct Repeated {
    piece: &'static str,
    count: usize,
}

impl Display for Repeated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.count).try_for_each(|_| f.write_str(self.piece))
    }
}

impl Serialize for Repeated {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A map with these keys in this order. Each value is 0, which has the shortest possible text.
struct MapOfZeros<K>(Vec<K>);

impl<K: Serialize> Serialize for MapOfZeros<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, 0u8)))
    }
}

#[test]
fn long_display_output_as_a_value_and_as_a_key() {
    with_timeout_and_small_stack(|| {
        for piece in ["plain", "line\n"] {
            assert_within_bound(&all_codecs(), 10_000, |count| Document { v: Repeated { piece, count } });
            assert_within_bound(&all_codecs(), 10_000, |count| {
                MapOfZeros(vec![Repeated { piece, count }, Repeated { piece: "a", count: 1 }])
            });
        }
    });
}

#[test]
fn endless_display_output_stops_at_max_bytes() {
    with_timeout_and_small_stack(|| {
        let endless = Document { v: Repeated { piece: "x", count: usize::MAX } };
        for codec in all_codecs() {
            let error = codec.max_bytes(KIB).write(&endless).unwrap_err();
            assert_eq!((error.kind(), error.path()), (ErrorKind::SizeLimit, "v"));
        }
    });
}

/// Returns the ASCII characters from `#` on that need no escape in a key.
fn key_characters() -> Vec<char> {
    ('#'..='~').filter(|&c| c != '\\').collect()
}

/// Returns `count` distinct keys of `len` characters, unsorted. If there are fewer such keys, it returns all of them.
fn short_keys(len: u32, count: usize) -> Vec<String> {
    let digits = key_characters();
    let base = digits.len();
    let key = |number: usize| (0..len).map(|place| digits[number / base.pow(place) % base]).collect();
    scattered(count.min(base.pow(len))).map(key).collect()
}

#[test]
fn maps_with_the_shortest_keys() {
    with_timeout_and_small_stack(|| {
        for (len, smallest) in [(2, 4750), (3, 30_000)] {
            assert_within_bound(&all_codecs(), smallest, |count| MapOfZeros(short_keys(len, count)));
            assert_within_bound(&all_codecs(), smallest, |count| {
                MapOfZeros(short_keys(len, count).into_iter().map(|key| key + "\n").collect())
            });
        }
    });
}

/// This is the worst case. With 2^13 + 1 members, the list of their records has just doubled its capacity.
#[test]
fn a_map_with_the_shortest_keys_whose_records_have_just_doubled() {
    with_timeout_and_small_stack(|| {
        let keys = |count| MapOfZeros(short_keys(2, count));
        assert_within_bound(&all_codecs(), 8193, keys);
        assert_cid_within_bound(8193, keys);

        // In a TJSON set, the check for duplicate members reads the map back while those records are still allocated.
        let in_set = Document { v: Set([keys(8193)]) };
        let (text, usage) = measure(|| serde_tjson::to_vec(&in_set).unwrap());
        assert!(usage.peak <= MEMORY_FACTOR * text.len(), "{usage:?} for {} bytes", text.len());
    });
}

/// A struct with the fields `names`. The last field holds another such struct, until there are `levels` of them.
struct NestedWideStruct<'a> {
    names: &'a [&'static str],
    levels: usize,
}

impl Serialize for NestedWideStruct<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Wide", self.names.len() + 1)?;
        for name in self.names {
            fields.serialize_field(name, &0u8)?;
        }
        if self.levels > 1 {
            fields.serialize_field("!", &Self { levels: self.levels - 1, ..*self })?;
        }
        fields.end()
    }
}

#[test]
fn nested_structs_with_many_short_field_names() {
    with_timeout_and_small_stack(|| {
        let names: Vec<&str> = key_characters().into_iter().map(|c| &*c.to_string().leak()).collect();
        // All the fields of all the levels are open at once, and their number is just above 2^13.
        let levels = 8193usize.div_ceil(names.len());
        assert_within_bound(&all_codecs(), levels, |levels| NestedWideStruct { names: &names, levels });
    });
}

#[test]
fn maps_that_arrive_sorted_by_number_or_by_bytes() {
    with_timeout_and_small_stack(|| {
        let codecs = Format::CURRENT.map(Format::codec);
        for prefix in ["kkk", "kkkk", "kkkkk"] {
            let by_number = |count| (0..count).map(move |number| format!("{prefix}{number}"));
            let by_bytes = |count| BTreeSet::from_iter(by_number(count)).into_iter();
            assert_within_bound(&codecs, 6000, |count| MapOfZeros(by_number(count).collect()));
            assert_within_bound(&[Format::MemoDb.codec()], 6000, |count| MapOfZeros(by_bytes(count).collect()));
        }
    });
}

#[test]
fn lists_with_the_shortest_elements() {
    #[derive(Clone, Serialize)]
    enum Letter {
        A,
    }
    with_timeout_and_small_stack(|| {
        let codecs = all_codecs();
        assert_within_bound(&codecs, 12_000, |count| Document { v: vec![[0u8; 0]; count] });
        assert_within_bound(&codecs, 12_000, |count| Document { v: vec![[""]; count] });
        assert_within_bound(&codecs, 12_000, |count| Document { v: vec![Letter::A; count] });
        assert_within_bound(&codecs, 600, |count| Document { v: vec![[7u8; 32]; count] });
        assert_within_bound(&codecs, 12_000, |count| Document { v: Set(Vec::from_iter((0..count).map(|n| [n]))) });
        assert_within_bound(&codecs, 1100, |count| Document { v: (vec![[1u8; 16]; count], true) });
    });
}

#[test]
fn values_that_need_envelopes() {
    with_timeout_and_small_stack(|| {
        assert_within_bound(&[ENVELOPES], 12_000, |count| vec![""; count]);
        assert_within_bound(&[ENVELOPES], 12_000, |count| vec![BTreeMap::<u8, u8>::new(); count]);

        // The first element is `None`, so all the others have to be wrapped.
        let none_then_numbers = |count| (0..count).map(|number: usize| number.checked_sub(1));
        assert_within_bound(&[ENVELOPES], 4000, |count| Vec::from_iter(none_then_numbers(count)));
        assert_within_bound(&[ENVELOPES], 50, |count| {
            Vec::from_iter(none_then_numbers(count).map(|number| number.map(|_| string_of_len(900))))
        });

        let mixed = |inner, _| Value::Set(vec![Value::List(vec![inner, true.into()]), Value::Null]);
        assert_within_bound(&[ENVELOPES], 100_000, |len| (0..40).fold(string_of_len(len), mixed));
    });
}

/// Returns one value for each way in which the serializer moves, detaches or rereads its text.
fn values_that_are_edited() -> Vec<Value> {
    let pair = Value::List(vec![1.5.into(), 2.5.into()]);
    let map = |count, suffix| scattered(count).map(|key| (format!("{key}{suffix}"), Value::from(1))).collect::<Value>();
    vec![
        Value::List(vec![pair; 150]),
        Value::Set(vec![1.into(), 2.into()]),
        Value::Set(vec![nested(2, string_of_len(2000))]),
        Value::Set((0..3000).map(Value::from).collect()),
        string_of_len(500),
        nested(2, string_of_len(20_000)),
        map(3, "\n"),
        map(700, ""),
    ]
}

#[test]
fn repeated_edits_do_not_reallocate_the_buffer_again_and_again() {
    with_timeout_and_small_stack(|| {
        let values = values_that_are_edited();
        for (first_index, first) in values.iter().enumerate() {
            for (second_index, second) in values.iter().enumerate() {
                let row = BTreeMap::from([("b", first), ("cc", second)]);
                let row_count = (100 * KIB / serde_dagjson::to_vec(&row).unwrap().len()).max(12);
                let document = Document { v: vec![&row; row_count] };
                for codec in all_codecs() {
                    write_within_memory_bound((codec, first_index, second_index), || codec.write(&document).unwrap());
                }
            }
        }
    });
}

#[test]
fn checking_small_sets_between_long_edits_copies_a_linear_amount() {
    #[derive(Clone, Serialize)]
    struct Row {
        points: Vec<Vec<f64>>,
        absent: Option<u8>,
        labels: Set<[u8; 2]>,
        note: String,
    }
    with_timeout_and_small_stack(|| {
        let row = Row {
            points: vec![vec![1.234567, 7.654321]; 60],
            absent: None,
            labels: Set([1, 2]),
            note: "x".repeat(500),
        };
        let document = Document { v: vec![row; 1000] };
        for codec in all_codecs() {
            let compact = measure(|| codec.write(&document).unwrap().len());
            let pretty = measure(|| codec.write_pretty(&document).unwrap().len());
            let one_row_per_line = measure(|| codec.write_each(&document.v).1.len());
            for (len, usage) in [compact, pretty, one_row_per_line] {
                assert!(usage.copied <= MAX_COPY_FACTOR * len, "{codec:?} had {} bytes copied for {len}", usage.copied);
            }
        }
    });
}

/// Checks that MemoDB's `to_cid` stays within the memory bound for the compact text, for a range of sizes.
#[track_caller]
fn assert_cid_within_bound<T: Serialize>(smallest: usize, make: impl Fn(usize) -> T) {
    for node in sizes_from(smallest).map(make) {
        let len = serde_memodbjson::to_vec(&node).unwrap().len();
        assert!(len > 32 * KIB, "the text must be much longer than the fixed costs");

        let (_, usage) = measure(|| serde_memodbjson::to_cid(&node).unwrap());
        assert!(usage.peak <= MEMORY_FACTOR * len, "{usage:?} for {len} bytes");
        assert!(usage.copied <= MAX_COPY_FACTOR * len, "{usage:?} for {len} bytes");
    }
}

#[test]
fn computing_a_memodb_cid() {
    with_timeout_and_small_stack(|| {
        let nested_lists = |levels, zeros_per_level| {
            let wrap = |inner, _| Value::List([vec![0.into(); zeros_per_level], vec![inner]].concat());
            (0..levels).fold(Value::List(vec![]), wrap)
        };
        let elements = [
            nested_lists(4, 0),
            nested_lists(100, 23),
            0.into(),
            0.5.into(),
            string_of_len(0),
            string_of_len(24),
            string_of_len(256),
            nested(3, string_of_len(1)),
        ];
        for element in elements {
            let len = serde_memodbjson::to_vec(&element).unwrap().len();
            assert_cid_within_bound(40_000 / len, |count| Value::List(vec![element.clone(); count]));
        }
        for piece in ["x", "xxxxxxx\n", "\0"] {
            assert_cid_within_bound(40_000, |count| Value::from(piece.repeat(count)));
            assert_cid_within_bound(40_000, |count| Keys(vec![piece.repeat(count)]));
            assert_cid_within_bound(4000, |count| {
                Keys(scattered(count).map(|key| format!("{key:x}{piece}")).collect())
            });
        }
        assert_cid_within_bound(40_000, |len| Value::Bytes(vec![7; len]));
        assert_cid_within_bound(40_000, |len| nested(1, Value::Bytes(vec![7; len])));
    });
}
