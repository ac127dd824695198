//! Any bytes, read as TJSON with and without envelopes.
#![no_main]

use richjson_fuzz::{Format, checks};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    checks::document(Format::Tjson, input);
    checks::document(Format::EnvelopedTjson, input);
});
