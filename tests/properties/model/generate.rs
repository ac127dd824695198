//! Proptest strategies that generate random [`Data`].
//!
//! Most generated data can be written in every format, so that the tests get past the first error. A small share is
//! data that some format must reject. The entry points are [`document`] for any data, and [`sample`] for data that a
//! format can write.

use std::collections::HashSet;
use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;
use richjson_core::Cid;
use richjson_core::chrono::{DateTime, Utc};
use richjson_core::cid::multihash::Multihash;

use super::{Base, Data, Fields, Key, Name};
use crate::codec::Format;
use crate::reference;

/// Field and variant names that are likely to expose bugs. Some are reserved by a format, look like TJSON tags or need
/// escapes. Others change their order if sorted by length, after escaping, or as UTF-16.
pub const NAMES: &[Name] = &[
    "$",
    "$null",
    "$!",
    "",
    "!",
    "\"",
    "\n",
    "\0",
    "\\",
    "/",
    "0",
    "1",
    "10",
    "A",
    "a",
    "a\0",
    "a!",
    "a:",
    "a:s",
    "aa",
    "b",
    "bytes",
    "cid",
    "float",
    "map",
    "z",
    "é",
    "\u{ffff}",
    "😀",
    "a name that is longer than thirty-two bytes",
];

const CHARACTERS: &[char] = &[
    'a', 'b', 'Z', '0', ' ', '!', '#', ',', ':', '[', ']', '{', '}', '/', '"', '\\', '\0', '\u{8}', '\t', '\n',
    '\u{c}', '\r', '\u{1f}', '\u{7f}', 'é', '\u{2028}', '\u{feff}', '\u{ffff}', '😀',
];

fn character() -> impl Strategy<Value = char> {
    prop_oneof![9 => select(CHARACTERS), 1 => any::<char>()]
}

/// Generates a short string, mostly of characters that JSON treats specially.
pub fn text() -> impl Strategy<Value = String> {
    prop_oneof![4 => vec(character(), 0..4), 1 => vec(character(), 0..40)].prop_map(String::from_iter)
}

/// Generates finite floats of every magnitude, many of them near 1e-6 and 1e21, where scientific notation begins.
pub fn finite_float() -> impl Strategy<Value = f64> {
    prop_oneof![
        any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |float| float.is_finite()),
        (-999..999, -10..24).prop_map(|(digits, power)| format!("{digits}e{power}").parse().unwrap()),
        (-1.0..1.0f64, -8..24).prop_map(|(fraction, power)| fraction * 10f64.powi(power)),
        select(&[0.0, -0.0, 1e21, 1e-6, 1e-7, 5e-324, f64::MAX, f64::MIN_POSITIVE][..]),
    ]
}

fn integer() -> impl Strategy<Value = Data> {
    prop_oneof![
        (any::<i64>(), 0..64u32).prop_map(|(bits, shift)| Data::Signed((bits >> shift).into())),
        (any::<u64>(), 0..64u32).prop_map(|(bits, shift)| Data::Unsigned((bits >> shift).into())),
        select(&[i64::MIN as i128, -1, 0, i64::MAX as i128, 1 << 63, u64::MAX as i128][..]).prop_map(Data::Signed),
    ]
}

fn link() -> impl Strategy<Value = Data> {
    (select(&[0x55, 0x71, 0x0129, 1 << 40][..]), select(&[0, 0x12, 0xb220][..]), vec(any::<u8>(), 0..=64))
        .prop_map(|(codec, hash, digest)| Data::Link(Cid::new_v1(codec, Multihash::wrap(hash, &digest).unwrap())))
}

/// Generates a timestamp in the years 0000 to 9999, with 0 to 9 digits of a fraction of a second.
fn timestamp() -> impl Strategy<Value = Data> {
    (-62_167_219_200..253_402_300_800i64, 0..1_000_000_000u32, 0..=9u32).prop_map(|(seconds, nanos, zeros)| {
        Data::Timestamp(DateTime::<Utc>::from_timestamp(seconds, nanos - nanos % 10u32.pow(zeros)).unwrap())
    })
}

/// Returns one strategy for each TJSON tag of a scalar. Every format can write these scalars.
fn scalar_kinds() -> Vec<BoxedStrategy<Data>> {
    let bytes = |base| vec(any::<u8>(), 0..12).prop_map(move |bytes| Data::Bytes(base, bytes));
    let narrow = any::<u32>().prop_map(f32::from_bits).prop_filter("finite", |float| float.is_finite());
    vec![
        any::<bool>().prop_map(Data::Bool).boxed(),
        integer().boxed(),
        prop_oneof![finite_float().prop_map(Data::F64), narrow.prop_map(Data::F32)].boxed(),
        prop_oneof![text().prop_map(Data::String), text().prop_map(Data::Displayed), character().prop_map(Data::Char)]
            .boxed(),
        bytes(Base::Sixteen).boxed(),
        bytes(Base::ThirtyTwo).boxed(),
        prop_oneof![bytes(Base::SixtyFour), link()].boxed(),
        timestamp().boxed(),
    ]
}

/// Generates a scalar that some format rejects, such as a null, a NaN, a 128-bit integer or a version 0 CID.
fn awkward_scalar() -> impl Strategy<Value = Data> {
    prop_oneof![
        Just(Data::Unit),
        Just(Data::None),
        select(&[f64::NAN, f64::INFINITY, f64::NEG_INFINITY][..]).prop_map(Data::F64),
        select(&[i128::MIN, i64::MIN as i128 - 1, 1 << 64, i128::MAX][..]).prop_map(Data::Signed),
        select(&[1 << 64, 1 << 127, u128::MAX][..]).prop_map(Data::Unsigned),
        any::<[u8; 32]>().prop_map(|digest| Data::Link(Cid::new_v0(Multihash::wrap(0x12, &digest).unwrap()).unwrap())),
    ]
}

fn key() -> impl Strategy<Value = Key> {
    prop_oneof![
        4 => text().prop_map(Key::String),
        3 => select(NAMES).prop_map(Key::Variant),
        1 => character().prop_map(Key::Char),
        1 => (-11..11i64).prop_map(Key::Integer),
        1 => any::<bool>().prop_map(Key::Bool),
    ]
}

/// Generates up to five members. Duplicate names are removed in 95% of the cases; `text_of` returns a key's name.
fn members<K: Strategy, V: Strategy>(
    key: K,
    value: V,
    text_of: fn(&K::Value) -> String,
) -> impl Strategy<Value = Vec<(K::Value, V::Value)>> {
    (vec((key, value), 0..6), prop::bool::weighted(0.05)).prop_map(move |(mut members, may_repeat)| {
        let mut seen = HashSet::new();
        if !may_repeat {
            members.retain(|(key, _)| seen.insert(text_of(key)));
        }
        members
    })
}

fn fields(value: BoxedStrategy<Data>) -> impl Strategy<Value = Fields> {
    let value = prop_oneof![8 => value.prop_map(Some), 1 => Just(Some(Data::None)), 1 => Just(None)];
    members(select(NAMES), value, |name| (*name).to_owned())
}

/// Generates a struct, map, tuple or enum variant that contains `inner` values. TJSON can write each as an object.
fn object(inner: &BoxedStrategy<Data>) -> BoxedStrategy<Data> {
    let or_none = prop_oneof![5 => inner.clone(), 1 => Just(Data::None)];
    prop_oneof![
        3 => fields(inner.clone()).prop_map(Data::Struct),
        2 => members(key(), inner.clone(), Key::text).prop_map(Data::Map),
        1 => members(key(), or_none, Key::text).prop_map(Data::Flattened),
        3 => vec(inner.clone(), 0..4).prop_map(Data::Tuple),
        2 => select(NAMES).prop_map(Data::UnitVariant),
        1 => (select(NAMES), inner.clone()).prop_map(|(name, value)| Data::NewtypeVariant(name, value.into())),
        1 => (select(NAMES), vec(inner.clone(), 0..4)).prop_map(|(name, elements)| Data::TupleVariant(name, elements)),
        1 => (select(NAMES), fields(inner.clone())).prop_map(|(name, fields)| Data::StructVariant(name, fields)),
    ]
    .boxed()
}

/// Generates a sequence or set of `element`, nested one or two levels deep.
fn sequence(element: BoxedStrategy<Data>) -> BoxedStrategy<Data> {
    let of = |element| {
        let elements = vec(element, 0..4);
        [elements.clone().prop_map(Data::Seq).boxed(), elements.prop_map(Data::Set).boxed()]
    };
    let [seq, set] = of(element);
    let nested = Union::new([of(seq.clone()), of(set.clone())].concat());
    prop_oneof![3 => seq, 1 => set, 2 => nested].boxed()
}

/// Generates a whole document. Its top-level value is nearly always an object, because TJSON requires one.
pub fn document() -> BoxedStrategy<Data> {
    let leaf = prop_oneof![
        40 => Union::new(scalar_kinds()),
        10 => Union::new(scalar_kinds().into_iter().map(sequence)),
        2 => Just(Data::UnitStruct),
        1 => awkward_scalar(),
    ];
    let value = (0..3).fold(leaf.boxed(), |inner, _| {
        prop_oneof![
            8 => inner.clone(),
            6 => object(&inner),
            4 => sequence(object(&inner)),
            1 => vec(inner.clone(), 0..3).prop_map(Data::Seq),
            1 => inner.clone().prop_map(|value| Data::Some(value.into())),
            1 => inner.prop_map(|value| Data::Newtype(value.into())),
        ]
        .boxed()
    });
    prop_oneof![5 => object(&value), 4 => value.clone().prop_map(Data::into_document), 1 => value].boxed()
}

/// Picks a format.
pub fn format() -> impl Strategy<Value = Format> {
    select(&Format::ALL[..])
}

/// Data that a format can write, together with the text that the reference writer produces for it.
#[derive(Clone, Debug)]
pub struct Sample {
    pub data: Data,
    pub text: String,
}

/// Picks a format, and generates documents that it can write. The number of documents lies in `count`.
pub fn samples(count: Range<usize>) -> impl Strategy<Value = (Format, Vec<Sample>)> {
    let document = document();
    Union::new(Format::ALL.map(|format| {
        let sample = document.clone().prop_filter_map("the format holds it", move |data| {
            Some(Sample { text: reference::write(format, &data)?, data })
        });
        (Just(format), vec(sample, count.clone()))
    }))
}

/// Picks a format, and generates one document that it can write.
pub fn sample() -> impl Strategy<Value = (Format, Sample)> {
    samples(1..2).prop_map(|(format, mut samples)| (format, samples.remove(0)))
}

/// A source of random decisions for a test, such as where to insert whitespace. Proptest generates the underlying
/// numbers and shrinks them towards zero, which selects the first option of each decision.
#[derive(Clone, Debug)]
pub struct Choices {
    picks: Vec<u8>,
    used: usize,
}

impl Choices {
    /// Generates a random sequence of decisions.
    pub fn any() -> impl Strategy<Value = Self> {
        vec(any::<u8>(), 1..64).prop_map(Self::fixed)
    }

    /// Uses `picks` as the sequence of decisions.
    pub fn fixed(picks: Vec<u8>) -> Self {
        Self { picks, used: 0 }
    }

    /// Returns the next decision, as a number below `options`. The sequence starts over when it is used up.
    pub fn below(&mut self, options: usize) -> usize {
        let pick = self.picks[self.used % self.picks.len()];
        self.used += 1;
        usize::from(pick) % options
    }

    /// Shuffles `items`, using one decision for each item after the first.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, last - self.below(last + 1));
        }
    }
}
