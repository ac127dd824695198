//! Fuzz target: all ways to read arbitrary bytes as TJSON must agree, with and without the `envelopes` option.
#![no_main]

use richjson_fuzz::{Format, checks};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    checks::document(Format::Tjson, input);
    checks::document(Format::EnvelopedTjson, input);
});
