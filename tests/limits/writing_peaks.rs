//! The writer's peak for the shapes that need the most beside their text: sets, long displays and tiny parts.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

use richjson_core::{Set, Value};
use serde::{Serialize, Serializer};

use crate::codec::{Codec, Format};
use crate::guard::guarded;
use crate::meter::{KIB, MOST_COPIES, lean_writing, measure};
use crate::sources::{Document, Keys, scattered};

const ENVELOPES: Codec = Codec::Tjson(serde_tjson::Options::new().envelopes(true));

/// Fails unless each value from `smallest` to twice that size is written in at most three times its output.
#[track_caller]
fn assert_lean<T: Serialize>(codecs: &[Codec], smallest: usize, make: impl Fn(usize) -> T) {
    for size in (0..8).map(|step| smallest + smallest * step / 8) {
        let value = make(size);
        for codec in codecs {
            lean_writing(codec, || codec.write(&value).unwrap());
        }
    }
}

fn all() -> [Codec; 4] {
    [Format::Dag.codec(), Format::MemoDb.codec(), Format::Tjson.codec(), ENVELOPES]
}

fn text(len: usize) -> Value {
    "x".repeat(len).into()
}

fn buried(rounds: usize, innermost: Value) -> Value {
    let wrap = |inner, _| Value::from_iter([("b", Value::List(vec![Value::List(vec![inner])])), ("aa", 1.into())]);
    (0..rounds).fold(innermost, wrap)
}

#[test]
fn sets_around_deep_or_long_members() {
    guarded(|| {
        let set = |members| Document { v: Value::Set(members) };
        for rounds in [0, 1, 12] {
            assert_lean(&all(), 100_000, |len| set(vec![buried(rounds, text(len))]));
            assert_lean(&all(), 100_000, |len| set(vec![buried(rounds, text(len)), buried(rounds, text(len / 9))]));
            assert_lean(&all(), 100_000, |len| set(vec![buried(rounds, Value::Bytes(vec![7; len]))]));
            assert_lean(&all(), 100_000, |len| set(vec![buried(rounds, "\"a".repeat(len / 2).into())]));
            assert_lean(&all(), 100_000, |len| buried(rounds + 1, Value::Set(vec![buried(rounds, text(len))])));
            assert_lean(&all(), 40, |count| set((0..count).map(|more| buried(rounds, text(1000 + more))).collect()));
        }
    });
}

/// Displays `piece` a number of times.
struct Repeated(&'static str, usize);

impl Display for Repeated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.1).try_for_each(|_| f.write_str(self.0))
    }
}

impl Serialize for Repeated {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

struct Entries<K>(Vec<K>);

impl<K: Serialize> Serialize for Entries<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, 0u8)))
    }
}

#[test]
fn long_displays_as_values_and_keys() {
    guarded(|| {
        for piece in ["plain", "line\n"] {
            assert_lean(&all(), 10_000, |count| Document { v: Repeated(piece, count) });
            assert_lean(&all(), 10_000, |count| Entries(vec![Repeated(piece, count), Repeated("a", 1)]));
        }
    });
}

#[test]
fn an_endless_display_ends_at_the_limit() {
    guarded(|| {
        for codec in all() {
            let error = codec.max_bytes(KIB).write(&Document { v: Repeated("x", usize::MAX) }).unwrap_err();
            assert_eq!((error.kind(), error.path()), (richjson_core::ErrorKind::SizeLimit, "v"));
        }
    });
}

#[test]
fn maps_of_the_shortest_keys() {
    guarded(|| {
        let digits: Vec<char> = ('#'..='~').filter(|&c| c != '\\').collect();
        for (len, count) in [(2, 4750), (3, 30_000)] {
            let key = |number: usize| {
                (0..len).map(|place| digits[number / digits.len().pow(place) % digits.len()]).collect::<String>()
            };
            let keys = |count: usize| scattered(count.min(digits.len().pow(len))).map(key);
            assert_lean(&all(), count, |count| Entries(keys(count).collect()));
            assert_lean(&all(), count, |count| Entries(keys(count).map(|key| key + "\n").collect()));
        }
    });
}

#[test]
fn maps_with_just_enough_room_to_be_copied() {
    guarded(|| {
        for stem in ["kkk", "kkkk", "kkkkk"] {
            let by_number = |count| (0..count).map(|number| format!("{stem}{number}")).collect::<Vec<_>>();
            assert_lean(&all()[..3], 6000, |count| Entries(by_number(count)));
            assert_lean(&all()[1..2], 6000, |count| Entries(Vec::from_iter(BTreeSet::from_iter(by_number(count)))));
        }
    });
}

#[test]
fn lists_of_the_shortest_elements() {
    #[derive(Clone, Serialize)]
    enum Letter {
        A,
    }
    guarded(|| {
        assert_lean(&all(), 12_000, |count| Document { v: vec![[0u8; 0]; count] });
        assert_lean(&all(), 12_000, |count| Document { v: vec![[""]; count] });
        assert_lean(&all(), 12_000, |count| Document { v: vec![Letter::A; count] });
        assert_lean(&all(), 600, |count| Document { v: vec![[7u8; 32]; count] });
        assert_lean(&all(), 12_000, |count| Document { v: Set((0..count).map(|number| [number]).collect::<Vec<_>>()) });
        assert_lean(&all(), 1100, |count| Document { v: (vec![[1u8; 16]; count], true) });
    });
}

#[test]
fn envelopes() {
    guarded(|| {
        assert_lean(&[ENVELOPES], 12_000, |count| vec![""; count]);
        assert_lean(&[ENVELOPES], 12_000, |count| vec![BTreeMap::<u8, u8>::new(); count]);
        assert_lean(&[ENVELOPES], 4000, |count| (0..count).map(|number| number.checked_sub(1)).collect::<Vec<_>>());
        assert_lean(&[ENVELOPES], 50, |count| {
            (0..count).map(|len| len.checked_sub(1).map(|_| text(900))).collect::<Vec<_>>()
        });
        let mixed = |inner, _| Value::Set(vec![Value::List(vec![inner, true.into()]), Value::Null]);
        assert_lean(&[ENVELOPES], 100_000, |len| (0..40).fold(text(len), mixed));
    });
}

/// One of each thing that makes the writer park text, check it, or give memory back.
fn parts() -> Vec<Value> {
    let pair = || Value::List(vec![1.5.into(), 2.5.into()]);
    let keys = |count, end| scattered(count).map(|key| (format!("{key}{end}"), Value::from(1))).collect::<Value>();
    vec![
        Value::List(vec![pair(); 150]),
        Value::Set(vec![1.into(), 2.into()]),
        Value::Set(vec![buried(2, text(2000))]),
        Value::Set((0..3000).map(Value::from).collect()),
        text(500),
        buried(2, text(20_000)),
        keys(3, "\n"),
        keys(700, ""),
    ]
}

#[test]
fn rows_of_any_two_parts_do_not_have_the_buffer_copied_again_and_again() {
    guarded(|| {
        let (parts, mut cases) = (parts(), 0);
        for (first, second) in parts.iter().flat_map(|first| parts.iter().map(move |second| (first, second))) {
            let row = BTreeMap::from([("b", first), ("cc", second)]);
            let rows = (100 * KIB / serde_dagjson::to_vec(&row).unwrap().len()).max(12);
            for codec in all() {
                lean_writing((codec, cases), || codec.write(&Document { v: vec![&row; rows] }).unwrap());
                cases += 1;
            }
        }
        assert_eq!(cases, 8 * 8 * 4);
    });
}

#[test]
fn small_sets_after_parked_text_are_copied_in_step_with_the_output_by_every_call() {
    #[derive(Clone, Serialize)]
    struct Row {
        points: Vec<Vec<f64>>,
        absent: Option<u8>,
        labels: Set<[u8; 2]>,
        note: String,
    }
    guarded(|| {
        let row = Row {
            points: vec![vec![1.234567, 7.654321]; 60],
            absent: None,
            labels: Set([1, 2]),
            note: "x".repeat(500),
        };
        let document = Document { v: vec![row; 1000] };
        for codec in all() {
            let calls: [&dyn Fn() -> usize; 3] =
                [&|| codec.write(&document).unwrap().len(), &|| codec.write_pretty(&document).unwrap().len(), &|| {
                    codec.write_each(&document.v).1.len()
                }];
            for (len, usage) in calls.map(measure) {
                assert!(usage.copied <= MOST_COPIES * len, "{codec:?} had {} bytes copied for {len}", usage.copied);
            }
        }
    });
}

#[track_caller]
fn assert_lean_cid<T: Serialize>(smallest: usize, make: impl Fn(usize) -> T) {
    for node in (0..8).map(|step| make(smallest + smallest * step / 8)) {
        let len = serde_memodbjson::to_vec(&node).unwrap().len();
        let (_, usage) = measure(|| serde_memodbjson::to_cid(&node).unwrap());
        assert!(len > 32 * KIB && usage.peak <= 4 * len && usage.copied <= MOST_COPIES * len, "{usage:?} for {len}");
    }
}

#[test]
fn a_memodb_cid_takes_at_most_four_times_the_text() {
    guarded(|| {
        let nested = |levels, width| {
            (0..levels).fold(Value::List(vec![]), |inner, _| Value::List([vec![0.into(); width], vec![inner]].concat()))
        };
        let small =
            [nested(4, 0), nested(100, 23), 0.into(), 0.5.into(), text(0), text(24), text(256), buried(3, text(1))];
        for element in small {
            let len = serde_memodbjson::to_vec(&element).unwrap().len();
            assert_lean_cid(40_000 / len, |count| Value::List(vec![element.clone(); count]));
        }
        for piece in ["x", "xxxxxxx\n", "\0"] {
            assert_lean_cid(40_000, |count| Value::from(piece.repeat(count)));
            assert_lean_cid(40_000, |count| Keys(vec![piece.repeat(count)]));
            assert_lean_cid(4000, |count| Keys(scattered(count).map(|key| format!("{key:x}{piece}")).collect()));
        }
        assert_lean_cid(40_000, |len| Value::Bytes(vec![7; len]));
        assert_lean_cid(40_000, |len| buried(1, Value::Bytes(vec![7; len])));
    });
}
