//! Decimal digits, read and written eight at a time in a `u64`.

use crate::kernel::{Buffer, ONES};

pub(super) const ZEROS: u64 = ONES * b'0' as u64;
pub(super) const EIGHT: u64 = 100_000_000;

/// Each byte's value as a digit, and a top bit for each that is none. Bits after a byte above ASCII mean nothing.
#[inline]
pub(crate) fn digits_and_others(word: [u8; 8]) -> (u64, u64) {
    let digits = u64::from_le_bytes(word) ^ ZEROS;
    (digits, (digits | digits.wrapping_add(ONES * 0x76)) & (ONES * 0x80))
}

/// The value of the first `count` of `digits`, from 1 to 8.
#[inline]
pub(crate) fn value_of_first(count: usize, digits: u64) -> u64 {
    value_of_eight(digits << (64 - 8 * count))
}

/// Appends the run of digits at `at` to `value`, which wraps, and returns that and the run's end, unless that is within
/// 8 bytes of the end of `text`.
#[inline(always)]
pub(crate) fn digit_run(mut value: u64, text: &[u8], mut at: usize) -> Option<(u64, usize)> {
    const POWERS_OF_TEN: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    loop {
        let (digits, others) = digits_and_others(*text.get(at..)?.first_chunk()?);
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            // Two shifts, since a count of zero moves all 64 bits out.
            let last = value_of_eight(digits << 8 << (56 - 8 * count));
            return Some((value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(last), at + count));
        }
        (value, at) = (value.wrapping_mul(EIGHT).wrapping_add(value_of_eight(digits)), at + 8);
    }
}

/// The value of eight digits, one to a byte, the most significant in the lowest.
#[inline]
fn value_of_eight(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The inverse of `value_of_eight`. Each step splits every lane in two, dividing by way of a reciprocal.
#[inline(always)]
pub(super) fn eight_of_value(value: u64) -> u64 {
    // The quotient stays in the low half of its lane, and the remainder goes to the high half.
    let split =
        |lanes: u64, quotients: u64, divisor: u64, half: u32| (lanes << half) - quotients * ((divisor << half) - 1);
    let fours = split(value, (value * 109_951_163) >> 40, 10_000, 32);
    let pairs = split(fours, ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f, 100, 16);
    split(pairs, ((pairs * 103) >> 10) & 0x000f_000f_000f_000f, 10, 8)
}

/// Appends `integer` in decimal.
///
/// `itoa` leaves its text to be copied at a length that varies, and so takes half as long again on "integers, to_vec".
#[inline]
pub fn write_u64(integer: u64, out: &mut Buffer) {
    if integer < 10 {
        out.push(b'0' + integer as u8);
    } else if integer < EIGHT {
        let digits = eight_of_value(integer);
        let zeros = digits.trailing_zeros() as usize / 8 % 8;
        out.extend_from_block(((digits | ZEROS) >> (8 * zeros)).to_le_bytes(), 8 - zeros);
    } else {
        write_long(integer, out);
    }
}

#[inline(never)]
fn write_long(integer: u64, out: &mut Buffer) {
    write_u64(integer / EIGHT, out);
    out.extend(&(eight_of_value(integer % EIGHT) | ZEROS).to_le_bytes());
}

/// Appends `integer` in decimal.
#[inline]
pub fn write_i64(integer: i64, out: &mut Buffer) {
    // A sign that varies would be a branch that is mispredicted.
    out.extend_from_block(*b"-", usize::from(integer < 0));
    write_u64(integer.unsigned_abs(), out);
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::format;

    #[test]
    fn integers_of_every_length_go_out_and_back() {
        let around_powers = (0..20).flat_map(|power| (0..3).map(move |step| 10u64.pow(power) + step - 1));
        // Every value of a lane of four digits, in each lane.
        let lanes = (0..10_000).flat_map(|lane| [lane, lane * 10_001, lane * 1_0001_0001_0001]);
        for integer in around_powers.chain(lanes).chain([u64::MAX]) {
            let mut text = Buffer::default();
            write_u64(integer, &mut text);
            assert_eq!(*text, *format!("{integer}").as_bytes());
            for after in ["", ",1234567"] {
                let window = format!("{:48}", format!("{integer}{after}")).into_bytes();
                assert_eq!(digit_run(0, &window, 0), Some((integer, text.len())));
            }
        }
    }
}
