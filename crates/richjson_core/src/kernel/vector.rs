//! The kernels in SSE2, which every x86-64 processor has.

use core::arch::x86_64::{
    __m128i, _mm_cmpeq_epi8, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8, _mm_xor_si128,
};
use core::mem::transmute;

use super::{Buffer, portable};

/// One bit for each byte that is not plain.
#[inline(always)]
fn specials(block: [u8; 16]) -> u32 {
    // SAFETY: any 16 bytes are a valid `__m128i`, and this module is compiled only where SSE2 is enabled.
    unsafe {
        let block = transmute::<[u8; 16], __m128i>(block);
        // Flipping bit 1 moves the quote to 0x20, next to the controls.
        let flipped = _mm_xor_si128(block, _mm_set1_epi8(0x02));
        let control_or_quote = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(0x20)), flipped);
        let backslash = _mm_cmpeq_epi8(block, _mm_set1_epi8(b'\\' as i8));
        _mm_movemask_epi8(_mm_or_si128(control_or_quote, backslash)) as u32
    }
}

/// How many bytes at the start of `text` are plain.
#[inline(always)]
pub fn plain_len(text: &[u8]) -> usize {
    let mut rest = text;
    while let Some((&block, after)) = rest.split_first_chunk() {
        let found = specials(block);
        if found != 0 {
            return text.len() - rest.len() + found.trailing_zeros() as usize;
        }
        rest = after;
    }
    text.len() - rest.len() + plain_len_of_short(rest)
}

#[cold]
#[inline(never)]
fn plain_len_of_short(text: &[u8]) -> usize {
    portable::plain_len(text)
}

/// Appends the plain bytes at the start of `text`, and returns how many there were.
#[inline(always)]
pub fn append_plain(out: &mut Buffer, text: &[u8]) -> usize {
    out.reserve(text.len());
    // SAFETY: there is room for all of `text`. Each branch has the length that its function asks for, and that
    // function initialises at least as many bytes as it returns.
    unsafe {
        let target = out.spare();
        let plain = match text.len() {
            16.. => copy_blocks(text, target),
            8.. => copy_ends::<8>(text, target),
            4.. => copy_ends::<4>(text, target),
            2.. => copy_ends::<2>(text, target),
            1 => copy_ends::<1>(text, target),
            0 => 0,
        };
        out.advance(plain);
        plain
    }
}

/// Copies `text` up to the end of the first block with a special byte, and returns its plain length.
///
/// # Safety
///
/// `text` has at least 16 bytes, and `target` has room for all of them.
#[inline(always)]
unsafe fn copy_blocks(text: &[u8], target: *mut u8) -> usize {
    let last = text.len() - 16;
    let mut at = 0;
    loop {
        // SAFETY: `at <= last`, so the block lies within both `text` and the room at `target`.
        let found = unsafe {
            let block = text.as_ptr().add(at).cast::<[u8; 16]>().read();
            target.add(at).cast::<[u8; 16]>().write(block);
            specials(block)
        };
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        if at == last {
            return text.len();
        }
        at = last.min(at + 16);
    }
}

/// Copies `text` as its first and last `N` bytes, which may overlap, and returns its plain length.
///
/// # Safety
///
/// `text` has from `N` to `2 * N` bytes, and `target` has room for all of them.
#[inline(always)]
unsafe fn copy_ends<const N: usize>(text: &[u8], target: *mut u8) -> usize {
    let last = text.len() - N;
    let mut block = [b' '; 16];
    for (lane, at) in [(0, 0), (8, last)] {
        // SAFETY: `at <= last`, so the `N` bytes lie within both `text` and the room at `target`.
        let end = unsafe {
            let end = text.as_ptr().add(at).cast::<[u8; N]>().read();
            target.add(at).cast::<[u8; N]>().write(end);
            end
        };
        block[lane..lane + N].copy_from_slice(&end);
    }
    // A branch, not arithmetic, so that later writes need not wait for `text` to come from memory.
    if specials(block) == 0 { text.len() } else { plain_len_of_short(text) }
}
