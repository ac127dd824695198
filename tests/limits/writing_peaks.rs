//! The writer's peak for the shapes that need the most beside their text: sets, long displays and tiny parts.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use richjson_core::{Set, Value};
use serde::{Serialize, Serializer};

use crate::codec::{Codec, Format};
use crate::guard::guarded;
use crate::meter::{KIB, measure};
use crate::sources::{Document, scattered};

const ENVELOPES: Codec = Codec::Tjson(serde_tjson::Options::new().envelopes(true));

/// Fails unless each value from `smallest` to twice that size is written in at most three times its output.
#[track_caller]
fn assert_lean<T: Serialize>(codecs: &[Codec], smallest: usize, make: impl Fn(usize) -> T) {
    for size in (0..8).map(|step| smallest + smallest * step / 8) {
        let value = make(size);
        for codec in codecs {
            let (text, usage) = measure(|| codec.write(&value).unwrap());
            assert!(text.len() > 32 * KIB, "the output must dwarf the writer's fixed costs");
            assert!(usage.peak <= 3 * text.len(), "{codec:?} held {} bytes to write {}", usage.peak, text.len());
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
