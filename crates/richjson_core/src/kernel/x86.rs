//! Finds the quotes, backslashes and control characters in a block of text, with x86-64 SIMD instructions.
//!
//! On x86-64, `kernel/mod.rs` imports this file under the name `vector`. Short text is searched with SSE2, which every
//! x86-64 processor has and which can be inlined anywhere. Loops over long text use AVX2 if it is detected at run time.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::VectorTask;

/// Returns a bitmask in which bit `n` is set if `block[n]` is a quote, a backslash or a control character.
#[inline]
fn special_mask_16(block: [u8; 16]) -> u32 {
    // SAFETY: any 16 bytes are a valid `__m128i`, and this module is compiled only for targets that have SSE2.
    unsafe {
        let block = transmute::<[u8; 16], __m128i>(block);
        // Find quotes and control characters with one test, `flipped <= 0x20`: XOR with 2 turns a quote (0x22) into
        // 0x20, and keeps a control character below 0x20. SSE2 has no unsigned `<=`, so the test is written as
        // `min(flipped, 0x20) == flipped`.
        let flipped = _mm_xor_si128(block, _mm_set1_epi8(0x02));
        let control_or_quote = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(0x20)), flipped);
        let backslash = _mm_cmpeq_epi8(block, _mm_set1_epi8(b'\\' as i8));
        // Each matching byte is now 0xff, and each other byte is 0. `_mm_movemask_epi8` packs the top bits of these 16
        // bytes into a 16-bit mask.
        _mm_movemask_epi8(_mm_or_si128(control_or_quote, backslash)).cast_unsigned()
    }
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

/// Runs the search loop `task` with AVX2 if the processor has it, and with SSE2 otherwise. Detecting AVX2 needs the
/// `std` feature.
///
/// Without AVX2, reading the "plain texts" benchmark (strings without escapes) takes 1.5 times as many instructions.
#[inline]
pub fn run<T: VectorTask>(task: T) -> T::Output {
    #[cfg(feature = "std")]
    if std::is_x86_feature_detected!("avx2") {
        // SAFETY: `run_with_avx2` requires only AVX2, which has just been detected.
        return unsafe { run_with_avx2(task) };
    }
    task.run(special_mask)
}

#[cfg(feature = "std")]
#[target_feature(enable = "avx2")]
fn run_with_avx2<T: VectorTask>(task: T) -> T::Output {
    // This closure accepts 32 bytes, and returns a bitmask in which bit `n` is set if `half[n]` is a quote, a backslash
    // or a control character. It is the AVX2 version of `special_mask_16`, whose comments explain the steps.
    let special_mask_32 = |half: &[u8]| {
        // SAFETY: `half` has 32 bytes in both calls at the end of this function, and this load needs no alignment.
        let half = unsafe { _mm256_loadu_si256(half.as_ptr().cast()) };
        let flipped = _mm256_xor_si256(half, _mm256_set1_epi8(0x02));
        let control_or_quote = _mm256_cmpeq_epi8(_mm256_min_epu8(flipped, _mm256_set1_epi8(0x20)), flipped);
        let backslash = _mm256_cmpeq_epi8(half, _mm256_set1_epi8(b'\\' as i8));
        u64::from(_mm256_movemask_epi8(_mm256_or_si256(control_or_quote, backslash)).cast_unsigned())
    };
    task.run(|block| special_mask_32(&block[32..]) << 32 | special_mask_32(&block[..32]))
}
