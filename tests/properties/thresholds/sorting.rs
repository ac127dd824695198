//! Maps are written with their keys sorted, and a duplicate key is rejected, in whatever order the keys arrive.
//!
//! The serializer compares whole names for up to 20 members. It sorts more than that by seven bytes of their names at
//! a time, for about the first 128 bytes. In MemoDB JSON it sorts by length first, with a special case from 255 bytes
//! on. The keys here lie on both sides of each threshold.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use richjson_core::ErrorKind;
use serde::{Serialize, Serializer};

use super::assert_exact;
use crate::codec::Format;
use crate::model::{Data, Key};
use crate::seeded;

/// Generates distinct keys in random order. They have a common prefix, and often agree in several more bytes.
fn similar_keys() -> impl Strategy<Value = Vec<String>> {
    let ending = vec(select(&['\0', '\n', '!', '"', ':', '\\', 'a', 'é'][..]), 0..3).prop_map(String::from_iter);
    let prefix = select(&["", "k", "shared prefix", "pre\"fix", "\\", "é"][..]);
    let keys = (prefix, btree_set((0..11usize, ending), 2..40)).prop_map(|(prefix, parts)| {
        parts.iter().map(|(run, ending)| [prefix, &"m".repeat(*run), ending].concat()).collect::<Vec<_>>()
    });
    keys.prop_shuffle()
}

/// Generates distinct keys in random order. They branch like paths, so some still agree after each seven bytes.
fn branching_keys() -> impl Strategy<Value = Vec<String>> {
    let step = select(&[".a", ".directory", ".another directory", ".\"quoted\""][..]);
    let keys = (vec(step, 12), btree_set((0..=12usize, "[!a\n]{0,2}"), 2..60)).prop_map(|(trunk, branches)| {
        branches.into_iter().map(|(depth, leaf)| trunk[..depth].concat() + &leaf).collect::<Vec<_>>()
    });
    keys.prop_shuffle()
}

fn keys() -> impl Strategy<Value = Vec<String>> {
    prop_oneof![similar_keys(), branching_keys()]
}

#[test]
fn large_maps_are_sorted() {
    for count in [512, 513, 9000] {
        // Because 7919 is a prime, this yields each number below `count` exactly once.
        let scattered = Data::numbered((0..count).map(|number| (number * 7919 % count).to_string()));
        // Sorting the inner map must not disturb the records of the outer map's members.
        assert_exact(&Data::Map(vec![
            (Key::Char('z'), Data::Bool(true)),
            (Key::Char('m'), scattered),
            (Key::Char('a'), Data::Bool(false)),
        ]));
    }
}

#[test]
fn many_keys_around_255_bytes_are_sorted() {
    let key = |number: usize| {
        format!("{}{}", "k".repeat(245 + number * 7 % 20), ["\0", "a", "\n", ""][number % 4].repeat(number / 80 + 1))
            + &(number / 20).to_string()
    };
    assert_exact(&Data::numbered((0..400).rev().map(key)));
}

#[test]
fn keys_too_long_for_a_16_bit_length_are_sorted() {
    let keys = [("a", 65_537), ("b", 65_536), ("\n", 65_535), ("a", 65_536), ("c", 65_535), ("z", 0)];
    assert_exact(&Data::numbered(keys.map(|(first, len)| first.to_owned() + &"k".repeat(len.max(1) - 1))));
}

#[test]
fn many_keys_that_differ_only_after_a_common_prefix_are_sorted() {
    for prefix_len in (0..16).chain(124..142).chain(250..256) {
        let key = |number: usize| format!("{}{}", "k".repeat(prefix_len), number * 13 % 30);
        assert_exact(&Data::numbered((0..30).map(key)));
    }
}

#[test]
fn nearly_sorted_keys_with_escapes_and_one_long_key_are_sorted() {
    for long_index in [0, 1000, 1875] {
        let mut keys: Vec<_> = (0..2000).map(|number| format!("\n{number:04}")).collect();
        keys[long_index] += &"\t".repeat(10_000);
        keys.swap(1998, 1999);
        assert_exact(&Data::numbered(keys));
    }
}

#[test]
fn keys_that_repeat_one_byte_are_sorted() {
    // A name is padded with zero bytes for sorting, so "\0" checks that the padding is not mistaken for content.
    for filler in ["k", "\0", "\""] {
        let mut nearly_sorted: Vec<_> = (0..200).map(|number| format!("{}{number:03}", filler.repeat(1000))).collect();
        nearly_sorted.swap(198, 199);
        assert_exact(&Data::numbered(nearly_sorted));
        assert_exact(&Data::numbered((0..600).rev().map(|len| filler.repeat(len))));
    }
}

/// A map with these keys in this order, each with the value `true`.
struct MapOfTrue<'a>(&'a [String]);

impl Serialize for MapOfTrue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, true)))
    }
}

/// Returns the same `count` keys in six orders: as 1, 2, 3 and 12 sorted runs, sorted except that the smallest key
/// comes last, and sorted by the numbers in them.
fn partly_sorted_orders(count: usize, prefix: &str) -> Vec<Vec<String>> {
    let by_number: Vec<_> = (0..count).map(|number| format!("{prefix}{}", number * number / 7 + number)).collect();
    let mut by_bytes = by_number.clone();
    by_bytes.sort();

    let in_runs = |runs: usize| (0..runs).flat_map(|run| by_bytes.iter().skip(run).step_by(runs)).cloned().collect();
    let smallest_last = [&by_bytes[1..], &by_bytes[..1]].concat();
    vec![in_runs(1), in_runs(2), in_runs(3), in_runs(12), smallest_last, by_number]
}

/// Checks that a map of `keys` is written sorted, and is rejected if its first, middle or last key is repeated.
#[track_caller]
fn assert_sorted_and_unique(format: Format, keys: &[String]) {
    let mut sorted = keys.to_vec();
    sorted.sort();
    if format == Format::MemoDb {
        sorted.sort_by_key(String::len);
    }
    let expected = format.map(sorted.iter().map(|key| (&**key, "b", "true")));
    assert!(format.codec().write(&MapOfTrue(keys)).unwrap() == expected, "{format:?} {keys:?}");

    for repeated in [0, keys.len() / 2, keys.len() - 1] {
        let with_duplicate = [keys, &keys[repeated..=repeated]].concat();
        let error = format.codec().write(&MapOfTrue(&with_duplicate)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DuplicateKey);
    }
}

#[test]
fn partly_sorted_keys_are_sorted_and_duplicates_are_rejected() {
    for prefix in [String::new(), "a prefix of over sixteen bytes".into(), "k".repeat(252)] {
        for count in [20, 21, 24, 25, 512, 513, 1500] {
            for keys in partly_sorted_orders(count, &prefix) {
                for format in Format::CURRENT {
                    assert_sorted_and_unique(format, &keys);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn similar_keys_are_sorted(keys in keys()) {
        assert_exact(&Data::numbered(keys));
    }

    #[test]
    fn a_repeated_key_is_rejected(mut keys in keys(), original: Index, place: Index, copies in 1..12, is_sorted: bool) {
        let repeated = original.get(&keys).clone();
        for _ in 0..copies {
            keys.insert(place.index(keys.len() + 1), repeated.clone());
        }
        if is_sorted {
            keys.sort();
        }
        let data = Data::numbered(keys);
        for format in Format::CURRENT {
            prop_assert_eq!(format.codec().write(&data).unwrap_err().kind(), ErrorKind::DuplicateKey);
        }
    }
}
