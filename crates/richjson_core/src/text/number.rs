//! The types for a parsed JSON number, and a parser that reads any JSON number exactly.
//!
//! The lexer has its own fast path for numbers of up to 19 digits, which returns a [`SmallNumber`]. It calls the parser
//! in this file for all other numbers, and for numbers inside strings and map keys. This parser checks JSON's grammar,
//! and then converts integers with the standard library and floats with the `fast_float2` crate.

use alloc::{format, string::String};

use fast_float2::FastFloat;
use serde::de::Unexpected;

use crate::kernel::valid_utf8_prefix;

/// A parsed JSON number. An integer uses a 128-bit variant only if it does not fit in 64 bits.
#[derive(Clone, Copy)]
pub enum Number {
    /// An integer without a minus sign.
    Unsigned(u64),
    /// An integer with a minus sign. `-0` is `Signed(0)`.
    Signed(i64),
    /// An integer above `u64::MAX`.
    WideUnsigned(u128),
    /// An integer below `i64::MIN`.
    WideSigned(i128),
    /// The nearest float, or an infinity if the number is too large for an `f64`.
    Float(f64),
}

impl Number {
    /// Converts the number to the nearest float.
    #[inline]
    pub(crate) fn to_float(self) -> f64 {
        match self {
            Self::Float(float) => float,
            Self::Unsigned(integer) => integer as f64,
            Self::Signed(integer) => integer as f64,
            Self::WideUnsigned(integer) => integer as f64,
            Self::WideSigned(integer) => integer as f64,
        }
    }

    /// Converts an integer that does not fit in 64 bits to the nearest float. Returns any other number unchanged.
    pub fn wide_integer_to_float(self) -> Self {
        if let Self::WideUnsigned(_) | Self::WideSigned(_) = self { Self::Float(self.to_float()) } else { self }
    }

    /// Describes the number for serde's `invalid_type` and `invalid_value` errors.
    pub(crate) fn unexpected(self) -> Unexpected<'static> {
        match self {
            Self::Unsigned(integer) => Unexpected::Unsigned(integer),
            Self::Signed(integer) => Unexpected::Signed(integer),
            Self::Float(float) => Unexpected::Float(float),
            Self::WideUnsigned(_) | Self::WideSigned(_) => Unexpected::Other("a 128-bit integer"),
        }
    }
}

/// A parsed JSON number that fits in 64 bits. Unlike [`Number`], which also has 128-bit variants, this type is returned
/// in two registers instead of through memory.
#[derive(Clone, Copy)]
pub enum SmallNumber {
    /// An integer without a minus sign.
    Unsigned(u64),
    /// An integer with a minus sign.
    Signed(i64),
    /// A float, stored as its bits (`f64::to_bits`). With an `f64` here, the enum would be returned through memory:
    /// Rust returns an enum in registers only if all its variants hold the same kind of scalar.
    Float(u64),
}

impl SmallNumber {
    /// Builds an integer from its sign and magnitude. Returns `None` for `-0`, and for an integer below `i64::MIN`.
    #[inline]
    pub(crate) fn integer(is_negative: bool, magnitude: u64) -> Option<Self> {
        if !is_negative {
            return Some(Self::Unsigned(magnitude));
        }
        // `negated` is negative only for the valid magnitudes, 1 to 2^63, so one test rejects both `-0` and overflow.
        let negated = magnitude.cast_signed().wrapping_neg();
        (negated < 0).then_some(Self::Signed(negated))
    }

    /// Returns whether the number is an integer.
    #[inline]
    pub fn is_integer(self) -> bool {
        !matches!(self, Self::Float(_))
    }

    /// Converts the number to the nearest float.
    #[inline]
    pub fn to_float(self) -> f64 {
        Number::from(self).to_float()
    }
}

impl From<SmallNumber> for Number {
    #[inline]
    fn from(number: SmallNumber) -> Self {
        match number {
            SmallNumber::Unsigned(integer) => Self::Unsigned(integer),
            SmallNumber::Signed(integer) => Self::Signed(integer),
            SmallNumber::Float(bits) => Self::Float(f64::from_bits(bits)),
        }
    }
}

/// The reason why text could not be parsed as a JSON number.
#[derive(Clone, Copy)]
pub enum NumberError {
    /// A digit was expected at this byte offset from the start of the number.
    MissingDigit(usize),
    /// The number starts with a zero that is followed by another digit, as in `01`.
    LeadingZero,
    /// The number is an integer that does not fit in 128 bits.
    TooWide,
}

/// Parses the JSON number at the start of `text`, and returns it with its length in bytes. The number is a float if it
/// has a fraction or an exponent, and an integer otherwise.
///
/// # Errors
///
/// Fails if `text` does not start with a JSON number, or starts with an integer that does not fit in 128 bits.
pub fn scan_number(text: &[u8]) -> Result<(Number, usize), NumberError> {
    let integer_len = integer_part_len(text)?;
    if let Some(b'.' | b'e' | b'E') = text.get(integer_len) {
        let (float, len) = scan_float(text)?;
        return Ok((Number::Float(float), len));
    }

    let digits = valid_utf8_prefix(&text[..integer_len]);
    let integer = if digits.starts_with('-') {
        digits.parse().map(Number::Signed).or_else(|_| digits.parse().map(Number::WideSigned))
    } else {
        digits.parse().map(Number::Unsigned).or_else(|_| digits.parse().map(Number::WideUnsigned))
    };
    Ok((integer.or(Err(NumberError::TooWide))?, integer_len))
}

/// Parses all of `text` as a JSON integer.
///
/// # Errors
///
/// Fails if `text` is anything else, or if the integer does not fit in 128 bits.
pub fn parse_integer(text: &str) -> Result<Number, NumberError> {
    let (number, len) = scan_number(text.as_bytes())?;
    if len < text.len() || matches!(number, Number::Float(_)) {
        return Err(NumberError::MissingDigit(len));
    }
    Ok(number)
}

/// Parses the JSON number at the start of `text` as an `f64`, even if it is written as an integer. Returns the float
/// and the number's length in bytes.
///
/// # Errors
///
/// Fails if `text` does not start with a JSON number.
pub fn scan_float(text: &[u8]) -> Result<(f64, usize), NumberError> {
    scan_any_float(text)
}

/// Parses the JSON number at the start of `text` as an `f32`, or returns `None` if there is no number. Parsing an `f64`
/// and casting it would round twice, which can give the wrong `f32`.
pub fn narrow_float(text: &[u8]) -> Option<f32> {
    scan_any_float(text).ok().map(|(float, _)| float)
}

/// Checks the sign and the digits that come before a number's fraction or exponent, and returns their length in bytes.
fn integer_part_len(text: &[u8]) -> Result<usize, NumberError> {
    let sign_len = usize::from(text.starts_with(b"-"));
    match text[sign_len..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => Err(NumberError::MissingDigit(sign_len)),
        2.. if text[sign_len] == b'0' => Err(NumberError::LeadingZero),
        digit_count => Ok(sign_len + digit_count),
    }
}

/// Parses the JSON number at the start of `text` as an `f32` or an `f64`, and returns it with its length in bytes.
#[inline(never)]
fn scan_any_float<F: FastFloat>(text: &[u8]) -> Result<(F, usize), NumberError> {
    // `fast_float2` accepts `+1`, `01`, `.5` and `1.`, which JSON does not, so check for those first.
    let integer_len = integer_part_len(text)?;
    if text.get(integer_len) == Some(&b'.') && !text.get(integer_len + 1).is_some_and(u8::is_ascii_digit) {
        return Err(NumberError::MissingDigit(integer_len + 1));
    }
    let (mut float, len) = fast_float2::parse_partial(text).or(Err(NumberError::MissingDigit(0)))?;
    let (number, rest) = text.split_at(len);

    // Reject an exponent that has no digits, as in `1e` or `1e+`. `fast_float2` does not report that as an error, but
    // stops before the `e`.
    if matches!(rest.first(), Some(b'e' | b'E')) && !number.iter().any(|byte| byte.eq_ignore_ascii_case(&b'e')) {
        let has_sign = matches!(rest.get(1), Some(b'+' | b'-'));
        return Err(NumberError::MissingDigit(len + 1 + usize::from(has_sign)));
    }

    if len > MAX_SIGNIFICANT_DIGITS {
        float = fast_float2::parse(shorten_number(valid_utf8_prefix(number))).or(Err(NumberError::MissingDigit(0)))?;
    }
    Ok((float, len))
}

/// The number of significant digits that are kept when a very long number is shortened for parsing.
///
/// Rounding depends on which side of the midpoint between two `f64`s the number lies, and such a midpoint has at most
/// 768 significant digits. So the digits after the first 800 matter only in whether they are all zero.
const MAX_SIGNIFICANT_DIGITS: usize = 800;

/// Rewrites a very long JSON number in the form `0.DIGITSeEXPONENT`, with few digits but the same nearest float.
///
/// This works around a limit in the `fast_float2` crate, which stops reading an exponent's digits once the exponent is
/// huge. That crate would misread a 1 followed by a million zeros and `e-1000000`, whose value is 1.
#[cold]
fn shorten_number(number: &str) -> String {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    let mantissa = &mantissa[sign.len()..];
    let integer_len = mantissa.find('.').unwrap_or(mantissa.len());
    let digits = mantissa.chars().filter(char::is_ascii_digit);
    let leading_zeros = digits.clone().take_while(|&digit| digit == '0').count();

    // Parsing the exponent can fail only by overflow. In that case, saturate it.
    let exponent = exponent.parse().unwrap_or(if exponent.starts_with('-') { i64::MIN } else { i64::MAX });
    // Move the decimal point to just before the first non-zero digit, and adjust the exponent to match: `12.5e3`
    // becomes `0.125e5`. Clamping to ±9999 is harmless, because beyond that the float is infinite or zero anyway.
    let exponent = exponent.saturating_add(integer_len as i64 - leading_zeros as i64).clamp(-9999, 9999);

    // Keep the first `MAX_SIGNIFICANT_DIGITS` digits. Replace all later digits by a single one, which is 0 if they are
    // all zero and 1 otherwise, so that the number still rounds to the same float.
    let mut significant_digits = digits.skip(leading_zeros);
    let kept_digits: String = significant_digits.by_ref().take(MAX_SIGNIFICANT_DIGITS).collect();
    let last_digit = u8::from(significant_digits.any(|digit| digit != '0'));
    format!("{sign}0.{kept_digits}{last_digit}e{exponent}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_very_long_number_is_read_exactly() {
        let zeros = "0".repeat(100_000);
        for (text, expected) in [
            (format!("1{zeros}e-100000"), 1.0),
            (format!("-0.{zeros}25E+100001"), -2.5),
            (format!("1.5e{zeros}2"), 150.0),
            (format!("-0.{zeros}"), -0.0),
            (format!("1.{zeros}e99999999999999999999"), f64::INFINITY),
            (format!("1{zeros}e-99999999999999999999"), 0.0),
        ] {
            let (float, len) = scan_float(text.as_bytes()).ok().unwrap();
            assert_eq!((float.to_bits(), len), (expected.to_bits(), text.len()));
        }
    }
}
