//! The kernels in safe Rust, eight bytes at a time.

use super::{Buffer, ONES, is_plain};

/// Sets the top bit of the first byte that is not plain. Bits above that one mean nothing.
#[inline(always)]
fn specials(word: [u8; 8]) -> u64 {
    let word = u64::from_le_bytes(word);
    // Flipping bit 1 moves the quote to 0x20, next to the controls.
    let control_or_quote = (word ^ (ONES * 0x02)).wrapping_sub(ONES * 0x21);
    let backslash = (word ^ (ONES * b'\\' as u64)).wrapping_sub(ONES);
    (control_or_quote | backslash) & !word & (ONES * 0x80)
}

/// How many bytes at the start of `text` are plain.
#[inline]
pub fn plain_len(text: &[u8]) -> usize {
    let (words, tail) = text.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let found = specials(word);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|&&byte| is_plain(byte)).count()
}

/// Whether all of `text` is plain. It has no early exit, so for a literal the compiler works out the answer.
#[inline(always)]
pub fn is_all_plain(text: &[u8]) -> bool {
    match text.last_chunk() {
        Some(&last) => text.as_chunks().0.iter().fold(specials(last), |found, &word| found | specials(word)) == 0,
        None => text.iter().fold(true, |plain, &byte| plain & is_plain(byte)),
    }
}

/// Appends the plain bytes at the start of `text`, and returns how many there were.
#[inline]
pub fn append_plain(out: &mut Buffer, text: &[u8]) -> usize {
    let len = plain_len(text);
    out.extend(&text[..len]);
    len
}
