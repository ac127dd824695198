//! Finds the quotes, backslashes and control characters in a block of text, without SIMD or `unsafe` code.
//!
//! Targets that have no SIMD module use this one as `vector`, and the tests and the fuzzer compare each SIMD module
//! with it. It loads eight bytes into a `u64` and tests all of them with the same few arithmetic operations.

use super::{ONES, VectorTask, is_plain};

const TOP_BITS: u64 = ONES * 0x80;

/// Returns a word with one byte for each of `bytes`, the first one lowest: 0x80 for a quote, a backslash or a control
/// character, and 0 for any other byte. For example, the result for `a"b\cdef` is `0x8000_8000`.
#[inline]
fn special_flags(bytes: [u8; 8]) -> u64 {
    // Clear the top bit of each byte, so that the additions below cannot carry from one byte into the next.
    let word = u64::from_le_bytes(bytes);
    let low_bits = word & !TOP_BITS;

    // XOR with 2 maps the quote (0x22) to 0x20, and keeps the control characters below 0x20. Adding `0x80 - 0x21` then
    // sets the top bit of every byte that is neither.
    let not_quote_or_control = (low_bits ^ (ONES * 0x02)) + ONES * (0x80 - 0x21);
    // XOR maps the backslash to 0. Adding 0x7f then sets the top bit of every other byte.
    let not_backslash = (low_bits ^ (ONES * b'\\' as u64)) + ONES * 0x7f;

    // A byte needs no escape if it passes both tests, or if it is not ASCII and so has its top bit set in `word`.
    !(not_quote_or_control & not_backslash | word) & TOP_BITS
}

/// Returns the index of the first quote, backslash or control character in `block`, if there is one.
#[inline]
pub fn first_special(block: [u8; 16]) -> Option<usize> {
    let words = block.as_chunks().0;
    let flags = u128::from(special_flags(words[1])) << 64 | u128::from(special_flags(words[0]));
    (flags != 0).then(|| flags.trailing_zeros() as usize / 8)
}

/// Returns a bitmask in which bit `n` is set if `block[n]` is a quote, a backslash or a control character.
#[inline]
pub fn special_mask(block: &[u8; 64]) -> u64 {
    // This constant has every seventh bit set. Multiplying a word by it moves the top bit of byte `n` to bit `56 + n`,
    // and so gathers the top bits of all eight bytes in the highest byte.
    const GATHER_TOP_BITS: u64 = 0x0002_0408_1020_4081;

    let words = block.as_chunks().0;
    words.iter().rfold(0, |mask, &word| mask << 8 | special_flags(word).wrapping_mul(GATHER_TOP_BITS) >> 56)
}

/// Runs `task` with this module's [`special_mask`].
#[inline]
pub fn run<T: VectorTask>(task: T) -> T::Output {
    task.run(special_mask)
}

/// Returns whether `text` can be written in a JSON string without escapes.
///
/// The loops have no early exit. That lets the compiler compute the result at compile time when `text` is a constant,
/// such as the name of a struct's field.
#[inline(always)]
pub fn is_all_plain(text: &[u8]) -> bool {
    let Some(&last_word) = text.last_chunk() else {
        return text.iter().fold(true, |all_plain, &byte| all_plain & is_plain(byte));
    };
    // The last eight bytes cover the remainder that is left when `text` is split into words of eight bytes.
    let words = text.as_chunks().0;
    words.iter().fold(special_flags(last_word), |flags, &word| flags | special_flags(word)) == 0
}
