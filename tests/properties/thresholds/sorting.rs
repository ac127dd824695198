//! The writer sorts up to 24 keys by insertion, and more by two bytes at a time (in MemoDB JSON first by their length).
//! Members of 256 bytes or more, and maps of over 512 entries, go apart.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use richjson_core::ErrorKind;

use super::assert_exact;
use crate::codec::Format;
use crate::model::{Data, Key};
use crate::seeded;

/// Distinct keys in any order, which share a prefix and often several bytes after it.
fn similar_keys() -> impl Strategy<Value = Vec<String>> {
    let ending = vec(select(&['\0', '\n', '!', '"', ':', '\\', 'a', 'é'][..]), 0..3).prop_map(String::from_iter);
    let prefix = select(&["", "k", "shared prefix", "pre\"fix", "\\", "é"][..]);
    let keys = (prefix, btree_set((0..11usize, ending), 2..40)).prop_map(|(prefix, parts)| {
        parts.iter().map(|(run, ending)| [prefix, &"m".repeat(*run), ending].concat()).collect::<Vec<_>>()
    });
    keys.prop_shuffle()
}

/// Distinct keys in any order, which branch like paths, so that some still tie after each round of ranking.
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
        // 7919 is a prime, so this is every number below `count` once.
        let scattered = Data::numbered((0..count).map(|number| (number * 7919 % count).to_string()));
        // The map around it has entries of its own to keep meanwhile.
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

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn similar_keys_are_sorted(keys in keys()) {
        assert_exact(&Data::numbered(keys));
    }

    #[test]
    fn a_repeated_key_is_refused(mut keys in keys(), original: Index, place: Index, copies in 1..12, is_sorted: bool) {
        let repeated = original.get(&keys).clone();
        (0..copies).for_each(|_| keys.insert(place.index(keys.len() + 1), repeated.clone()));
        if is_sorted {
            keys.sort();
        }
        let data = Data::numbered(keys);
        for format in Format::CURRENT {
            prop_assert_eq!(format.codec().write(&data).unwrap_err().kind(), ErrorKind::DuplicateKey);
        }
    }
}
