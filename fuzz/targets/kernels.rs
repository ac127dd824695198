//! Any bytes, through each vector kernel and its portable twin.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| richjson_fuzz::checks::kernels(input));
