//! Generates random lists and words. The seeds are fixed, so every run measures the same data.

use std::ops::Range;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// Wraps a list in a struct, because the top-level value of a TJSON document must be an object.
#[derive(Serialize, Deserialize, PartialEq)]
pub struct Items<T> {
    pub items: Vec<T>,
}

/// Returns a list of `len` results of `make`.
pub fn items<T>(len: usize, mut make: impl FnMut(&mut Rng) -> T) -> Items<T> {
    let rng = &mut Rng::with_seed(len as u64);
    Items { items: (0..len).map(|_| make(rng)).collect() }
}

/// Returns a word of lower-case letters whose length is in the range `len`.
pub fn word(rng: &mut Rng, len: Range<usize>) -> String {
    (0..rng.usize(len)).map(|_| rng.lowercase()).collect()
}
