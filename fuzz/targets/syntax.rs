//! Fuzz target: every format must agree with `serde_json` on whether arbitrary bytes are valid JSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| richjson_fuzz::checks::syntax(input));
