//! Any instance of a derived type, out and back in any format.
#![no_main]

use richjson_fuzz::{Format, Node, checks};

libfuzzer_sys::fuzz_target!(|input: (Format, Node)| checks::derived(input.0, &input.1));
