//! The special bytes of a block in SSE2, which every x86-64 processor has, and in AVX2 where it is found.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::VectorTask;

#[inline]
fn specials_of_16(block: [u8; 16]) -> u32 {
    // SAFETY: any 16 bytes are a valid vector, and this module is compiled only where SSE2 is enabled.
    unsafe {
        let block = transmute::<[u8; 16], __m128i>(block);
        // Flipping bit 1 moves the quote to 0x20, next to the controls.
        let flipped = _mm_xor_si128(block, _mm_set1_epi8(0x02));
        let control_or_quote = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(0x20)), flipped);
        let backslash = _mm_cmpeq_epi8(block, _mm_set1_epi8(b'\\' as i8));
        _mm_movemask_epi8(_mm_or_si128(control_or_quote, backslash)).cast_unsigned()
    }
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

/// Does `job` with the widest vectors that the processor has, which gains a third on the rows of texts. Asking the
/// processor needs `std`.
#[inline]
pub fn run<J: VectorTask>(job: J) -> J::Output {
    #[cfg(feature = "std")]
    if std::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { run_with_avx2(job) };
    }
    job.run(specials)
}

#[cfg(feature = "std")]
#[target_feature(enable = "avx2")]
fn run_with_avx2<J: VectorTask>(job: J) -> J::Output {
    let specials_of_32 = |block: &[u8]| {
        // SAFETY: each caller below gives 32 bytes, and the load needs no alignment.
        let block = unsafe { _mm256_loadu_si256(block.as_ptr().cast()) };
        let flipped = _mm256_xor_si256(block, _mm256_set1_epi8(0x02));
        let control_or_quote = _mm256_cmpeq_epi8(_mm256_min_epu8(flipped, _mm256_set1_epi8(0x20)), flipped);
        let backslash = _mm256_cmpeq_epi8(block, _mm256_set1_epi8(b'\\' as i8));
        u64::from(_mm256_movemask_epi8(_mm256_or_si256(control_or_quote, backslash)).cast_unsigned())
    };
    job.run(|block| specials_of_32(&block[32..]) << 32 | specials_of_32(&block[..32]))
}
