//! Any `Value`, out and back in every format.
#![no_main]

use richjson_fuzz::{AnyValue, Format, checks};

libfuzzer_sys::fuzz_target!(|value: AnyValue| {
    for format in Format::ALL {
        checks::value(format, &value.0);
    }
});
