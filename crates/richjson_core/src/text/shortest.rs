//! The shortest digits of a float of everyday size, by one exact multiplication.
//!
//! With `zmij`, whose layout is not promised and must be checked, "canada, write" takes a fifth longer.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::WholeFloat;
use super::digits::{EIGHT, ZEROS, eight_of_value};

/// The sizes that are written here. None of them has an exponent.
pub(super) const SIZES: Range<f64> = 1e-6..(1u64 << 49) as f64;
/// How many bits follow the binary point in the smallest of them.
const MOST_BITS: usize = 72;

/// Room for the text, and for the blocks that overshoot it.
pub(super) type Room = [u8; 48];

/// For a float with so many bits after its point: the most decimal places whose last is wider than its last bit, and
/// the exact width of that bit in 2^-64 of that place.
static SCALES: [(u8, u64); MOST_BITS + 1] = {
    let mut scales = [(0, 0); MOST_BITS + 1];
    let mut bits = 1;
    while bits <= MOST_BITS {
        let places = (1u128 << bits).ilog10();
        scales[bits] = (places as u8, 5u64.pow(places) << (64 + places - bits as u32));
        bits += 1;
    }
    scales
};

/// Writes a float whose size is among [`SIZES`], and returns the text's length.
#[inline(always)]
pub(super) fn write_shortest(float: f64, whole: WholeFloat, room: &mut Room) -> usize {
    let (sixteen, seventeenth, before_point) = digits_of(float.abs());
    let [high, low] = [sixteen / EIGHT, sixteen % EIGHT].map(eight_of_value);
    let digits = u128::from(low) << 64 | u128::from(high);
    let count = select_unpredictable(seventeenth > 0, 17, 16 - digits.leading_zeros() as usize / 8);
    let digits = digits | u128::from(ZEROS) << 64 | u128::from(ZEROS);

    room[0] = b'-';
    let sign = usize::from(float.is_sign_negative());
    let text = &mut room[sign..];
    if before_point <= 0 {
        let first = 2 + before_point.unsigned_abs() % 8;
        text[..8].copy_from_slice(b"0.000000");
        text[first..][..16].copy_from_slice(&digits.to_le_bytes());
        text[first + 16] = b'0' + seventeenth;
        return sign + first + count;
    }
    let point = before_point.unsigned_abs() % 16;
    text[..16].copy_from_slice(&digits.to_le_bytes());
    text[point] = b'.';
    text[point + 1..][..16].copy_from_slice(&(digits >> (8 * point)).to_le_bytes());
    text[17] = b'0' + seventeenth;
    sign + if count > point { count + 1 } else { point + 2 * usize::from(whole == WholeFloat::WithPoint) }
}

/// The shortest digits, filled with zeros to 17, and how many of them stand before the point.
#[inline(always)]
fn digits_of(size: f64) -> (u64, u8, isize) {
    let mantissa = size.to_bits() & ((1 << 52) - 1) | 1 << 52;
    let (places, bit) = SCALES[1075 - (size.to_bits() >> 52) as usize];
    let product = u128::from(mantissa) * u128::from(bit);
    let (floor, rest) = ((product >> 64) as u64, product as u64);

    // All within half a bit is read as this float. That holds one number of these places at most, and none on its
    // edge. A power of two, whose reach below is shorter, has no rest.
    let (beyond, rounds_up) = rest.overflowing_add(bit / 2);
    let tenths = u128::from(rest) * 10;
    let nearest_or_even = (tenths + (1 << 63) - 1 + (tenths >> 64 & 1)) >> 64;
    let (digits, last) = (floor + u64::from(rounds_up), select_unpredictable(beyond < bit, 0, nearest_or_even as u8));

    let before_point = 16 - isize::from(places);
    if digits < 10u64.pow(15) {
        (digits * 10 + u64::from(last), 0, before_point - 1)
    } else {
        (digits, last, before_point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::layout::Text;

    #[test]
    fn floats_of_every_size_agree_with_zmij() {
        let scattered = (1..3000u64).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 12);
        // Mantissas that end in zeros have short decimals, and ties.
        let mantissas =
            scattered.flat_map(|bits| [bits, bits >> (bits % 53) << (bits % 53)]).chain([0, 1, (1 << 52) - 1]);
        let binary = mantissas.flat_map(|bits| (1003..1072).map(move |exponent| f64::from_bits(exponent << 52 | bits)));
        let decimal = (-6..15).flat_map(|power| (1..200).map(move |digits| alloc::format!("{digits}e{power}")));
        let decimal =
            decimal.map(|text| text.parse::<f64>().unwrap()).flat_map(|at| [at.next_down(), at, at.next_up()]);
        for size in binary.chain(decimal).filter(|size| SIZES.contains(size)) {
            for float in [size, -size] {
                let mut room = [0; size_of::<Room>()];
                let len = write_shortest(float, WholeFloat::WithPoint, &mut room);
                assert_eq!(
                    &room[..len],
                    Text::lay_out(zmij::Buffer::new().format(float).as_bytes()).as_bytes(),
                    "{float}"
                );
            }
        }
    }
}
