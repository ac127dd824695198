//! The special bytes of a block in NEON, on little-endian AArch64.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::VectorTask;

/// Sets all the bits of each special byte.
#[inline]
fn flags(block: [u8; 16]) -> uint8x16_t {
    // SAFETY: any 16 bytes are a valid vector, and this module is compiled only where NEON is enabled.
    unsafe {
        let block = transmute::<[u8; 16], uint8x16_t>(block);
        // Flipping bit 1 moves the quote to 0x20, next to the controls.
        let control_or_quote = vcleq_u8(veorq_u8(block, vdupq_n_u8(0x02)), vdupq_n_u8(0x20));
        vorrq_u8(control_or_quote, vceqq_u8(block, vdupq_n_u8(b'\\')))
    }
}

/// Where the first special byte is.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    // SAFETY: NEON is enabled.
    let found = unsafe {
        // NEON cannot take one bit from each byte, but a narrowing shift takes four.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(flags(block)))))
    };
    (found != 0).then(|| found.trailing_zeros() as usize / 4)
}

/// One bit for each special byte, the first byte's lowest.
#[inline]
pub fn specials(block: &[u8; 64]) -> u64 {
    let parts = block.as_chunks().0;
    // SAFETY: NEON is enabled.
    unsafe {
        // Each byte keeps the bit of its place among eight, and three rounds of adding neighbours gather those.
        let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = |part: usize| vandq_u8(flags(parts[part]), places);
        let fours = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
    }
}

/// Does `job` with [`specials`].
#[inline]
pub fn run<J: VectorTask>(job: J) -> J::Output {
    job.run(specials)
}
