//! Finds the quotes, backslashes and control characters in a block of text, without SIMD or `unsafe` code.
//!
//! The functions load eight bytes into a `u64`, and test all eight at once with a few arithmetic operations. They are
//! the fallback on targets without SIMD. The tests and the fuzzer also compare the SIMD code with them.

use super::{ONES, VectorTask, is_plain};

const TOP_BITS: u64 = ONES * 0x80;

/// Marks the quotes, backslashes and control characters among eight bytes.
///
/// Byte `n` of the result, counting from the lowest, is 0x80 if `bytes[n]` is one of those, and 0 otherwise. For
/// example, `a"b\cdef` has them at indexes 1 and 3, so the result is `0x8000_8000`.
#[inline]
fn special_flags(bytes: [u8; 8]) -> u64 {
    // Clear the top bit of each byte, so that the additions below cannot carry from one byte into the next.
    let word = u64::from_le_bytes(bytes);
    let low_bits = word & !TOP_BITS;

    // Set the top bit of each byte that is not a quote or a control character. XOR with 2 maps exactly those characters
    // to the range 0 to 0x20, and adding `0x80 - 0x21` takes every higher value to 0x80 or more.
    let not_quote_or_control = (low_bits ^ (ONES * 0x02)) + ONES * (0x80 - 0x21);
    // Set the top bit of each byte that is not a backslash. The XOR turns only a backslash into 0, and adding 0x7f
    // takes every non-zero value to 0x80 or more.
    let not_backslash = (low_bits ^ (ONES * b'\\' as u64)) + ONES * 0x7f;

    // A byte needs no escape if its top bit is set in both `not_quote_or_control` and `not_backslash`, or in `word` (a
    // non-ASCII byte). Invert those top bits to mark the bytes that do need an escape.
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
    // Multiplying a `u64` by this constant collects the top bits of its eight bytes in the highest byte. The constant
    // has every seventh bit set, which moves the top bit of byte `n` to bit `56 + n`.
    const GATHER_TOP_BITS: u64 = 0x0002_0408_1020_4081;

    let words = block.as_chunks().0;
    words.iter().rfold(0, |mask, &word| mask << 8 | special_flags(word).wrapping_mul(GATHER_TOP_BITS) >> 56)
}

/// Runs the search loop `task`, and passes it the portable function for finding the bytes that need escaping.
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
    // Check `text` eight bytes at a time. `words` leaves out up to seven bytes at the end, so also check `last_word`,
    // which holds the last eight bytes of `text`.
    let words = text.as_chunks().0;
    words.iter().fold(special_flags(last_word), |flags, &word| flags | special_flags(word)) == 0
}
