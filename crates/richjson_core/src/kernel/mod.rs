//! The scanning and writing kernels: the only `unsafe` code in the published crates.
//!
//! Every function here is safe to call with any arguments. A processor's file only finds the special bytes in a
//! block; `portable` is its twin, which other processors use and which the tests and the fuzzer compare it with.
#![allow(unsafe_code)]

mod buffer;
mod escape;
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

pub use VectorTask as Job;
pub use buffer::Buffer;
pub(crate) use escape::padded;
pub use escape::{Lengths, append_escaped, append_if_plain, escape_of, try_append_plain};
pub use scan::{plain_len, quoted_len};
pub use unescape::append_unescaped;
pub(crate) use unescape::{code_unit, surrogate_pair, unescaped_letter};
pub use utf8::{into_string, valid_prefix};

/// A 1 in each byte of a word.
pub(crate) const ONES: u64 = u64::MAX / 0xff;

/// Whether `byte` stands for itself inside a JSON string. The others are *special*.
#[inline]
pub const fn is_plain(byte: u8) -> bool {
    byte >= 0x20 && byte != b'"' && byte != b'\\'
}

/// Work on long text, which `vector::run` compiles for each width of vector that the processor may have.
pub trait VectorTask {
    /// What the work gives.
    type Output;

    /// Does the work. `specials` gives one bit for each special byte of a block, the first byte's lowest.
    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) -> Self::Output;
}

#[cfg(test)]
mod tests;
