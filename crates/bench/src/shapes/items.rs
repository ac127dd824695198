//! Seeded lists and words.

use std::ops::Range;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// A list as a struct's only field, since a TJSON document is an object.
#[derive(Serialize, Deserialize, PartialEq)]
pub struct Items<T> {
    pub items: Vec<T>,
}

pub fn items<T>(len: usize, mut make: impl FnMut(&mut Rng) -> T) -> Items<T> {
    let rng = &mut Rng::with_seed(len as u64);
    Items { items: (0..len).map(|_| make(rng)).collect() }
}

pub fn word(rng: &mut Rng, len: Range<usize>) -> String {
    (0..rng.usize(len)).map(|_| rng.lowercase()).collect()
}
