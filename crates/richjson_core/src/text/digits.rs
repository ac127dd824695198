//! Reads and writes decimal integers eight digits at a time.
//!
//! The lexer uses the reading functions for integers and floats, and the serializers use the writing functions. All of
//! them treat a `u64` as a vector of small integers, called lanes, so that one addition or multiplication works on
//! every lane at once. The technique is known as SWAR (SIMD within a register).
//!
//! Text is loaded in little-endian order, so its first digit is in the lowest byte. The examples in this file list
//! lanes in the order of the text. Parsing merges neighbouring lanes three times, and formatting splits them again:
//!
//! ```text
//! eight 8-bit lanes    [1, 2, 3, 4, 5, 6, 7, 8]
//! four 16-bit lanes    [  12,   34,   56,   78]
//! two 32-bit lanes     [      1234,       5678]
//! one integer                          12345678
//! ```

use crate::kernel::{Buffer, ONES};

/// The character `0` in each byte of a `u64`.
const ASCII_ZEROS: u64 = ONES * b'0' as u64;
const TEN_TO_THE_8: u64 = 100_000_000;

/// Finds the digits among eight bytes of text, and returns two words that each have one byte for each byte of text.
///
/// The first word holds the value of each digit. The second holds 0 for a digit and 0x80 for any other byte. For
/// `12,45678` they start `[1, 2, _, 4]` and `[0, 0, 0x80, 0]`. The second word is unreliable after a non-ASCII byte.
#[inline]
pub(crate) fn classify_digits(text: [u8; 8]) -> (u64, u64) {
    // XOR with the character `0` maps the digits to the values 0 to 9, and every other byte to 10 or more.
    let values = u64::from_le_bytes(text) ^ ASCII_ZEROS;
    // Adding 0x76 sets the top bit of each byte from 10 to 0x7f. A larger byte has its top bit set in `values` already.
    let non_digits = (values | values.wrapping_add(ONES * 0x76)) & (ONES * 0x80);
    (values, non_digits)
}

/// Parses the first `count` digits, from 1 to 8, of a word that holds one digit's value in each byte, the first digit
/// in the lowest byte. For example, the first two of `[1, 2, 3, 4, 5, 6, 7, 8]` make 12.
#[inline]
pub(crate) fn parse_first_digits(count: usize, digits: u64) -> u64 {
    // The shift drops the unwanted bytes and puts leading zeros before the rest: `[0, 0, 0, 0, 0, 0, 1, 2]`.
    parse_eight_digits(digits << (64 - 8 * count))
}

/// Parses the digits at `text[index..]` as a continuation of `value`. Returns the new value, which wraps on overflow,
/// and the index of the first byte that is not a digit. For example, 12 continued by `345,` is 12345.
///
/// The text is read in blocks of eight bytes. Returns `None` if a block would reach past the end of `text`.
#[inline(always)]
pub(crate) fn parse_digit_run(mut value: u64, text: &[u8], mut index: usize) -> Option<(u64, usize)> {
    const POWERS_OF_TEN: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    loop {
        let (digits, non_digits) = classify_digits(*text.get(index..)?.first_chunk()?);
        if non_digits != 0 {
            let count = non_digits.trailing_zeros() as usize / 8;
            // Shift out all but the first `count` bytes. That takes two shifts, because `count` may be 0 and a single
            // shift by 64 bits would overflow.
            let last_digits = parse_eight_digits(digits << 8 << (56 - 8 * count));
            return Some((value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(last_digits), index + count));
        }
        value = value.wrapping_mul(TEN_TO_THE_8).wrapping_add(parse_eight_digits(digits));
        index += 8;
    }
}

/// Combines eight digit values, one in each byte and the first in the lowest, into an integer. For example, the bytes
/// `[1, 2, 3, 4, 5, 6, 7, 8]` become 12,345,678.
#[inline]
fn parse_eight_digits(digits: u64) -> u64 {
    // Multiplying by `10 << 8 | 1` adds ten times each byte to the next byte, so `[1, 2, 3, 4]` becomes
    // `[1, 12, 23, 34]`. The shift and the mask keep every second sum, as 16-bit integers: `[12, 34]`.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    // Add 100 times each 16-bit integer to the next, and keep every second sum: `[12, 34]` becomes `[1234]`.
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    // Add 10,000 times the low 32 bits to the high 32 bits, and keep that sum: `[1234, 5678]` becomes 12,345,678.
    quads.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// Splits a `value` below 10^8 into eight digit values, one in each byte and the first in the lowest. For example,
/// 345,678 becomes the bytes `[0, 0, 3, 4, 5, 6, 7, 8]`.
#[inline(always)]
fn split_into_eight_digits(value: u64) -> u64 {
    // Divide by 10,000, by multiplying by 2^40 / 10,000 (rounded up) and shifting right by 40 bits. The quotient and
    // the remainder become two 32-bit integers, so 12,345,678 becomes `[1234, 5678]`.
    let quotients = (value * 109_951_163) >> 40;
    let quads = split_lanes(value, quotients, 10_000, 32);

    // Divide both 32-bit integers in `quads` by 100 at once; 10,486 is 2^20 / 100, rounded up. The mask keeps the seven
    // bits of each quotient. `[1234, 5678]` becomes `[12, 34, 56, 78]`.
    let quotients = ((quads * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = split_lanes(quads, quotients, 100, 16);

    // Divide the four 16-bit integers in `pairs` by 10 at once; 103 is 2^10 / 10, rounded up. The mask keeps the four
    // bits of each quotient. `[12, 34, …]` becomes `[1, 2, 3, 4, …]`.
    let quotients = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    split_lanes(pairs, quotients, 10, 8)
}

/// Replaces each of the integers that are packed in `lanes` by two of half the width: its quotient by `divisor` in the
/// low half, and the remainder in the high half. `quotients` holds the quotients, packed in the same way as `lanes`.
#[inline(always)]
fn split_lanes(lanes: u64, quotients: u64, divisor: u64, half_bits: u32) -> u64 {
    // This equals `((lanes - quotients * divisor) << half_bits) + quotients`, with one operation less.
    (lanes << half_bits) - quotients * ((divisor << half_bits) - 1)
}

/// Appends `integer` to `out` in decimal.
///
/// The `itoa` crate formats into a buffer of its own, and copying from there needs a call to `memcpy`. With `itoa`,
/// writing the benchmark's `citm_catalog.json` takes 6% more instructions.
#[inline]
pub fn write_u64(integer: u64, out: &mut Buffer) {
    if integer < 10 {
        out.push(b'0' + integer as u8);
    } else if integer < TEN_TO_THE_8 {
        let digits = split_into_eight_digits(integer);
        // The first digit is in the lowest byte, so the number's leading zeros are the word's trailing zero bytes.
        // There are at most six, so `% 8` changes nothing, but it lets the compiler omit a range check.
        let leading_zeros = digits.trailing_zeros() as usize / 8 % 8;
        let text = (digits | ASCII_ZEROS) >> (8 * leading_zeros);
        out.extend_from_block(text.to_le_bytes(), 8 - leading_zeros);
    } else {
        write_over_eight_digits(integer, out);
    }
}

#[inline(never)]
fn write_over_eight_digits(integer: u64, out: &mut Buffer) {
    write_u64(integer / TEN_TO_THE_8, out);
    let last_digits = split_into_eight_digits(integer % TEN_TO_THE_8);
    out.extend(&(last_digits | ASCII_ZEROS).to_le_bytes());
}

/// Appends `integer` to `out` in decimal.
#[inline]
pub fn write_i64(integer: i64, out: &mut Buffer) {
    // Always write a minus sign, but keep it only for a negative integer. An `if` would often be mispredicted on data
    // with mixed signs.
    out.extend_from_block(*b"-", usize::from(integer < 0));
    write_u64(integer.unsigned_abs(), out);
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[test]
    fn integers_of_every_length_round_trip() {
        let around_powers = (0..20).flat_map(|power| (0..3).map(move |step| 10u64.pow(power) + step - 1));
        // Put every four-digit value into each group of four digits.
        let groups = (0..10_000).flat_map(|group| [group, group * 10_001, group * 1_0001_0001_0001]);
        for integer in around_powers.chain(groups).chain([u64::MAX]) {
            let mut text = Buffer::default();
            write_u64(integer, &mut text);
            assert_eq!(*text, *format!("{integer}").as_bytes());

            for after in ["", ",1234567"] {
                let padded = format!("{:48}", format!("{integer}{after}")).into_bytes();
                assert_eq!(parse_digit_run(0, &padded, 0), Some((integer, text.len())));
            }
        }
    }
}
