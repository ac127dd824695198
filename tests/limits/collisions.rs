//! Keys and set members that are chosen to defeat the libraries' shortcuts still cost O(n log n) time.
//!
//! The reader's hash table has a random seed, so no fixed keys collide in it. Its own unit tests replace the hasher.

use richjson_core::Set;
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::guard::{assert_not_much_slower, with_timeout_and_small_stack};
use crate::large::check_unsorted_map;
use crate::meter::{KIB, capped};
use crate::sources::{Document, Keys, scattered};

/// Returns distinct keys with the same length and the same first, middle and last bytes, so the reader's duplicate
/// filter cannot tell them apart. They also have only two different 8-byte prefixes, so the writer cannot sort them by
/// prefix.
fn look_alikes(count: usize) -> Vec<String> {
    scattered(count).map(|number| format!("k{}------------{number:07}k", number % 2)).collect()
}

#[test]
fn a_large_map_of_keys_that_look_alike() {
    with_timeout_and_small_stack(|| check_unsorted_map(Keys(look_alikes(50_000))));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_map_of_a_million_keys_that_look_alike() {
    with_timeout_and_small_stack(|| check_unsorted_map(Keys(look_alikes(1_000_000))));
}

#[test]
fn many_maps_that_defeat_the_filter() {
    with_timeout_and_small_stack(|| {
        // The reader compares look-alike keys one by one in a map of up to 64 keys, and builds a hash table for 65.
        for count in [64, 65] {
            let list_of = |keys| format!("[{}]", vec![Keys(keys).unsorted_text(Format::Dag); 200].join(","));
            let alike = list_of(look_alikes(count));
            let unlike = list_of((0..count).map(|number| format!("{number:022}")).collect());
            let read = |text: &str| capped(64 * KIB, || serde_dagjson::from_str::<IgnoredAny>(text)).unwrap();
            assert_not_much_slower("keys that look alike", || read(&unlike), || read(&alike));
        }
    });
}

#[test]
fn a_large_set_leaves_no_cost_behind_for_the_small_ones_after_it() {
    with_timeout_and_small_stack(|| {
        let small = vec![Set(vec![0]); 10_000];
        let large = vec![Set((0..40_000).collect())];
        let large_last = [&*small, &large].concat();
        let large_first = [&*large, &small].concat();
        let round_trip = |v: &[Set<Vec<u32>>]| {
            serde_tjson::from_str::<IgnoredAny>(&serde_tjson::to_string(&Document { v }).unwrap()).unwrap()
        };
        assert_not_much_slower("small sets after a large one", || round_trip(&large_last), || round_trip(&large_first));
    });
}
