//! Fuzz target: an arbitrary `Value` must round-trip through each format that can represent it.
#![no_main]

use richjson_fuzz::{AnyValue, Format, checks};

libfuzzer_sys::fuzz_target!(|input: (Format, AnyValue)| checks::value(input.0, &input.1.0));
