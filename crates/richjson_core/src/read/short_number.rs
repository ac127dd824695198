//! Nearly every number: one of up to 19 digits, read from a window eight digits at a time.
//!
//! The general scan takes twice as long on the rows "integers" and "prices".

use core::num::NonZero;

use super::Reader;
use crate::text::{Decimal, Narrow, WholeFloat, digit_run, digits_and_others, value_of_first, with_float_text};

/// Any integer of this many digits fits in a `u64`.
const SAFE_DIGITS: usize = 19;
const POWERS_OF_TEN: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

impl Reader<'_> {
    /// Reads a short number other than `-0`, or else nothing. In canonical mode a float must have this `spelling`.
    #[inline(never)]
    pub fn short_number(&mut self, spelling: WholeFloat) -> Option<Narrow> {
        let window = self.window();
        let is_negative = window[0] == b'-';
        let (sign, text) = (usize::from(is_negative), &window[is_negative.into()..]);
        let (digits, others) = digits_and_others(*text.first_chunk()?);
        let Some(whole) = count_before(others) else { return self.long_whole(value_of_first(8, digits), spelling) };
        if whole == 0 || whole > 1 && text[0] == b'0' {
            return None;
        }
        if text[whole] != b'.' {
            return self.take_integer(is_negative, value_of_first(whole, digits), sign + whole, text[whole]);
        }
        let Some(len) = count_before(others & (others - 1)) else {
            return self.long_fraction(value_of_first(whole, digits), sign + whole, spelling);
        };
        if len == whole + 1 {
            return None;
        }
        // The point is squeezed out. Then both numbers are exact, so their quotient is rounded correctly.
        let whole_bits = (1 << (8 * whole)) - 1;
        let digits = value_of_first(len - 1, digits & whole_bits | digits >> 8 & !whole_bits);
        let places = len - whole - 1;
        let decimal = Decimal { digits, power: -(places as i32) };
        if is_exponent(text[len]) {
            return self.exponent(decimal, sign + len);
        }
        self.take_float(is_negative, f64::from(digits as u32) / POWERS_OF_TEN[places], decimal, sign + len, spelling)
    }

    /// Goes on with a number that starts with eight digits, whose value is `first`.
    #[inline(never)]
    fn long_whole(&mut self, first: u64, spelling: WholeFloat) -> Option<Narrow> {
        let window = self.window();
        let is_negative = window[0] == b'-';
        let sign = usize::from(is_negative);
        let (whole, len) = digit_run(first, window, sign + 8)?;
        match *window.get(len)? {
            _ if window[sign] == b'0' => None,
            // One of 20 digits that starts with a 1 has fewer if it has wrapped.
            _ if len - sign > SAFE_DIGITS + usize::from(window[sign] == b'1' && whole >= 10u64.pow(19)) => None,
            b'.' => self.long_fraction(whole, len, spelling),
            next => self.take_integer(is_negative, whole, len, next),
        }
    }

    /// Goes on with a number from its `point`, before which it has the value `whole`.
    #[inline(always)]
    fn long_fraction(&mut self, whole: u64, point: usize, spelling: WholeFloat) -> Option<Narrow> {
        let window = self.window();
        let is_negative = window[0] == b'-';
        let (digits, len) = digit_run(whole, window, point + 1)?;
        let places = len - point - 1;
        let whole_digits = if whole == 0 { 0 } else { point - usize::from(is_negative) };
        if places == 0 || whole_digits + places > SAFE_DIGITS {
            return None;
        }
        let decimal = Decimal { digits, power: -(places as i32) };
        if is_exponent(*window.get(len)?) {
            return self.exponent(decimal, len);
        }
        self.take_float(is_negative, decimal.to_float()?, decimal, len, spelling)
    }

    /// Goes on with a number from the letter of its exponent, which is at `at`.
    #[inline(never)]
    fn exponent(&mut self, mantissa: Decimal, at: usize) -> Option<Narrow> {
        let window = self.window();
        let sign = *window.get(at + 1)?;
        let first = at + 1 + usize::from(matches!(sign, b'+' | b'-'));
        let (power, len) = digit_run(0, window, first).filter(|(_, len)| (1..=3).contains(&(len - first)))?;
        let power = mantissa.power + if sign == b'-' { -(power as i32) } else { power as i32 };
        let magnitude = Decimal { power, ..mantissa }.to_float().filter(|_| !self.is_canonical)?;
        let bits = magnitude.to_bits() | u64::from(window[0] == b'-') << 63;
        self.position += len;
        Some(Narrow::Float(bits))
    }

    #[inline]
    fn take_integer(&mut self, is_negative: bool, magnitude: u64, len: usize, next: u8) -> Option<Narrow> {
        if is_exponent(next) {
            return self.exponent(Decimal { digits: magnitude, power: 0 }, len);
        }
        Narrow::integer(is_negative, magnitude).inspect(|_| self.position += len)
    }

    /// Moves past a float with a point and no exponent.
    #[inline]
    fn take_float(
        &mut self,
        is_negative: bool,
        magnitude: f64,
        decimal: Decimal,
        len: usize,
        spelling: WholeFloat,
    ) -> Option<Narrow> {
        let bits = magnitude.to_bits() | u64::from(is_negative) << 63;
        if self.is_canonical {
            return self.take_canonical_float(bits, decimal, len, spelling);
        }
        self.position += len;
        Some(Narrow::Float(bits))
    }

    #[inline(never)]
    fn take_canonical_float(
        &mut self,
        bits: u64,
        decimal: Decimal,
        len: usize,
        spelling: WholeFloat,
    ) -> Option<Narrow> {
        let (float, text) = (f64::from_bits(bits), self.rest().get(..len)?);
        // No two decimals of up to 15 digits have the same float.
        let is_surely_written_so = match text {
            [.., b'.', b'0'] => len <= 16 && spelling == WholeFloat::WithPoint,
            [.., b'0'] => false,
            _ => float.abs() >= 1e-6 && (len <= 16 || decimal.is_surely_shortest()),
        };
        (is_surely_written_so || with_float_text(float, spelling, |written| written == text)).then(|| {
            self.position += len;
            Narrow::Float(bits)
        })
    }

    /// Moves past a bare number that is sure to be valid without its value, and says whether it did. That gains a sixth
    /// on the row "citm_catalog ignored".
    #[inline]
    pub(super) fn skip_short_number(&mut self, may_be_float: bool) -> bool {
        let window = self.window();
        let short_len = || {
            let sign = usize::from(window[0] == b'-');
            let whole = digit_run(0, window, sign)?.1;
            let len = match (whole - sign, window[sign], *window.get(whole)?) {
                (0 | SAFE_DIGITS.., ..) | (2.., b'0', _) => return None,
                (.., b'.') if may_be_float && !self.is_canonical => {
                    digit_run(0, window, whole + 1).map(|(_, end)| end).filter(|&end| end > whole + 1)?
                }
                (.., b'.') => return None,
                (_, b'0', _) if sign > 0 => return None,
                _ => whole,
            };
            (!is_exponent(*window.get(len)?)).then_some(len)
        };
        short_len().map(|len| self.position += len).is_some()
    }

    /// Reads a short number between `before` and `after`, if `accept` takes it.
    #[inline]
    pub fn short_number_between<const B: usize, const A: usize>(
        &mut self,
        (before, after): (&[u8; B], &[u8; A]),
        accept: impl FnOnce(Narrow) -> Option<Narrow>,
    ) -> Option<Narrow> {
        let start = self.position;
        let number = self.eat(before).then(|| self.short_number(WholeFloat::Bare))?.and_then(accept);
        if number.is_none() || !self.eat(after) {
            self.position = start;
            return None;
        }
        number
    }
}

/// How many bytes come before the first that has its top bit set in `others`.
#[inline]
fn count_before(others: u64) -> Option<usize> {
    NonZero::new(others).map(|others| others.trailing_zeros() as usize / 8)
}

#[inline]
fn is_exponent(byte: u8) -> bool {
    matches!(byte, b'e' | b'E')
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String};

    use super::*;
    use crate::limits::Limits;
    use crate::text::{Number, scan_number};

    /// Numbers of every length with a point at every place, and text that is nearly one.
    fn samples() -> impl Iterator<Item = String> {
        let runs = ["18446744073709551615", "18446744073709551616", "9223372036854775808", "9223372036854775809"];
        let runs =
            runs.into_iter().chain(["00000001234500000000000001", "10000000000000000000000000", "29999999999999999"]);
        let digits = runs.flat_map(|run| (0..=run.len()).map(move |len| &run[..len]));
        let pointed = digits.flat_map(|digits| {
            let with_point = (0..=digits.len()).map(move |at| format!("{}.{}", &digits[..at], &digits[at..]));
            with_point.chain([digits.into()])
        });
        pointed.flat_map(|number| ["", "-"].map(|sign| format!("{sign}{number}")))
    }

    fn reader_of(text: &str) -> Reader<'_> {
        let mut reader = Reader::new(text.as_bytes(), text, Limits::DEFAULT, false);
        reader.fill_tail();
        reader
    }

    fn scan(text: &str) -> Option<(Narrow, usize)> {
        let mut reader = reader_of(text);
        reader.short_number(WholeFloat::Bare).map(|number| (number, reader.position()))
    }

    #[test]
    fn a_short_number_is_what_the_general_scan_finds() {
        let mut found = 0;
        for text in samples().flat_map(|number| {
            ["", ",1", "e1", "E", "e+", "E-07", "e+40", "e1000", ".", "\u{ff}"].map(|after| number.clone() + after)
        }) {
            let Some((narrow, len)) = scan(&text) else { continue };
            let is_same = match (narrow, scan_number(text.as_bytes()).ok().filter(|&(_, general)| general == len)) {
                (Narrow::Unsigned(short), Some((Number::Unsigned(general), _))) => short == general,
                (Narrow::Signed(short), Some((Number::Signed(general), _))) => short == general && short != 0,
                (Narrow::Float(short), Some((Number::Float(general), _))) => short == general.to_bits(),
                _ => false,
            };
            assert!(is_same, "{text}");
            found += 1;
        }
        assert!(found > 5000, "{found}");
    }

    #[test]
    fn only_a_valid_number_is_skipped() {
        let mut skipped = 0;
        for text in samples().flat_map(|number| ["", ",1", "e1", "E", "."].map(|after| number.clone() + after)) {
            for may_be_float in [false, true] {
                let mut reader = reader_of(&text);
                if reader.skip_short_number(may_be_float) {
                    let (number, len) = scan_number(text.as_bytes()).ok().unwrap();
                    let is_allowed = match number {
                        Number::Float(_) => may_be_float,
                        Number::Signed(0) | Number::WideSigned(_) | Number::WideUnsigned(_) => false,
                        Number::Signed(_) | Number::Unsigned(_) => true,
                    };
                    assert!(is_allowed && len == reader.position(), "{text}");
                    skipped += 1;
                }
            }
        }
        assert!(skipped > 5000, "{skipped}");
    }

    #[test]
    fn canonical_mode_takes_the_writers_spelling_alone() {
        for (text, whole) in
            samples().flat_map(|text| [(text.clone(), WholeFloat::Bare), (text, WholeFloat::WithPoint)])
        {
            let Some((Narrow::Float(bits), _)) = scan(&text) else { continue };
            let float = f64::from_bits(bits);
            let expected = with_float_text(float, whole, |written| written == text.as_bytes());
            let mut reader = reader_of(&text);
            reader.is_canonical = true;
            assert_eq!(reader.short_number(whole).is_some(), expected, "{text}");
        }
    }
}
