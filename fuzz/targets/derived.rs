//! Any instance of a derived type, out and back in every format.
#![no_main]

use richjson_fuzz::{Format, Node, checks};

libfuzzer_sys::fuzz_target!(|node: Node| {
    for format in Format::ALL {
        checks::derived(format, &node);
    }
});
