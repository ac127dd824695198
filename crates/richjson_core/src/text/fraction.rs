//! The nearest float to a decimal fraction, by one multiplication.
//!
//! `fast_float2` does this for any number, but only from text, which would scan each digit a second time. That
//! takes half as long again on the row "canada".

/// A `u64` has no more digits than this.
const MAX_PLACES: usize = 19;

/// For each number of places, `2^shift / 10^places` rounded down to 63 bits, and that `shift`.
const RECIPROCALS: [(u64, u32); MAX_PLACES + 1] = {
    let mut table = [(0, 0); MAX_PLACES + 1];
    let mut places = 0;
    while places <= MAX_PLACES {
        let power = 10u128.pow(places as u32);
        let shift = 62 + power.next_power_of_two().ilog2();
        table[places] = (((1 << shift) / power) as u64, shift);
        places += 1;
    }
    table
};

/// `digits / 10^places`, correctly rounded, or `None` in the rare case that it is too close to call.
#[inline(always)]
pub(crate) fn divide_by_power_of_ten(digits: u64, places: usize) -> Option<f64> {
    let &(reciprocal, shift) = RECIPROCALS.get(places)?;
    if digits == 0 {
        return Some(0.0);
    }
    let spare = digits.leading_zeros();
    let product = ((u128::from(digits << spare) * u128::from(reciprocal)) >> 64) as i64;
    // The reciprocal and the product each lost less than 1, so the exact value is less than 2 above `product`.
    // Rounding is monotonic: where both ends round alike, so does all between them.
    let rounded = product as f64;
    let scale = f64::from_bits(u64::from(1023 + 64 - spare - shift) << 52);
    (rounded == (product + 2) as f64).then_some(rounded * scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::format;

    fn is_decided_rightly(digits: u64, places: usize) -> bool {
        let exact: f64 = format!("{digits}e-{places}").parse().unwrap();
        divide_by_power_of_ten(digits, places)
            .inspect(|&float| assert_eq!(float, exact, "{digits}e-{places}"))
            .is_some()
    }

    #[test]
    fn nearly_all_fractions_are_decided_and_agree_with_the_standard_library() {
        let digits = (0..10_000u64).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (step % 64));
        let cases = digits.chain([u64::MAX]).flat_map(|digits| (0..=MAX_PLACES).map(move |places| (digits, places)));
        let undecided = cases.filter(|&(digits, places)| !is_decided_rightly(digits, places)).count();
        assert!(undecided < 2_000, "{undecided} of 200,020");
    }

    #[test]
    fn values_at_and_next_to_a_tie_are_never_rounded_wrongly() {
        // An odd number of 54 bits lies halfway between two floats, and so does its half, quarter and so on.
        for odd in (1 << 53..).step_by(0x3141_5926_5358).take(100).map(|number: u64| number | 1) {
            for places in 0..=4 {
                let tie = odd * 5u64.pow(places as u32);
                for digits in tie - 3..=tie + 3 {
                    is_decided_rightly(digits, places);
                }
            }
        }
    }
}
