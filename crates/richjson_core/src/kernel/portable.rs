//! The special bytes of a block in safe Rust, eight bytes at a time.

use super::{ONES, VectorTask, is_plain};

const TOP_BITS: u64 = ONES * 0x80;

/// Sets the top bit of each special byte.
#[inline]
fn flags(word: [u8; 8]) -> u64 {
    let word = u64::from_le_bytes(word);
    let ascii = word & !TOP_BITS;
    // Flipping bit 1 moves the quote to 0x20, next to the controls. No sum carries into the next byte.
    let above_quote = (ascii ^ (ONES * 0x02)) + ONES * (0x80 - 0x21);
    let not_backslash = (ascii ^ (ONES * b'\\' as u64)) + ONES * 0x7f;
    !(above_quote & not_backslash | word) & TOP_BITS
}

/// Where the first special byte is.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    let found = block.as_chunks().0.iter().rfold(0, |later: u128, &word| later << 64 | u128::from(flags(word)));
    (found != 0).then(|| found.trailing_zeros() as usize / 8)
}

/// One bit for each special byte, the first byte's lowest.
#[inline]
pub fn specials(block: &[u8; 64]) -> u64 {
    // The product gathers the eight flags in its top byte.
    block
        .as_chunks()
        .0
        .iter()
        .rfold(0, |later, &word| later << 8 | flags(word).wrapping_mul(0x0002_0408_1020_4081) >> 56)
}

/// Does `job` with [`specials`].
#[inline]
pub fn run<J: VectorTask>(job: J) -> J::Output {
    job.run(specials)
}

/// Whether all of `text` is plain. It has no early exit, so for a literal the compiler works out the answer.
#[inline(always)]
pub fn is_all_plain(text: &[u8]) -> bool {
    match text.last_chunk() {
        Some(&last) => text.as_chunks().0.iter().fold(flags(last), |found, &word| found | flags(word)) == 0,
        None => text.iter().fold(true, |plain, &byte| plain & is_plain(byte)),
    }
}
