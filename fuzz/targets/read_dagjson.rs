//! Fuzz target: all ways to read arbitrary bytes as DAG-JSON must agree, in each revision of the format.
#![no_main]

use richjson_fuzz::{Format, checks};
use serde_dagjson::Revision;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    checks::document(Format::DagJson(Revision::Current), input);
    checks::document(Format::DagJson(Revision::Multibase), input);
});
