//! Any bytes, read by every format and by `serde_json`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| richjson_fuzz::checks::syntax(input));
