//! The nearest float to a decimal, by one multiplication.
//!
//! `fast_float2` does this for any number, but only from text, which would scan each digit a second time. That takes
//! nearly twice as long on "canada, from_slice".

/// The powers of ten from minus this up to it are at hand.
const MAX_POWER: usize = 48;

/// For each power of ten, its first 63 bits, rounded down, and the power of two that they are to be multiplied by.
static POWERS: ([u64; 2 * MAX_POWER + 1], [i16; 2 * MAX_POWER + 1]) = {
    let (mut bits, mut scales) = ([0; 2 * MAX_POWER + 1], [0; 2 * MAX_POWER + 1]);
    // Each step keeps 120 bits and rounds down, so all steps together lose next to nothing of the first 63.
    let (mut up, mut down) = ((1u128 << 119, -119), (1u128 << 119, -119));
    let mut step = 0;
    while step <= MAX_POWER {
        (bits[MAX_POWER + step], scales[MAX_POWER + step]) = ((up.0 >> 57) as u64, up.1 + 57);
        (bits[MAX_POWER - step], scales[MAX_POWER - step]) = ((down.0 >> 57) as u64, down.1 + 57);
        (up, down) = (first_120_bits(up.0 * 10, up.1), first_120_bits((down.0 << 8) / 10, down.1 - 8));
        step += 1;
    }
    (bits, scales)
};

const fn first_120_bits(bits: u128, scale: i16) -> (u128, i16) {
    let extra = 8 - bits.leading_zeros();
    (bits >> extra, scale + extra as i16)
}

/// The number `digits × 10^power`.
#[derive(Clone, Copy)]
pub(crate) struct Decimal {
    pub(crate) digits: u64,
    pub(crate) power: i32,
}

impl Decimal {
    /// The nearest float, or `None` if the power is too far out or in the rare case that it is too close to call.
    #[inline(always)]
    pub(crate) fn to_float(self) -> Option<f64> {
        if self.digits == 0 {
            return Some(0.0);
        }
        let (product, scale) = self.product()?;
        // Rounding is monotonic: where both ends round alike, so does all between them.
        let rounded = product as f64;
        (rounded == product.checked_add(3)? as f64).then_some(rounded * f64::from_bits(((1023 + scale) as u64) << 52))
    }

    /// Whether it is certain that no decimal with fewer digits has the same float, and none with as many is closer to
    /// it. That spares canonical mode from writing the float, which would more than double the time to read it.
    pub(crate) fn is_surely_shortest(self) -> bool {
        const SLACK: f64 = 2.0;
        let last = (self.digits % 10) as f64;
        let Some((product, _)) = Some(self).filter(|_| last > 0.0).and_then(Self::product) else { return false };
        // All that follows is in the product's units, and counts from the float.
        let float = product as f64;
        let here = product.wrapping_sub((float as u64).cast_signed()) as f64 + 1.5;
        let (step, reach) = (float / self.digits as f64, (float.next_up() - float) / 2.0);
        let (shorter_below, shorter_above) = (here - last * step, here + (10.0 - last) * step);
        here.abs() + SLACK < step / 2.0 && shorter_below + SLACK < -reach && shorter_above - SLACK > reach
    }

    /// For digits other than 0, a number of 62 or 63 bits and its power of two. The exact number is less than 3 above.
    #[inline]
    fn product(self) -> Option<(i64, i32)> {
        let index = MAX_POWER.wrapping_add_signed(self.power as isize);
        let (bits, scale) = (*POWERS.0.get(index)?, POWERS.1[index]);
        let spare = self.digits.leading_zeros();
        let product = (u128::from(self.digits << spare) * u128::from(bits)) >> 64;
        Some((product as i64, i32::from(scale) + 64 - spare.cast_signed()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::format;

    fn is_decided_rightly(digits: u64, power: i32) -> bool {
        let exact: f64 = format!("{digits}e{power}").parse().unwrap();
        Decimal { digits, power }.to_float().inspect(|&float| assert_eq!(float, exact, "{digits}e{power}")).is_some()
    }

    fn scattered(count: u64) -> impl Iterator<Item = u64> {
        (0..count).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (step % 64))
    }

    #[test]
    fn nearly_all_decimals_are_decided_and_agree_with_the_standard_library() {
        let cases = scattered(2000).chain([u64::MAX]).flat_map(|digits| (-48..=48).map(move |power| (digits, power)));
        let undecided = cases.filter(|&(digits, power)| !is_decided_rightly(digits, power)).count();
        assert!(undecided < 2_000, "{undecided} of 194,097");
        assert!(!is_decided_rightly(1, 49) && !is_decided_rightly(1, -49));
    }

    #[test]
    fn only_the_digits_that_the_standard_library_prints_are_surely_shortest() {
        let printed = |float: f64| {
            let text = format!("{float:e}");
            let (mantissa, power) = text.split_once('e').unwrap();
            let digits = mantissa.replace('.', "");
            (digits.parse::<u64>().unwrap(), power.parse::<i32>().unwrap() + 1 - digits.len() as i32)
        };
        let powers_of_two = (-60..60).flat_map(|power| [2f64.powi(power), 2f64.powi(power).next_down()]);
        let floats = scattered(20_000).skip(1).map(|bits| (bits | 1) as f64 / 7e9).chain(powers_of_two);
        let mut sure = 0;
        for (shortest, power) in floats.map(printed) {
            let near = (shortest.saturating_sub(2)..shortest + 3).map(|digits| Decimal { digits, power });
            let longer = [shortest * 10 - 1, shortest * 10, shortest * 10 + 1]
                .map(|digits| Decimal { digits, power: power - 1 });
            for decimal in near.chain(longer).filter(|decimal| decimal.is_surely_shortest()) {
                let Some(float) = decimal.to_float() else { continue };
                assert_eq!((decimal.digits, decimal.power), printed(float));
                sure += usize::from(decimal.digits == shortest);
            }
        }
        assert!(sure > 17_000, "{sure} of 20,239");
    }

    #[test]
    fn values_at_and_next_to_a_tie_are_never_rounded_wrongly() {
        // An odd number of 54 bits lies halfway between two floats, and so does its half, quarter and so on.
        for odd in (0..100).map(|step| ((1 << 53) + step * 0x3141_5926_5358u64) | 1) {
            for places in 0..=4 {
                let tie = odd * 5u64.pow(places as u32);
                for digits in tie - 3..=tie + 3 {
                    is_decided_rightly(digits, -places);
                }
            }
        }
    }
}
