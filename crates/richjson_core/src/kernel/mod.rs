//! The low-level routines for JSON strings and for the output buffer. This is the only `unsafe` code in the libraries.
//!
//! The lexer and the serializers call these functions, and every exported one is safe to call with any arguments.
//!
//! A JSON string cannot contain a quote, a backslash or a control character as it is. This module calls those bytes
//! *special*, and all others *plain*. Scanning, escaping and unescaping a string all come down to finding the special
//! bytes in a block of text, so that is the only operation that is written for each processor:
//!
//! | file | job |
//! |---|---|
//! | `x86.rs`, `neon.rs`, `wasm.rs` | find the special bytes with SIMD; the target's file is imported as `vector` |
//! | `portable.rs` | does the same without SIMD, for other targets and as the reference in tests |
//! | `scan.rs`, `escape.rs`, `unescape.rs` | process whole strings, on top of `vector` |
//! | `mask.rs` | computes with bitmasks that have one bit for each byte of a block |
//! | `buffer.rs`, `utf8.rs` | the output buffer, and UTF-8 validation |
//!
//! With `portable.rs` in place of `x86.rs`, reading or writing the benchmark file `twitter.json` takes over 15% more
//! instructions, and the "plain texts" benchmark (strings without escapes) takes three times as many.
#![allow(unsafe_code)]

mod buffer;
mod escape;
mod mask;
pub mod portable;
mod scan;
mod unescape;
mod utf8;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86.rs"]
pub mod vector;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
pub mod vector;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "wasm.rs"]
pub mod vector;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
)))]
pub use portable as vector;

pub use buffer::Buffer;
pub(crate) use escape::pad_with_spaces;
pub use escape::{append_escaped, append_if_plain, escape_of};
pub(crate) use mask::{mark_bytes, running_parity};
pub use scan::{plain_len, string_content_len};
pub use unescape::append_unescaped;
pub(crate) use unescape::{combine_surrogates, parse_code_unit, unescaped_letter};
pub use utf8::{into_string, valid_utf8_prefix};

/// A `u64` with the value 1 in each byte. Multiplying it by a byte repeats that byte eight times.
pub(crate) const ONES: u64 = 0x0101_0101_0101_0101;

/// Returns whether `byte` can appear in a JSON string without an escape.
#[inline]
pub const fn is_plain(byte: u8) -> bool {
    byte >= 0x20 && byte != b'"' && byte != b'\\'
}

/// A loop that searches long text with SIMD. The loop is compiled once for each instruction set, such as SSE2 and AVX2.
///
/// To run the loop, call `vector::run(task)`, which chooses the instruction set for this processor once for the whole
/// loop. Mark each implementation of `VectorTask::run` as `#[inline(always)]`, so that it is compiled with the
/// instruction set that its caller enables.
pub trait VectorTask {
    /// The value that the loop returns.
    type Output;

    /// Runs the loop, which should call `special_mask` to search each block of 64 bytes. That function returns a
    /// bitmask in which bit `n` is set if byte `n` is a quote, a backslash or a control character.
    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) -> Self::Output;
}

#[cfg(test)]
mod tests;
