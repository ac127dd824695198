//! Fuzz target: each SIMD routine must agree with its portable version on arbitrary bytes.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| richjson_fuzz::checks::kernels(input));
