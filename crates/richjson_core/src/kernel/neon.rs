//! Finds the quotes, backslashes and control characters in a block of text, with NEON instructions.
//!
//! On little-endian AArch64, `kernel/mod.rs` imports this file under the name `vector`. NEON has no equivalent of x86's
//! `movemask`, which packs one bit from each byte of a vector into an integer. So the functions here build their
//! bitmasks with shifts or additions.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::VectorTask;

/// Returns a vector with 0xff for each quote, backslash or control character in `block`, and 0 for each other byte.
#[inline]
fn special_flags(block: [u8; 16]) -> uint8x16_t {
    // SAFETY: any 16 bytes are a valid `uint8x16_t`, and this module is compiled only for targets that have NEON.
    unsafe {
        let block = transmute::<[u8; 16], uint8x16_t>(block);
        // Find quotes and control characters with one test, `(byte ^ 2) <= 0x20`. The XOR turns a quote (0x22) into
        // 0x20, and keeps a control character below 0x20.
        let control_or_quote = vcleq_u8(veorq_u8(block, vdupq_n_u8(0x02)), vdupq_n_u8(0x20));
        vorrq_u8(control_or_quote, vceqq_u8(block, vdupq_n_u8(b'\\')))
    }
}

/// Returns the index of the first quote, backslash or control character in `block`, if there is one.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    // SAFETY: these intrinsics require only NEON, and this module is compiled only for targets that have it.
    let nibbles = unsafe {
        // `special_flags` returns 16 bytes, each 0xff (a match) or 0. Shrink each byte to four bits, so that all 16 fit
        // in a `u64`. To do so, treat each pair of bytes as a 16-bit integer and keep its middle eight bits.
        let pairs = vreinterpretq_u16_u8(special_flags(block));
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(pairs)))
    };
    (nibbles != 0).then(|| nibbles.trailing_zeros() as usize / 4)
}

/// Returns a bitmask in which bit `n` is set if `block[n]` is a quote, a backslash or a control character.
#[inline]
pub fn special_mask(block: &[u8; 64]) -> u64 {
    let chunks = block.as_chunks().0;
    // SAFETY: these intrinsics require only NEON, and this module is compiled only for targets that have it.
    unsafe {
        // `special_flags` returns 0xff for each matching byte and 0 for the others. Mask those bytes with the repeating
        // weights 1, 2, 4, …, 128, so that adding eight consecutive bytes produces eight bits of the result.
        let bit_weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = |index: usize| vandq_u8(special_flags(chunks[index]), bit_weights);
        // Add up each group of eight bytes, which reduces 64 bytes to the eight bytes of the result. That takes three
        // rounds of `vpaddq_u8`, which adds each pair of neighbouring bytes.
        let sums_of_four = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums_of_four, sums_of_four)))
    }
}

/// Runs the search loop `task`, and passes it the NEON function for finding the bytes that need escaping.
#[inline]
pub fn run<T: VectorTask>(task: T) -> T::Output {
    task.run(special_mask)
}
