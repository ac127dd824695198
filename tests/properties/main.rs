//! Properties that hold for all data in every format, checked on generated data.
//!
//! The runs are seeded, so they repeat. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make them longer or different.

mod codec;
mod model;
mod reference;

mod decoder;
mod derived;
mod lists;
mod misbehaving_serialize;
mod misbehaving_visitor;
mod object_hash;
mod random_encoding;
mod readers_and_writers;
mod round_trip;
mod streams;
mod thresholds;
mod truncation;
mod written_bytes;

use proptest::test_runner::{Config, RngSeed};

/// A run of `cases` cases that is the same every time and leaves no files behind.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0x5eed), failure_persistence: None, ..Config::default() }
}
