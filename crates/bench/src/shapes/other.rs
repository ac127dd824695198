//! Shapes that each show the cost of one mechanism: sorting the keys of a map, or formatting a kind of float.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;

use super::items::{Items, items, word};

const FLOAT_COUNT: usize = 20_000;

pub fn large_hash_map() -> HashMap<String, u32> {
    let rng = &mut Rng::with_seed(4);
    (0..100_000).map(|index| (format!("{}-{index}", word(rng, 3..10)), rng.u32(..100_000))).collect()
}

/// Returns a map that is in numeric order. We must sort it again, because keys are ordered by their text.
pub fn integer_keys() -> BTreeMap<u32, u32> {
    let entries = items(10_000, |rng| (rng.u32(..1_000_000), rng.u32(..100_000)));
    entries.items.into_iter().collect()
}

pub fn whole_floats() -> Items<f64> {
    items(FLOAT_COUNT, |rng| f64::from(rng.u32(..) >> rng.u8(..32)))
}

pub fn floats_below_one() -> Items<f64> {
    items(FLOAT_COUNT, Rng::f64)
}

/// Returns floats between 1e-30 and 1e30, most of which are written with an exponent.
pub fn scattered_floats() -> Items<f64> {
    items(FLOAT_COUNT, |rng| rng.f64() * 10_f64.powi(rng.i32(-30..=30)))
}

pub fn single_precision_floats() -> Items<f32> {
    items(FLOAT_COUNT, |rng| rng.f32() * 2.0 - 1.0)
}
