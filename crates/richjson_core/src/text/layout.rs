//! Lays out a float's shortest digits as ECMAScript's `Number.prototype.toString` does.
//!
//! `zmij` promises the digits but not their layout, so nothing here assumes one.

use core::iter;

/// From 1e-6 to 1e15.
const POWERS_OF_TEN: [f64; 22] = [
    1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
    1e15,
];

/// Whether `text`, some spelling of the shortest digits of `float`, is a fraction that is laid out already.
///
/// If the first digit stands where the float's size puts it, any exponent is 0, and would end the text in a zero.
#[inline]
pub(super) fn is_plain_fraction(text: &[u8], float: f64) -> bool {
    let binary_exponent = (float.abs().to_bits() >> 52) as isize - 1023;
    // 1233 / 4096 is log10(2), so this is the decimal exponent or one less.
    let estimate = (binary_exponent * 1233) >> 12;
    let Some(&next_power) = POWERS_OF_TEN.get((estimate + 7).cast_unsigned()) else { return false };
    let exponent = estimate + isize::from(float.abs() >= next_power);
    match text.get(usize::from(float.is_sign_negative())..) {
        Some(digits @ [b'1'..=b'9', .., b'1'..=b'9']) => {
            exponent >= 0 && digits.get(exponent as usize + 1) == Some(&b'.')
        }
        Some([b'0', b'.', places @ ..]) if exponent >= -6 && matches!(places.last(), Some(b'1'..=b'9')) => {
            places.iter().take_while(|&&digit| digit == b'0').count() as isize == -exponent - 1
        }
        _ => false,
    }
}

/// The text of a float, on the stack.
#[derive(Default)]
pub(super) struct Text {
    bytes: [u8; 32],
    len: usize,
}

impl Text {
    /// Lays out the number that `spelling` stands for, with `.0` if it is whole and has no exponent.
    #[inline(never)]
    pub(super) fn lay_out(spelling: &[u8]) -> Self {
        let mut halves = spelling.split(|byte| byte.eq_ignore_ascii_case(&b'e'));
        let (mantissa, power) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
        let stated = power
            .iter()
            .filter(|byte| byte.is_ascii_digit())
            .fold(0, |sum, digit| sum * 10 + isize::from(digit - b'0'));

        let is_significant = |byte: &u8| matches!(byte, b'1'..=b'9');
        let first = mantissa.iter().position(is_significant).unwrap_or(mantissa.len());
        let end = mantissa.iter().rposition(is_significant).map_or(first, |last| last + 1);
        let point = mantissa.iter().position(|&byte| byte == b'.').unwrap_or(mantissa.len());
        let moved = point as isize - first as isize - isize::from(first < point);
        let exponent = moved + if power.starts_with(b"-") { -stated } else { stated };

        let mut significant = Self::default();
        significant.push(mantissa[first..end].iter().copied().filter(u8::is_ascii_digit));
        let zeros = |count: isize| iter::repeat_n(b'0', count.max(0) as usize);

        let mut text = Self::default();
        text.append(if mantissa.starts_with(b"-") { b"-" } else { b"" });
        match (significant.as_bytes(), exponent) {
            ([], _) => text.append(b"0.0"),
            (digits, -6..0) => text.append(b"0.").push(zeros(-exponent - 1)).append(digits),
            (digits, 0..=20) => match digits.split_at(digits.len().min(exponent as usize + 1)) {
                (whole, []) => text.append(whole).push(zeros(exponent + 1 - whole.len() as isize)).append(b".0"),
                (whole, fraction) => text.append(whole).append(b".").append(fraction),
            },
            ([first, rest @ ..], _) => text
                .append(&[*first, b'.'][..1 + rest.len().min(1)])
                .append(rest)
                .append(if exponent < 0 { b"e-" } else { b"e+" })
                .append(itoa::Buffer::new().format(exponent.unsigned_abs()).as_bytes()),
        };
        text
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    #[inline(never)]
    fn append(&mut self, bytes: &[u8]) -> &mut Self {
        self.push(bytes.iter().copied())
    }

    fn push(&mut self, bytes: impl Iterator<Item = u8>) -> &mut Self {
        for byte in bytes {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layout_of_the_same_digits_gives_the_same_text() {
        let cases: [(&str, &[&str]); 13] = [
            ("0.0", &["0", "0.0", "0e0", ".0", "0.00E+00"]),
            ("-0.0", &["-0", "-0.0", "-0e0"]),
            ("1.5", &["1.5", "1.50", "+1.5", "01.5", "15e-1", "1.5e0", "0.15E1", "1.5e+00"]),
            ("-0.25", &["-.25", "-0.25", "-2.5e-1", "-25E-02", "-00.25"]),
            ("1200.0", &["1200", "1200.", "1200.0", "1.2e3", "12e+2"]),
            ("1234567891.0", &["1234567891", "1.234567891e9"]),
            ("12345678.912345678", &["12345678.912345678", "1.2345678912345678e7", "1.2345678912345678e+0000000007"]),
            ("0.00105", &["0.00105", "0.105e-2", "0.0105e-1", "1.05e-3"]),
            ("0.000001", &["1e-6", "0.000001", "1.0e-06"]),
            ("1.5e-7", &["1.5e-7", "0.00000015", "15e-8"]),
            ("100000000000000000000.0", &["1e20", "100000000000000000000", "1e+20"]),
            ("1e+21", &["1e21", "1000000000000000000000.0", "1.0E21"]),
            ("-5e-324", &["-5e-324", "-0.5e-323"]),
        ];
        for (expected, spellings) in cases {
            for spelling in spellings {
                assert_eq!(Text::lay_out(spelling.as_bytes()).as_bytes(), expected.as_bytes(), "{spelling}");
                let is_taken_as_it_is = is_plain_fraction(spelling.as_bytes(), spelling.parse().unwrap());
                assert!(!is_taken_as_it_is || *spelling == expected, "{spelling}");
            }
        }
        for spelling in ["-12345678.912345678", "9.5", "10.5", "0.5", "0.0000015", "99999999999999.9"] {
            assert!(is_plain_fraction(spelling.as_bytes(), spelling.parse().unwrap()), "{spelling}");
        }
    }

    #[test]
    fn a_layout_may_be_of_any_length() {
        for float in [f64::MAX, f64::MIN_POSITIVE] {
            let (plain, scientific) = (alloc::format!("{float}"), alloc::format!("{float:e}"));
            assert_eq!(Text::lay_out(plain.as_bytes()).as_bytes(), Text::lay_out(scientific.as_bytes()).as_bytes());
        }
    }
}
