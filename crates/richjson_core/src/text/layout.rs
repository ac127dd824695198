//! Lays out a float's shortest digits as ECMAScript's `Number.prototype.toString` does.
//!
//! `zmij` promises the digits but not their layout, so nothing here assumes one.

/// Whether `spelling` has one digit before any point, a signed exponent, and no needless zeros.
#[inline]
pub(super) fn is_scientific(spelling: &[u8]) -> bool {
    let Some(letter) = spelling.iter().rposition(|&byte| byte == b'e') else { return false };
    let (mantissa, power) = spelling.split_at(letter);
    matches!(mantissa.strip_prefix(b"-").unwrap_or(mantissa), [b'1'..=b'9'] | [b'1'..=b'9', b'.', .., b'1'..=b'9'])
        && matches!(power, [_, b'+' | b'-', b'1'..=b'9', ..])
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
        significant.append(&mantissa[first.min(point)..end.min(point)]);
        significant.append(&mantissa[first.max(point + 1).min(end)..end]);
        let zeros = |count: isize| &[b'0'; 20][..count.max(0) as usize];

        let mut text = Self::default();
        text.append(if mantissa.starts_with(b"-") { b"-" } else { b"" });
        match (significant.as_bytes(), exponent) {
            ([], _) => text.append(b"0.0"),
            (digits, -6..0) => text.append(b"0.").append(zeros(-exponent - 1)).append(digits),
            (digits, 0..=20) => match digits.split_at(digits.len().min(exponent as usize + 1)) {
                (whole, []) => text.append(whole).append(zeros(exponent + 1 - whole.len() as isize)).append(b".0"),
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
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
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
            ("1.5e-7", &["1.5e-7", "0.00000015", "15e-8", "1.50e-7", "1.5e-07", "0.15e-6", "+1.5e-7"]),
            ("100000000000000000000.0", &["1e20", "100000000000000000000", "1e+20"]),
            ("1e+21", &["1e+21", "1e21", "1.e+21", "1000000000000000000000.0", "1.0E21"]),
            ("-5e-324", &["-5e-324", "-0.5e-323"]),
        ];
        for (expected, spellings) in cases {
            for spelling in spellings {
                assert_eq!(Text::lay_out(spelling.as_bytes()).as_bytes(), expected.as_bytes(), "{spelling}");
                if expected.contains('e') {
                    assert_eq!(is_scientific(spelling.as_bytes()), *spelling == expected, "{spelling}");
                }
            }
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
