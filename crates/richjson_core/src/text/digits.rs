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

/// Classifies eight bytes of text as digits or non-digits, and returns `(values, non_digits)`.
///
/// Byte `n` of each `u64`, counting from the lowest, describes `text[n]`:
///
/// - In `values`, it is the digit's value, or is meaningless if `text[n]` is not a digit.
/// - In `non_digits`, it is 0 for a digit and 0x80 otherwise. After a non-ASCII byte, it may be wrong.
///
/// For example, for `12,45678`, `values` starts `[1, 2, _, 4]` and `non_digits` starts `[0, 0, 0x80, 0]`.
#[inline]
pub(crate) fn classify_digits(text: [u8; 8]) -> (u64, u64) {
    // XOR with the character `0` maps the digits to the values 0 to 9, and every other byte to 10 or more.
    let values = u64::from_le_bytes(text) ^ ASCII_ZEROS;
    // Set the top bit of each byte whose value is 10 or more, and so is not a digit. Adding 0x76 does that for the
    // values 10 to 0x7f, because 10 + 0x76 is 0x80. Larger values have the top bit set already.
    let non_digits = (values | values.wrapping_add(ONES * 0x76)) & (ONES * 0x80);
    (values, non_digits)
}

/// Returns the integer that the first `count` digits in `digits` form. `count` must be from 1 to 8.
///
/// `digits` holds one value from 0 to 9 in each byte, lowest byte first. For example, if its bytes are
/// `[1, 2, 3, 4, 5, 6, 7, 8]` and `count` is 2, the result is 12.
#[inline]
pub(crate) fn parse_first_digits(count: usize, digits: u64) -> u64 {
    // Shift out all but the first `count` digits, which also puts leading zeros before them. For example, if `count` is
    // 2, the bytes `[1, 2, 3, 4, 5, 6, 7, 8]` become `[0, 0, 0, 0, 0, 0, 1, 2]`.
    parse_eight_digits(digits << (64 - 8 * count))
}

/// Appends the decimal digits at `text[index..]` to `value`. For example, the value 12 and the text `345,` make 12345.
/// Returns the new value, which wraps on overflow, and the index of the first byte that is not a digit.
///
/// The text is read in blocks of eight bytes. Returns `None` if a block would reach past the end of `text`.
#[inline(always)]
pub(crate) fn parse_digit_run(mut value: u64, text: &[u8], mut index: usize) -> Option<(u64, usize)> {
    const POWERS_OF_TEN: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    loop {
        let (digits, non_digits) = classify_digits(*text.get(index..)?.first_chunk()?);
        if non_digits != 0 {
            let count = non_digits.trailing_zeros() as usize / 8;
            // Keep only the first `count` digits, by shifting left by `64 - 8 * count` bits. The shift is done in two
            // steps, because `count` may be 0 and a single shift by 64 bits would overflow.
            let last_digits = parse_eight_digits(digits << 8 << (56 - 8 * count));
            return Some((value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(last_digits), index + count));
        }
        value = value.wrapping_mul(TEN_TO_THE_8).wrapping_add(parse_eight_digits(digits));
        index += 8;
    }
}

/// Combines eight decimal digits into an integer. `digits` holds one value from 0 to 9 in each byte, lowest byte first.
/// For example, the bytes `[1, 2, 3, 4, 5, 6, 7, 8]` become 12,345,678.
#[inline]
fn parse_eight_digits(digits: u64) -> u64 {
    // Merge neighbouring digits into two-digit numbers. The multiplication adds ten times each byte to the next byte,
    // so `[1, 2, 3, 4]` becomes `[1, 12, 23, 34]`. The shift and the mask then keep every second byte: `[12, 34]`.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    // Merge neighbouring two-digit numbers in `pairs` into four-digit numbers, by computing `100 * first + second`. For
    // example, `[12, 34, 56, 78]` becomes `[1234, 5678]`.
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    // Merge the two four-digit numbers in `quads`, by computing `10_000 * first + second`. For example, `[1234, 5678]`
    // becomes 12,345,678.
    quads.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// Splits `value`, which must be below 10^8, into eight decimal digits. The result holds one digit in each byte, lowest
/// byte first. For example, 345,678 becomes the bytes `[0, 0, 3, 4, 5, 6, 7, 8]`.
#[inline(always)]
fn split_into_eight_digits(value: u64) -> u64 {
    // Split `value` into two four-digit numbers of 32 bits each: 12,345,678 becomes `[1234, 5678]`. The multiplication
    // and the shift divide by 10,000, because 109,951,163 is 2^40 / 10,000, rounded up.
    let quotients = (value * 109_951_163) >> 40;
    let quads = split_lanes(value, quotients, 10_000, 32);

    // Split each four-digit number into two two-digit numbers: `[1234, 5678]` becomes `[12, 34, 56, 78]`. The
    // multiplication and the shift divide both numbers by 100 at once, because 10,486 is 2^20 / 100, rounded up. The
    // mask keeps the seven bits of each quotient.
    let quotients = ((quads * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = split_lanes(quads, quotients, 100, 16);

    // Split each two-digit number into two digits: `[12, 34, …]` becomes `[1, 2, 3, 4, …]`. The multiplication and the
    // shift divide all four numbers by 10 at once, because 103 is 2^10 / 10, rounded up. The mask keeps the four bits
    // of each quotient.
    let quotients = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    split_lanes(pairs, quotients, 10, 8)
}

/// Splits each of the integers that are packed in `lanes` into its quotient and its remainder by `divisor`. For
/// example, with the divisor 100, the 32-bit integers `[1234, 5678]` become the 16-bit integers `[12, 34, 56, 78]`.
///
/// The caller supplies the `quotients`, here `[12, 56]`, packed like `lanes`. `half_bits` is the new width, here 16.
#[inline(always)]
fn split_lanes(lanes: u64, quotients: u64, divisor: u64, half_bits: u32) -> u64 {
    // This computes `(remainders << half_bits) + quotients`, where `remainders` is `lanes - quotients * divisor`. The
    // formula is rearranged to save one operation.
    (lanes << half_bits) - quotients * ((divisor << half_bits) - 1)
}

/// Appends `integer` to `out` in decimal.
///
/// This function does not use the `itoa` crate, which formats into a buffer of its own and so needs a call to `memcpy`.
/// With `itoa`, writing the benchmark file `citm_catalog.json` takes 6% more instructions.
#[inline]
pub fn write_u64(integer: u64, out: &mut Buffer) {
    if integer < 10 {
        out.push(b'0' + integer as u8);
    } else if integer < TEN_TO_THE_8 {
        let digits = split_into_eight_digits(integer);
        // Count and remove the leading zeros. `digits` holds eight digits, lowest byte first, so the leading zeros are
        // its low zero bytes. The `% 8` has no effect on the count, which is at most 6, but it lets the compiler omit a
        // range check.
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
    // Append one byte of `-` if `integer` is negative, and zero bytes otherwise. This avoids an `if`, which would often
    // be mispredicted on data with mixed signs.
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
        // The formatter works on groups of four digits, so test every value in each group. For example, the value 1234
        // is tested as 1234, as 1234_1234 and as 1234_1234_1234_1234.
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
