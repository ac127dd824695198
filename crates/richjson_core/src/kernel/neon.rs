//! Finds the quotes, backslashes and control characters in a block of text, with NEON instructions.
//!
//! The rest of `kernel/` uses this module as `vector` on little-endian AArch64. NEON has no instruction that packs one
//! bit from each byte of a vector into an integer, so each function here gets its bitmask in another way.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::VectorTask;

/// Returns a vector with 0xff for each quote, backslash or control character in `block`, and 0 for each other byte.
#[inline]
fn special_flags(block: [u8; 16]) -> uint8x16_t {
    // SAFETY: any 16 bytes are a valid `uint8x16_t`, and this module is compiled only for targets that have NEON.
    unsafe {
        let block = transmute::<[u8; 16], uint8x16_t>(block);
        // XOR with 2 maps the quote (0x22) to 0x20 and keeps the control characters below 0x20, so the single
        // comparison `x <= 0x20` finds both.
        let control_or_quote = vcleq_u8(veorq_u8(block, vdupq_n_u8(0x02)), vdupq_n_u8(0x20));
        vorrq_u8(control_or_quote, vceqq_u8(block, vdupq_n_u8(b'\\')))
    }
}

/// Returns the index of the first quote, backslash or control character in `block`, if there is one.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    // SAFETY: these intrinsics require only NEON, and this module is compiled only for targets that have it.
    let nibbles = unsafe {
        // Each flag byte is 0xff or 0. Treat two neighbouring flags as a 16-bit integer, shift it right by four bits
        // and keep its low byte. That leaves four bits of each flag, so all 16 flags fit in a `u64`.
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
        // Each flag byte is 0xff or 0. Keep only bit `n % 8` of flag `n`, so that the sum of eight consecutive flags is
        // one byte of the bitmask.
        let bit_weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = |index: usize| vandq_u8(special_flags(chunks[index]), bit_weights);
        // `vpaddq_u8` adds neighbouring bytes. Three rounds of it reduce the 64 bytes to eight sums of eight bytes.
        let sums_of_four = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums_of_four, sums_of_four)))
    }
}

/// Runs `task` with this module's [`special_mask`].
#[inline]
pub fn run<T: VectorTask>(task: T) -> T::Output {
    task.run(special_mask)
}
