//! The shortest digits that are read as a float, and of those the nearest.
//!
//! `zmij` and `ryu` give only text, in a layout of their own. Laying that out again takes up to three times as long.

use core::hint::select_unpredictable;
use core::ops::Range;

/// The sizes for which one exact multiplication gives the digits.
pub(super) const EVERYDAY: Range<f64> = 1e-6..(1u64 << 49) as f64;
/// How many bits follow the binary point in the smallest of them.
const MOST_BITS: usize = 72;
const LEADING_BIT: u64 = 1 << 52;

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

/// The first 128 bits of each power of ten from 10^-292 to 10^324, rounded up.
static POWERS: [u128; 617] = {
    // The first 192 bits of the first. Each step rounds down, and all together lose less than 12 of them.
    let (mut high, mut low) = (0xff77_b1fc_bebc_dc4f_25e8_e89c_13bb_0f7a_u128, 0xdf9b_3029_44a8_8414_u64);
    let (mut powers, mut index) = ([0; 617], 0);
    while index < powers.len() {
        powers[index] = high + 1;
        let shift = if high < u128::MAX / 5 * 4 { 2 } else { 3 };
        let rest = (((high % 8) << 64 | low as u128) * 5) >> shift;
        (high, low) = ((high / 8 * 5 * (8 >> shift)) + (rest >> 64), rest as u64);
        index += 1;
    }
    powers
};

/// A float's digits, filled with zeros to 17.
#[derive(Clone, Copy)]
pub(super) struct Digits {
    pub(super) sixteen: u64,
    pub(super) seventeenth: u8,
    /// How many stand before the point, or minus the number of zeros after it.
    pub(super) before_point: isize,
}

impl Digits {
    /// Those of a size among [`EVERYDAY`].
    #[inline(always)]
    pub(super) fn of_everyday(size: f64) -> Self {
        let (places, bit) = SCALES[1075 - (size.to_bits() >> 52) as usize];
        let product = u128::from(size.to_bits() % LEADING_BIT + LEADING_BIT) * u128::from(bit);
        let (floor, rest) = ((product >> 64) as u64, product as u64);

        // All within half a bit is read as this float. That holds one number of these places at most, and none on its
        // edge. A power of two, whose reach below is shorter, has no rest.
        let (beyond, rounds_up) = rest.overflowing_add(bit / 2);
        let tenths = u128::from(rest) * 10;
        let nearest_or_even = (tenths + (1 << 63) - 1 + (tenths >> 64 & 1)) >> 64;
        let last = select_unpredictable(beyond < bit, 0, nearest_or_even as u8);
        Self { sixteen: floor + u64::from(rounds_up), seventeenth: last, before_point: 16 - isize::from(places) }
            .filled()
    }

    /// Those of any finite size but zero, by Raffaello Giulietti's method Schubfach.
    #[inline(always)]
    pub(super) fn of_any(size: f64) -> Self {
        let (exponent, fraction) = ((size.to_bits() >> 52) as isize, size.to_bits() % LEADING_BIT);
        let (mantissa, twos) =
            if exponent == 0 { (fraction, -1074) } else { (fraction + LEADING_BIT, exponent - 1075) };
        let is_short_below = fraction == 0 && exponent > 1;
        // The widest decimal place that is no wider than the range that is read as this float. The factors are
        // log10(2), log10(4/3) and log2(10) in fixed point.
        let place = (twos * 1_262_611 - if is_short_below { 524_031 } else { 0 }) >> 22;
        let (power, shift) = (POWERS[(292 - place) as usize], twos + 1 + ((-place * 1_741_647) >> 19));
        // From quarters of a bit to quarters of that place. The result is odd if it is not exact.
        let scaled = |quarters: u64| {
            let quarters = u128::from(quarters << shift);
            let product = (power >> 64) * quarters + ((u128::from(power as u64) * quarters) >> 64);
            (product >> 64) as u64 | u64::from(product as u64 > 1)
        };
        // The range's ends belong to an even mantissa.
        let least = scaled(4 * mantissa - 2 + u64::from(is_short_below)) + mantissa % 2;
        let (middle, most) = (scaled(4 * mantissa), scaled(4 * mantissa + 2) - mantissa % 2);

        // The range holds one multiple of ten at most, and one number at least.
        let tens = most / 40;
        let nearest = ((middle + 1 + (middle >> 2 & 1)) / 4).max(least.div_ceil(4));
        let seventeenth = select_unpredictable(40 * tens >= least, 0, nearest.wrapping_sub(10 * tens) as u8);
        let mut digits = Self { sixteen: tens, seventeenth, before_point: place + 17 };
        while digits.sixteen < 10u64.pow(14) {
            digits = digits.filled();
        }
        digits.filled()
    }

    /// Moves the digits up one place, if the first is zero.
    #[inline(always)]
    fn filled(self) -> Self {
        let Self { sixteen, seventeenth, before_point } = self;
        let moved =
            Self { sixteen: sixteen * 10 + u64::from(seventeenth), seventeenth: 0, before_point: before_point - 1 };
        if sixteen < 10u64.pow(15) { moved } else { self }
    }
}
