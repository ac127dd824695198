//! Keys and set members that are chosen to look alike to each shortcut in the libraries.

use std::hash::{BuildHasherDefault, DefaultHasher, Hasher};

use richjson_core::__private::Interner;
use richjson_core::Set;
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::guard::{assert_same_order, guarded};
use crate::large::check_unsorted_map;
use crate::meter::{KIB, capped};
use crate::sources::{Document, Keys, scattered};

/// Keys with the same length and the same first, middle and last bytes, which is all that the reader's filter sees.
/// Their first 8 bytes take two values, so the writer's first ranking leaves two huge ties.
fn look_alikes(count: usize) -> Vec<String> {
    scattered(count).map(|number| format!("k{}------------{number:07}k", number % 2)).collect()
}

#[test]
fn a_large_map_of_keys_that_look_alike() {
    guarded(|| check_unsorted_map(Keys(look_alikes(50_000))));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_map_of_a_million_keys_that_look_alike() {
    guarded(|| check_unsorted_map(Keys(look_alikes(1_000_000))));
}

#[test]
fn many_maps_that_defeat_the_filter() {
    guarded(|| {
        // Up to 64 keys are searched one by one when the filter is in doubt, and one more calls for a table.
        for count in [64, 65] {
            let list_of = |keys| format!("[{}]", vec![Keys(keys).unsorted_text(Format::Dag); 200].join(","));
            let (alike, unlike) =
                (list_of(look_alikes(count)), list_of((0..count).map(|n| format!("{n:022}")).collect()));
            let read = |text: &str| capped(64 * KIB, || serde_dagjson::from_str::<IgnoredAny>(text)).unwrap();
            assert_same_order("keys that look alike", || read(&unlike), || read(&alike));
        }
    });
}

#[test]
fn a_large_set_leaves_no_cost_behind_for_the_small_ones_after_it() {
    guarded(|| {
        let small = vec![Set(vec![0]); 10_000];
        let large = vec![Set((0..40_000).collect())];
        let (large_last, large_first) = ([&*small, &large].concat(), [&*large, &small].concat());
        let round_trip = |v: &[Set<Vec<u32>>]| {
            serde_tjson::from_str::<IgnoredAny>(&serde_tjson::to_string(&Document { v }).unwrap()).unwrap()
        };
        assert_same_order("small sets after a large one", || round_trip(&large_last), || round_trip(&large_first));
    });
}

/// A hash of which an attacker has made all but the bits of `MASK` the same for every key.
#[derive(Default)]
struct Broken<const MASK: u64>(DefaultHasher);

impl<const MASK: u64> Hasher for Broken<MASK> {
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.finish() & MASK
    }
}

fn check_table<const MASK: u64>(count: usize) {
    let keys = look_alikes(count);
    let mut table = Interner::<BuildHasherDefault<Broken<MASK>>>::default();
    capped(count * 400, || {
        for is_new in [true, false] {
            assert!(keys.iter().enumerate().all(|(number, key)| table.intern(key.as_bytes()) == (number, is_new)));
        }
    });
}

/// The real hash has a random seed, so no fixed keys collide in it. The table behind large maps and all sets is given
/// a hash in which they do: wholly, in their slot alone, or in a crowd of neighbouring slots.
fn check_colliding_tables(count: usize) {
    check_table::<0>(count);
    check_table::<{ !0 << 32 }>(count);
    check_table::<0xff>(count);
}

#[test]
fn many_keys_with_one_hash() {
    guarded(|| check_colliding_tables(30_000));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_million_keys_with_one_hash() {
    guarded(|| check_colliding_tables(1_000_000));
}
