//! Fuzz target: an arbitrary value of a derived type must round-trip through an arbitrary format.
#![no_main]

use richjson_fuzz::{Format, Node, checks};

libfuzzer_sys::fuzz_target!(|input: (Format, Node)| checks::derived(input.0, &input.1));
