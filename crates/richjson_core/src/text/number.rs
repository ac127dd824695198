//! Any JSON number, read exactly.

use alloc::vec::Vec;

use fast_float2::FastFloat;
use serde::de::Unexpected;

/// A number, in the narrowest variant that holds it.
#[derive(Clone, Copy)]
pub enum Number {
    /// An integer with no sign.
    Unsigned(u64),
    /// An integer with a sign. `-0` is `Signed(0)`.
    Signed(i64),
    /// An integer above `u64::MAX`.
    WideUnsigned(u128),
    /// An integer below `i64::MIN`.
    WideSigned(i128),
    /// A float, correctly rounded. One that overflowed is an infinity.
    Float(f64),
}

impl Number {
    /// The nearest float.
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

    /// The number, or the nearest float if it is an integer past 64 bits.
    pub fn within_64_bits(self) -> Self {
        if let Self::WideUnsigned(_) | Self::WideSigned(_) = self { Self::Float(self.to_float()) } else { self }
    }

    /// The number as an error message shows it.
    pub(crate) fn unexpected(self) -> Unexpected<'static> {
        match self {
            Self::Unsigned(integer) => Unexpected::Unsigned(integer),
            Self::Signed(integer) => Unexpected::Signed(integer),
            Self::Float(float) => Unexpected::Float(float),
            Self::WideUnsigned(_) | Self::WideSigned(_) => Unexpected::Other("a 128-bit integer"),
        }
    }
}

/// Why text is no number.
#[derive(Clone, Copy)]
pub enum NumberError {
    /// A digit must stand at this offset.
    MissingDigit(usize),
    /// A digit follows a leading zero.
    LeadingZero,
    /// The integer does not fit in 128 bits.
    TooWide,
}

/// No more digits than this can decide how an `f64` rounds.
const DECIDING_DIGITS: usize = 800;

/// The length of the sign and the digits before any fraction or exponent.
fn whole_len(text: &[u8]) -> Result<usize, NumberError> {
    let start = usize::from(text.first() == Some(&b'-'));
    match text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => Err(NumberError::MissingDigit(start)),
        2.. if text[start] == b'0' => Err(NumberError::LeadingZero),
        digits => Ok(start + digits),
    }
}

/// The number at the start of `text`, and its length.
pub fn scan_number(text: &[u8]) -> Result<(Number, usize), NumberError> {
    let whole = whole_len(text)?;
    match text.get(whole) {
        Some(b'.' | b'e' | b'E') => float_after(text, whole).map(|(float, len)| (Number::Float(float), len)),
        _ => Ok((integer(&text[..whole])?, whole)),
    }
}

/// The number at the start of `text` as a float, however it is spelt, and its length.
pub fn scan_float(text: &[u8]) -> Result<(f64, usize), NumberError> {
    float_after(text, whole_len(text)?)
}

/// The integer that is all of `text`.
pub fn parse_integer(text: &str) -> Result<Number, NumberError> {
    match scan_number(text.as_bytes())? {
        (Number::Float(_), len) => Err(NumberError::MissingDigit(len)),
        (_, len) if len < text.len() => Err(NumberError::MissingDigit(len)),
        (integer, _) => Ok(integer),
    }
}

fn integer(text: &[u8]) -> Result<Number, NumberError> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    // Any 19 digits fit in a `u64`.
    let (first, rest) = digits.split_at(digits.len().min(19));
    let first = first.iter().fold(0u64, |sum, digit| sum * 10 + u64::from(digit - b'0'));
    let magnitude =
        rest.iter().try_fold(u128::from(first), |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()));
    let magnitude = magnitude.ok_or(NumberError::TooWide)?;
    if digits.len() == text.len() {
        return Ok(magnitude.try_into().map_or(Number::WideUnsigned(magnitude), Number::Unsigned));
    }
    let negative = 0i128.checked_sub_unsigned(magnitude).ok_or(NumberError::TooWide)?;
    Ok(negative.try_into().map_or(Number::WideSigned(negative), Number::Signed))
}

/// Reads any float whose whole part, already checked, ends at `whole_end`.
#[inline(never)]
fn float_after<F: FastFloat>(text: &[u8], whole_end: usize) -> Result<(F, usize), NumberError> {
    // `fast_float2` takes `1.` and stops before a bare `e`; otherwise its grammar from here on is JSON's.
    if text.get(whole_end) == Some(&b'.') && !text.get(whole_end + 1).is_some_and(u8::is_ascii_digit) {
        return Err(NumberError::MissingDigit(whole_end + 1));
    }
    let (mut float, len) = fast_float2::parse_partial(text).map_err(|_| NumberError::MissingDigit(0))?;
    if let Some(b'e' | b'E') = text.get(len)
        && !text[..len].iter().any(|byte| byte.eq_ignore_ascii_case(&b'e'))
    {
        let has_sign = matches!(text.get(len + 1), Some(b'+' | b'-'));
        return Err(NumberError::MissingDigit(len + 1 + usize::from(has_sign)));
    }
    if len > DECIDING_DIGITS {
        float = fast_float2::parse(condense(&text[..len])).map_err(|_| NumberError::MissingDigit(0))?;
    }
    Ok((float, len))
}

/// A short number that rounds as the very long `number` does.
///
/// `fast_float2` caps exponents, which goes wrong once there are enough digits to make up for a huge one.
#[cold]
fn condense(number: &[u8]) -> Vec<u8> {
    let mut halves = number.split(|byte| byte.eq_ignore_ascii_case(&b'e'));
    let (mantissa, power) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
    let power_digits = power.iter().filter(|byte| byte.is_ascii_digit());
    let magnitude = power_digits.fold(0i64, |sum, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()));
    let stated = if power.starts_with(b"-") { -magnitude } else { magnitude };

    let whole_digits = mantissa.iter().take_while(|&&byte| byte != b'.').filter(|byte| byte.is_ascii_digit()).count();
    let digits = mantissa.iter().copied().filter(u8::is_ascii_digit);
    let leading_zeros = digits.clone().take_while(|&digit| digit == b'0').count();
    let exponent = stated.saturating_add(whole_digits as i64 - leading_zeros as i64).clamp(-9999, 9999);

    let mut short = Vec::from(if number.starts_with(b"-") { "-0." } else { "0." });
    let mut significant = digits.skip(leading_zeros);
    short.extend(significant.by_ref().take(DECIDING_DIGITS));
    short.push(if significant.any(|digit| digit != b'0') { b'1' } else { b'0' });
    short.push(b'e');
    short.extend(itoa::Buffer::new().format(exponent).bytes());
    short
}

/// The JSON number at the start of `text`, rounded straight to an `f32`.
pub fn narrow_float(text: &[u8]) -> Option<f32> {
    float_after(text, whole_len(text).ok()?).ok().map(|(float, _)| float)
}
