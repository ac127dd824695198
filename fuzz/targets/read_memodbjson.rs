//! Fuzz target: all ways to read arbitrary bytes as MemoDB JSON must agree.
#![no_main]

use richjson_fuzz::{Format, checks};

libfuzzer_sys::fuzz_target!(|input: &[u8]| checks::document(Format::MemoDbJson, input));
