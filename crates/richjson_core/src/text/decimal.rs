//! Converts a decimal number, such as 314 × 10^-2, to the nearest `f64` with one integer multiplication.
//!
//! The lexer calls this after it has read up to 19 digits into a `u64`. The digits are multiplied by a 63-bit
//! approximation of the power of ten, so the exact value lies in a small, known range above the product. If both ends
//! of that range round to the same float, that float is the answer. If not, the lexer falls back to the slow path in
//! `number.rs`. This is the idea of the Eisel-Lemire algorithm.
//!
//! The `fast_float2` crate has the same algorithm, but accepts only text, so it would scan each digit a second time.
//! With that crate, reading the benchmark file `canada.json` takes 1.5 times as many instructions.

/// The largest exponent in `POWERS_OF_TEN`, which holds 10^-48 to 10^48. That table takes 1.5 KB and covers nearly all
/// floats in real documents. Other floats are parsed by a slower path.
const MAX_POWER: usize = 48;

/// The number `mantissa × 2^exponent`.
#[derive(Clone, Copy)]
struct BinaryFloat<T> {
    mantissa: T,
    exponent: i32,
}

/// The powers of ten from 10^-48 to 10^48, each as a 63-bit mantissa (rounded down) and a binary exponent. The power
/// 10^n is at index `MAX_POWER + n`.
static POWERS_OF_TEN: [BinaryFloat<u64>; 2 * MAX_POWER + 1] = {
    let mut table = [BinaryFloat { mantissa: 0, exponent: 0 }; 2 * MAX_POWER + 1];
    // Fill the table outwards from 10^0, by repeatedly multiplying and dividing by ten. The running values have 120-bit
    // mantissas, so their rounding errors are far smaller than the precision of the table's 63-bit entries.
    let mut positive_power = BinaryFloat { mantissa: 1 << 119, exponent: -119 };
    let mut negative_power = positive_power;
    let mut n = 0;
    while n <= MAX_POWER {
        table[MAX_POWER + n] = keep_63_bits(positive_power);
        table[MAX_POWER - n] = keep_63_bits(negative_power);
        positive_power = keep_120_bits(positive_power.mantissa * 10, positive_power.exponent);
        // Divide by ten. The 120-bit mantissa is first shifted left by 8 bits to fill its `u128`, so that the quotient
        // still has at least 120 bits.
        negative_power = keep_120_bits((negative_power.mantissa << 8) / 10, negative_power.exponent - 8);
        n += 1;
    }
    table
};

/// Rounds `mantissa × 2^exponent` down to a mantissa of exactly 120 bits. `mantissa` must have at least that many.
const fn keep_120_bits(mantissa: u128, exponent: i32) -> BinaryFloat<u128> {
    let excess_bits = 128 - 120 - mantissa.leading_zeros();
    BinaryFloat { mantissa: mantissa >> excess_bits, exponent: exponent + excess_bits as i32 }
}

/// Rounds a number with a 120-bit mantissa down to a mantissa of 63 bits.
const fn keep_63_bits(number: BinaryFloat<u128>) -> BinaryFloat<u64> {
    let excess_bits = 120 - 63;
    BinaryFloat { mantissa: (number.mantissa >> excess_bits) as u64, exponent: number.exponent + excess_bits }
}

/// The number `digits × 10^power`. For example, 3.14 has the digits 314 and the power -2.
#[derive(Clone, Copy)]
pub(crate) struct Decimal {
    pub(crate) digits: u64,
    pub(crate) power: i32,
}

impl Decimal {
    /// Returns the `f64` that is nearest to this decimal.
    ///
    /// Returns `None` if `self.power` is outside -48 to 48, the range of `POWERS_OF_TEN`. Also returns `None` in the
    /// rare case that the decimal is so close to halfway between two floats that a 63-bit product cannot tell which is
    /// nearer.
    #[inline(always)]
    pub(crate) fn to_float(self) -> Option<f64> {
        if self.digits == 0 {
            return Some(0.0);
        }
        let power_of_ten = POWERS_OF_TEN.get(MAX_POWER.wrapping_add_signed(self.power as isize))?;

        // Multiply the digits by the power of ten, and keep the high 64 bits of the product as `mantissa`. The digits
        // are first shifted left to fill 64 bits. That gives `mantissa` 62 or 63 significant bits, which is as precise
        // as possible while it still fits in an `i64`.
        let shift = self.digits.leading_zeros();
        let product = u128::from(self.digits << shift) * u128::from(power_of_ten.mantissa);
        let mantissa = (product >> 64) as i64;
        let exponent = power_of_ten.exponent + 64 - shift.cast_signed();

        // The exact value lies between `mantissa` and `mantissa + 3`, because the power of ten and the product were
        // both rounded down. Round both bounds to floats. If they are equal, the exact value rounds to that float too.
        let rounded = mantissa as f64;
        let rounded_upper_bound = mantissa.checked_add(3)? as f64;

        // Multiply `rounded` by 2^exponent, which adds no rounding error. That power is built directly from its bits:
        // an `f64` stores its exponent plus 1023 in the bits above its 52-bit fraction.
        let scale = f64::from_bits(((exponent + 1023) as u64) << 52);
        (rounded == rounded_upper_bound).then_some(rounded * scale)
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    /// Returns whether `to_float` converts the decimal, and panics if it converts it to the wrong float.
    fn check_conversion(digits: u64, power: i32) -> bool {
        let Some(float) = (Decimal { digits, power }).to_float() else { return false };
        let text = format!("{digits}e{power}");
        assert_eq!(float, text.parse::<f64>().unwrap(), "{text}");
        true
    }

    /// Returns pseudo-random integers of every bit length.
    fn random_integers(count: u64) -> impl Iterator<Item = u64> {
        (0..count).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (step % 64))
    }

    #[test]
    fn nearly_all_decimals_are_converted_and_agree_with_the_standard_library() {
        let mut unconverted = 0;
        for digits in random_integers(2000).chain([u64::MAX]) {
            unconverted += (-48..=48).filter(|&power| !check_conversion(digits, power)).count();
        }
        assert!(unconverted < 2_000, "{unconverted} of 194,097");
        assert!(!check_conversion(1, 49));
        assert!(!check_conversion(1, -49));
    }

    #[test]
    fn values_at_and_next_to_a_tie_are_never_rounded_wrongly() {
        // An `f64` has 53 bits of precision, so an odd 54-bit integer is a tie: it lies exactly halfway between two
        // floats. So does `odd / 2^places`, which is tested here as the decimal `(odd * 5^places) × 10^-places`.
        for odd in (0..100).map(|step| ((1 << 53) + step * 0x3141_5926_5358u64) | 1) {
            for places in 0..=4 {
                let tie = odd * 5u64.pow(places as u32);
                for digits in tie - 3..=tie + 3 {
                    check_conversion(digits, -places);
                }
            }
        }
    }
}
