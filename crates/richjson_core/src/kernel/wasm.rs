//! The special bytes of a block in WebAssembly's `simd128`.

use core::arch::wasm32::{u8x16_bitmask, u8x16_eq, u8x16_le, u8x16_splat, v128, v128_or, v128_xor};
use core::mem::transmute;

use super::VectorTask;

#[inline]
fn specials_of_16(block: [u8; 16]) -> u16 {
    // SAFETY: any 16 bytes are a valid vector.
    let block = unsafe { transmute::<[u8; 16], v128>(block) };
    // Flipping bit 1 moves the quote to 0x20, next to the controls.
    let control_or_quote = u8x16_le(v128_xor(block, u8x16_splat(0x02)), u8x16_splat(0x20));
    u8x16_bitmask(v128_or(control_or_quote, u8x16_eq(block, u8x16_splat(b'\\'))))
}

/// Where the first special byte is.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    let found = specials_of_16(block);
    (found != 0).then(|| found.trailing_zeros() as usize)
}

/// One bit for each special byte, the first byte's lowest.
#[inline]
pub fn specials(block: &[u8; 64]) -> u64 {
    block.as_chunks().0.iter().rfold(0, |later, &part| later << 16 | u64::from(specials_of_16(part)))
}

/// Does `job` with [`specials`].
#[inline]
pub fn run<J: VectorTask>(job: J) -> J::Output {
    job.run(specials)
}
