//! Finds the quotes, backslashes and control characters in a block of text, with WebAssembly's SIMD instructions.
//!
//! On wasm32, `kernel/mod.rs` imports this file under the name `vector` if the target feature `simd128` is enabled. The
//! choice is made at compile time, because WebAssembly cannot detect features at run time.

use core::arch::wasm32::{u8x16_bitmask, u8x16_eq, u8x16_le, u8x16_splat, v128, v128_or, v128_xor};
use core::mem::transmute;

use super::VectorTask;

/// Returns a bitmask in which bit `n` is set if `block[n]` is a quote, a backslash or a control character.
#[inline]
fn special_mask_16(block: [u8; 16]) -> u16 {
    // SAFETY: any 16 bytes are a valid `v128`.
    let block = unsafe { transmute::<[u8; 16], v128>(block) };
    // Find quotes and control characters with one test, `(byte ^ 2) <= 0x20`. The XOR turns a quote (0x22) into 0x20,
    // and keeps a control character below 0x20.
    let control_or_quote = u8x16_le(v128_xor(block, u8x16_splat(0x02)), u8x16_splat(0x20));
    u8x16_bitmask(v128_or(control_or_quote, u8x16_eq(block, u8x16_splat(b'\\'))))
}

/// Returns the index of the first quote, backslash or control character in `block`, if there is one.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    let mask = special_mask_16(block);
    (mask != 0).then(|| mask.trailing_zeros() as usize)
}

/// Returns a bitmask in which bit `n` is set if `block[n]` is a quote, a backslash or a control character.
#[inline]
pub fn special_mask(block: &[u8; 64]) -> u64 {
    // Join the masks of the four 16-byte chunks from last to first, so that the first chunk ends up in the lowest bits.
    block.as_chunks().0.iter().rfold(0, |mask, &chunk| mask << 16 | u64::from(special_mask_16(chunk)))
}

/// Runs the search loop `task`, and passes it the WebAssembly SIMD function for finding the bytes that need escaping.
#[inline]
pub fn run<T: VectorTask>(task: T) -> T::Output {
    task.run(special_mask)
}
