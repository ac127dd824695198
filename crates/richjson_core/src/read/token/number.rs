//! Reads JSON numbers, for the formats' `Rules`.
//!
//! The fast path, [`Lexer::number_fast_path`], reads a *short* number: one with up to 19 digits, or any `u64`. It
//! converts eight digits at a time, as the bytes of one `u64`. The slow path, [`Lexer::number`], reads any number and
//! reports the errors. With the slow path alone, the benchmark's "integers" and "prices" would need twice the time.
//!
//! The fast path is a chain of functions, each of which continues where the one before it stopped:
//!
//! ```text
//! 125             number_fast_path
//! 12.5            number_fast_path
//! 1234567890      number_fast_path, long_integer_part
//! 1.23456789      number_fast_path, long_fraction
//! 12.5e3          number_fast_path, exponent
//! ```
//!
//! The offsets that these functions pass on count from the number's first byte, where the lexer stays until the end.

use core::num::NonZero;

use super::lexer::Lexer;
use crate::error::{Cause, Error, ErrorKind, Quoted, Result};
use crate::text::{
    Decimal, Number, NumberError, SmallNumber, WholeFloat, classify_digits, parse_digit_run, parse_first_digits,
    require_canonical_float, scan_float, scan_number, with_float_text,
};

/// Every integer with this many decimal digits fits in a `u64`.
const MAX_SAFE_DIGITS: usize = 19;
/// How many decimal digits are parsed at once, by loading them into the eight bytes of a `u64`.
const DIGITS_PER_WORD: usize = 8;
const POWERS_OF_TEN: [f64; DIGITS_PER_WORD] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

impl Lexer<'_> {
    /// Reads any number: as a float if it has a fraction or an exponent, and otherwise as an integer. Rejects the
    /// document if the number is invalid, or is an integer that does not fit in 128 bits.
    pub fn number(&mut self) -> Result<Number> {
        let (number, len) = scan_number(self.rest()).map_err(|error| self.invalid_number(error))?;
        self.advance(len);
        Ok(number)
    }

    /// Reads any number as a float, even if it is written as an integer. Rejects the document if the number is invalid.
    pub fn float(&mut self) -> Result<f64> {
        let (float, len) = scan_float(self.rest()).map_err(|error| self.invalid_number(error))?;
        self.advance(len);
        Ok(float)
    }

    /// Checks a `float` that has just been read from the offset `start`. Rejects the document if the float overflowed
    /// to an infinity. In canonical mode, it also rejects the float unless its text is exactly what the serializer
    /// writes.
    pub fn check_float(&mut self, float: f64, whole_float: WholeFloat, start: usize) -> Result<Number> {
        if !float.is_finite() {
            return Err(self.number_out_of_range(start, "a 64-bit float"));
        }
        if self.is_canonical() {
            with_float_text(float, whole_float, |canonical| require_canonical_float(self.text_since(start), canonical))
                .map_err(|error| self.reject(start, error))?;
        }
        Ok(Number::Float(float))
    }

    /// Handles the integer `-0`, which has just been read from the offset `start`. Returns 0, or an error in canonical
    /// mode, which accepts only the text that the serializer writes.
    #[cold]
    pub fn negative_zero(&mut self, start: usize) -> Result<Number> {
        if self.is_canonical() {
            return Err(self.not_canonical(start, "the integer `-0` is written `0`"));
        }
        Ok(Number::Unsigned(0))
    }

    #[cold]
    fn invalid_number(&mut self, error: NumberError) -> Error {
        let start = self.position();
        match error {
            NumberError::MissingDigit(offset) => {
                self.advance(offset);
                self.unexpected_in_token("a digit")
            }
            NumberError::LeadingZero => self.syntax_error(start, "a number must not have a leading zero"),
            NumberError::TooWide => {
                // Move past the whole integer, so that the error message can quote it: first one byte, which is a digit
                // or a minus sign, and then the remaining digits.
                self.advance(1 + self.rest().iter().skip(1).take_while(|byte| byte.is_ascii_digit()).count());
                self.number_out_of_range(start, "any integer type").with_cause(Cause::WideInteger)
            }
        }
    }

    /// Rejects the document because the number that has just been read from the offset `start` is out of range.
    /// `range` completes the message, for example "a 64-bit float".
    #[cold]
    pub fn number_out_of_range(&mut self, start: usize, range: &str) -> Error {
        let number = Quoted(self.text_since(start));
        self.fail(start, ErrorKind::OutOfRange, format_args!("{number} is out of range for {range}"))
    }

    /// The fast path for numbers: reads a valid number of up to 19 digits, or any `u64`. For any other text, and for
    /// the integer `-0`, it returns `None` without moving the lexer.
    ///
    /// `whole_float` says whether the serializer writes a whole float as `1.0` or as `1`. It matters only in canonical
    /// mode, where a float is accepted only if its text is exactly what the serializer writes.
    #[inline(never)]
    pub fn number_fast_path(&mut self, whole_float: WholeFloat) -> Option<SmallNumber> {
        let window = self.window();
        let is_negative = window[0] == b'-';
        let sign_len = usize::from(is_negative);
        let text = &window[sign_len..];

        // Look at the next eight characters at once, as the bytes of a `u64` with the first character in the lowest
        // byte. In `digits`, the byte for a digit holds its value, 0 to 9. In `non_digits`, a byte has one bit set if
        // its character is not a digit, and is zero otherwise.
        let (digits, non_digits) = classify_digits(*text.first_chunk()?);
        let Some(integer_len) = lowest_nonzero_byte(non_digits) else {
            return self.long_integer_part(parse_first_digits(DIGITS_PER_WORD, digits), whole_float);
        };
        let has_leading_zero = integer_len > 1 && text[0] == b'0';
        if integer_len == 0 || has_leading_zero {
            return None;
        }
        if text[integer_len] != b'.' {
            let magnitude = parse_first_digits(integer_len, digits);
            return self.finish_integer(is_negative, magnitude, sign_len + integer_len, text[integer_len]);
        }

        // Find the end of the fraction, which is the second character that is not a digit. `non_digits` has one bit set
        // for each such character, and `x & (x - 1)` clears the lowest one, which belongs to the decimal point.
        let Some(len) = lowest_nonzero_byte(non_digits & (non_digits - 1)) else {
            return self.long_fraction(parse_first_digits(integer_len, digits), sign_len + integer_len, whole_float);
        };
        let fraction_len = len - integer_len - 1;
        if fraction_len == 0 {
            return None;
        }

        // Remove the decimal point, so that `12.5` becomes `125`. `digits` holds one character in each byte, so keep
        // the bytes before the point, and shift the bytes after it down by one byte.
        let integer_mask = (1 << (8 * integer_len)) - 1;
        let joined_digits = (digits & integer_mask) | (digits >> 8 & !integer_mask);
        let mantissa = parse_first_digits(len - 1, joined_digits);
        if is_exponent_letter(text[len]) {
            return self.exponent(Decimal { digits: mantissa, power: -(fraction_len as i32) }, sign_len + len);
        }

        // This division gives the correctly rounded float, because `mantissa` and the power of ten are both at most
        // 10^7, and so are exact as `f64`s.
        let magnitude = f64::from(mantissa as u32) / POWERS_OF_TEN[fraction_len];
        self.finish_float(is_negative, magnitude, sign_len + len, whole_float)
    }

    /// Continues `number_fast_path` for a number that starts with at least eight digits. `first_digits` is the value of
    /// the first eight.
    #[inline(never)]
    fn long_integer_part(&mut self, first_digits: u64, whole_float: WholeFloat) -> Option<SmallNumber> {
        let window = self.window();
        let is_negative = window[0] == b'-';
        let sign_len = usize::from(is_negative);
        let (integer, end) = parse_digit_run(first_digits, window, sign_len + DIGITS_PER_WORD)?;

        // Allow a 20th digit only if `integer` has not overflowed, which `parse_digit_run` does not report. A `u64` of
        // 20 digits starts with a 1 and is at least 10^19. If a 20-digit number that starts with a 1 overflows, it
        // wraps to less than 2 × 10^19 − 2^64, which is below 10^19, so the comparison detects it.
        let is_u64_of_20_digits = window[sign_len] == b'1' && integer >= 10u64.pow(19);
        let max_digits = if is_u64_of_20_digits { MAX_SAFE_DIGITS + 1 } else { MAX_SAFE_DIGITS };
        if window[sign_len] == b'0' || end - sign_len > max_digits {
            return None;
        }

        match *window.get(end)? {
            b'.' => self.long_fraction(integer, end, whole_float),
            next => self.finish_integer(is_negative, integer, end, next),
        }
    }

    /// Continues the fast path for a number at its decimal point, which is `point` bytes after the number's start.
    /// `integer` is the value of the digits before the point.
    #[inline(always)]
    fn long_fraction(&mut self, integer: u64, point: usize, whole_float: WholeFloat) -> Option<SmallNumber> {
        let window = self.window();
        let is_negative = window[0] == b'-';
        let (digits, end) = parse_digit_run(integer, window, point + 1)?;

        // Give up if the digits before and after the point together might overflow a `u64`. The leading zero of a
        // number such as `0.5` is not counted, because it cannot cause an overflow.
        let integer_len = if integer == 0 { 0 } else { point - usize::from(is_negative) };
        let fraction_len = end - point - 1;
        if fraction_len == 0 || integer_len + fraction_len > MAX_SAFE_DIGITS {
            return None;
        }

        let decimal = Decimal { digits, power: -(fraction_len as i32) };
        if is_exponent_letter(*window.get(end)?) {
            return self.exponent(decimal, end);
        }
        self.finish_float(is_negative, decimal.to_float()?, end, whole_float)
    }

    /// Continues the fast path for a number at the `e` or `E` of its exponent, which is `letter` bytes after the
    /// number's start. `mantissa` is the value of the digits before that letter.
    #[inline(never)]
    fn exponent(&mut self, mantissa: Decimal, letter: usize) -> Option<SmallNumber> {
        let window = self.window();
        let sign = *window.get(letter + 1)?;
        let digits_start = if matches!(sign, b'+' | b'-') { letter + 2 } else { letter + 1 };
        let (exponent, end) = parse_digit_run(0, window, digits_start)?;

        // Leave the number to the slow path unless its exponent has one to three digits, which is enough for any `f64`.
        // Do the same in canonical mode, because only the slow path checks that an exponent is written as the
        // serializer writes it.
        if !matches!(end - digits_start, 1..=3) || self.is_canonical() {
            return None;
        }

        let power = mantissa.power + if sign == b'-' { -(exponent as i32) } else { exponent as i32 };
        let magnitude = Decimal { power, ..mantissa }.to_float()?;
        self.finish_float(window[0] == b'-', magnitude, end, WholeFloat::Bare)
    }

    /// Finishes `number_fast_path` for a number without a decimal point. `len` is the length of its sign and digits,
    /// and `next` is the byte after them. If `next` starts an exponent, as in `12e3`, the number is read as a float.
    #[inline]
    fn finish_integer(&mut self, is_negative: bool, magnitude: u64, len: usize, next: u8) -> Option<SmallNumber> {
        if is_exponent_letter(next) {
            return self.exponent(Decimal { digits: magnitude, power: 0 }, len);
        }
        let integer = SmallNumber::integer(is_negative, magnitude)?;
        self.advance(len);
        Some(integer)
    }

    /// Finishes `number_fast_path` for a float: applies the sign to `magnitude`, and moves past the float's text, which
    /// is `len` bytes long.
    #[inline]
    fn finish_float(
        &mut self,
        is_negative: bool,
        magnitude: f64,
        len: usize,
        whole_float: WholeFloat,
    ) -> Option<SmallNumber> {
        // Apply the sign by setting bit 63, the sign bit of an `f64`. An `if` would be slower, because the processor
        // cannot predict it when the signs in the data are random.
        let bits = magnitude.to_bits() | u64::from(is_negative) << 63;
        if self.is_canonical() {
            return self.finish_canonical_float(bits, len, whole_float);
        }
        self.advance(len);
        Some(SmallNumber::Float(bits))
    }

    /// Moves past the next `len` bytes if they are exactly what the serializer writes for the `f64` with these `bits`.
    #[inline(never)]
    fn finish_canonical_float(&mut self, bits: u64, len: usize, whole_float: WholeFloat) -> Option<SmallNumber> {
        let text = self.rest().get(..len)?;
        if with_float_text(f64::from_bits(bits), whole_float, |canonical| canonical != text) {
            return None;
        }
        self.advance(len);
        Some(SmallNumber::Float(bits))
    }

    /// Reads the text `before`, a number of up to 19 digits, and the text `after`. For `"125"`, both texts are a quote.
    /// The number is passed through `accept`, which may convert it or reject it by returning `None`.
    ///
    /// Returns `None` without moving the lexer if the text does not match or `accept` rejects the number.
    #[inline]
    pub fn short_number_between<const B: usize, const A: usize>(
        &mut self,
        (before, after): (&[u8; B], &[u8; A]),
        accept: impl FnOnce(SmallNumber) -> Option<SmallNumber>,
    ) -> Option<SmallNumber> {
        let start = self.position();
        if !self.eat(before) {
            return None;
        }
        let number = self.number_fast_path(WholeFloat::Bare).and_then(accept);
        if number.is_none() || !self.eat(after) {
            self.seek(start);
            return None;
        }
        number
    }
}

/// Returns the index of the least significant byte of `word` that is not zero. For `0x80_00_00` that is 2.
#[inline]
fn lowest_nonzero_byte(word: u64) -> Option<usize> {
    NonZero::new(word).map(|word| word.trailing_zeros() as usize / 8)
}

#[inline]
fn is_exponent_letter(byte: u8) -> bool {
    matches!(byte, b'e' | b'E')
}
