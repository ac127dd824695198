//! JSON numbers. Nearly every one is *short*: of up to 19 digits, read from a window eight digits at a time.
//!
//! The general scan takes twice as long on the rows "integers" and "prices".

use core::num::NonZero;

use super::cursor::Lexer;
use crate::error::{Cause, Error, ErrorKind, Quoted, Result};
use crate::text::{
    Decimal, Number, NumberError, SmallNumber, WholeFloat, digit_run, digits_and_others, value_of_first,
};
use crate::text::{require_canonical_float, scan_float, scan_number, with_float_text};

/// Any integer of this many digits fits in a `u64`.
const SAFE_DIGITS: usize = 19;
const POWERS_OF_TEN: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

impl Lexer<'_> {
    /// Reads any number as an integer or a float, by its spelling.
    pub fn number(&mut self) -> Result<Number> {
        let (number, len) = scan_number(self.rest()).map_err(|fault| self.bad_number(fault))?;
        self.advance(len);
        Ok(number)
    }

    /// Reads any number as a float, however it is spelt.
    pub fn float(&mut self) -> Result<f64> {
        let (float, len) = scan_float(self.rest()).map_err(|fault| self.bad_number(fault))?;
        self.advance(len);
        Ok(float)
    }

    /// Refuses the float just read from `start` if it overflowed, or if canonical mode wants another spelling.
    pub fn check_float(&mut self, float: f64, whole: WholeFloat, start: usize) -> Result<Number> {
        if !float.is_finite() {
            return Err(self.number_out_of_range(start, "a 64-bit float"));
        }
        if self.is_canonical() {
            with_float_text(float, whole, |canonical| require_canonical_float(self.text_since(start), canonical))
                .map_err(|error| self.reject(start, error))?;
        }
        Ok(Number::Float(float))
    }

    /// The integer `-0`, just read from `start`, which is 0.
    #[cold]
    pub fn negative_zero(&mut self, start: usize) -> Result<Number> {
        if self.is_canonical() {
            return Err(self.not_canonical(start, "the integer `-0` is written `0`"));
        }
        Ok(Number::Unsigned(0))
    }

    #[cold]
    fn bad_number(&mut self, fault: NumberError) -> Error {
        let start = self.position();
        match fault {
            NumberError::MissingDigit(offset) => {
                self.advance(offset);
                self.unexpected_in_token("a digit")
            }
            NumberError::LeadingZero => self.syntax(start, "a number must not have a leading zero"),
            NumberError::TooWide => {
                self.advance(1 + self.rest().iter().skip(1).take_while(|byte| byte.is_ascii_digit()).count());
                self.number_out_of_range(start, "any integer type").because(Cause::WideInteger)
            }
        }
    }

    /// Fails because the number just read from `start` does not fit `range`.
    #[cold]
    pub fn number_out_of_range(&mut self, start: usize, range: &str) -> Error {
        let number = Quoted(self.text_since(start));
        self.fail(start, ErrorKind::OutOfRange, format_args!("{number} is out of range for {range}"))
    }

    /// Reads a short number other than `-0`, or else nothing. In canonical mode a float must have this `spelling`.
    #[inline(never)]
    pub fn short_number(&mut self, spelling: WholeFloat) -> Option<SmallNumber> {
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
    fn long_whole(&mut self, first: u64, spelling: WholeFloat) -> Option<SmallNumber> {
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
    fn long_fraction(&mut self, whole: u64, point: usize, spelling: WholeFloat) -> Option<SmallNumber> {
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
    fn exponent(&mut self, mantissa: Decimal, at: usize) -> Option<SmallNumber> {
        let window = self.window();
        let sign = *window.get(at + 1)?;
        let first = at + 1 + usize::from(matches!(sign, b'+' | b'-'));
        let (power, len) = digit_run(0, window, first).filter(|(_, len)| (1..=3).contains(&(len - first)))?;
        let power = mantissa.power + if sign == b'-' { -(power as i32) } else { power as i32 };
        let magnitude = Decimal { power, ..mantissa }.to_float().filter(|_| !self.is_canonical())?;
        let bits = magnitude.to_bits() | u64::from(window[0] == b'-') << 63;
        self.advance(len);
        Some(SmallNumber::Float(bits))
    }

    #[inline]
    fn take_integer(&mut self, is_negative: bool, magnitude: u64, len: usize, next: u8) -> Option<SmallNumber> {
        if is_exponent(next) {
            return self.exponent(Decimal { digits: magnitude, power: 0 }, len);
        }
        SmallNumber::integer(is_negative, magnitude).inspect(|_| self.advance(len))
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
    ) -> Option<SmallNumber> {
        let bits = magnitude.to_bits() | u64::from(is_negative) << 63;
        if self.is_canonical() {
            return self.take_canonical_float(bits, decimal, len, spelling);
        }
        self.advance(len);
        Some(SmallNumber::Float(bits))
    }

    #[inline(never)]
    fn take_canonical_float(
        &mut self,
        bits: u64,
        decimal: Decimal,
        len: usize,
        spelling: WholeFloat,
    ) -> Option<SmallNumber> {
        let (float, text) = (f64::from_bits(bits), self.rest().get(..len)?);
        // No two decimals of up to 15 digits have the same float.
        let is_surely_written_so = match text {
            [.., b'.', b'0'] => len <= 16 && spelling == WholeFloat::WithPoint,
            [.., b'0'] => false,
            _ => float.abs() >= 1e-6 && (len <= 16 || decimal.is_surely_shortest()),
        };
        (is_surely_written_so || with_float_text(float, spelling, |written| written == text)).then(|| {
            self.advance(len);
            SmallNumber::Float(bits)
        })
    }

    /// Moves past a bare number that is sure to be valid without its value, and says whether it did. That gains a sixth
    /// on the row "citm_catalog ignored".
    #[inline]
    pub(crate) fn skip_short_number(&mut self, may_be_float: bool) -> bool {
        let window = self.window();
        let short_len = || {
            let sign = usize::from(window[0] == b'-');
            let whole = digit_run(0, window, sign)?.1;
            let len = match (whole - sign, window[sign], *window.get(whole)?) {
                (0 | SAFE_DIGITS.., ..) | (2.., b'0', _) => return None,
                (.., b'.') if may_be_float && !self.is_canonical() => {
                    digit_run(0, window, whole + 1).map(|(_, end)| end).filter(|&end| end > whole + 1)?
                }
                (.., b'.') => return None,
                (_, b'0', _) if sign > 0 => return None,
                _ => whole,
            };
            (!is_exponent(*window.get(len)?)).then_some(len)
        };
        short_len().map(|len| self.advance(len)).is_some()
    }

    /// Reads a short number between `before` and `after`, if `accept` takes it.
    #[inline]
    pub fn short_number_between<const B: usize, const A: usize>(
        &mut self,
        (before, after): (&[u8; B], &[u8; A]),
        accept: impl FnOnce(SmallNumber) -> Option<SmallNumber>,
    ) -> Option<SmallNumber> {
        let start = self.position();
        let number = self.eat(before).then(|| self.short_number(WholeFloat::Bare))?.and_then(accept);
        if number.is_none() || !self.eat(after) {
            self.seek(start);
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
