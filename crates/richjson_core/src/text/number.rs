//! JSON numbers, read exactly and with each digit scanned once.

use alloc::vec::Vec;

use fast_float2::FastFloat;
use serde::de::Unexpected;

use super::digits::digit_run;
use super::fraction::divide_by_power_of_ten;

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
pub enum NumberFault {
    /// A digit must stand at this offset.
    MissingDigit(usize),
    /// A digit follows a leading zero.
    LeadingZero,
    /// The integer does not fit in 128 bits.
    TooWide,
}

/// Any integer of this many digits fits in a `u64`.
const SAFE_DIGITS: usize = 19;
/// No more digits than this can decide how an `f64` rounds.
const DECIDING_DIGITS: usize = 800;

/// The sign and digits before any fraction or exponent.
struct WholePart {
    is_negative: bool,
    /// Exact up to `SAFE_DIGITS` digits.
    magnitude: u64,
    digits: usize,
    end: usize,
}

#[inline(always)]
fn whole_part(text: &[u8]) -> Result<WholePart, NumberFault> {
    let is_negative = text.first() == Some(&b'-');
    let start = usize::from(is_negative);
    let (magnitude, digits) = digit_run(0, &text[start..]);
    if digits == 0 {
        return Err(NumberFault::MissingDigit(start));
    }
    if digits > 1 && text[start] == b'0' {
        return Err(NumberFault::LeadingZero);
    }
    Ok(WholePart { is_negative, magnitude, digits, end: start + digits })
}

/// The number at the start of `text`, and its length.
#[inline(always)]
pub fn scan_number(text: &[u8]) -> Result<(Number, usize), NumberFault> {
    let whole = whole_part(text)?;
    let integer = match text.get(whole.end) {
        Some(b'.' | b'e' | b'E') => return float_from(text, &whole).map(|(float, len)| (Number::Float(float), len)),
        _ if !whole.is_negative && whole.digits <= SAFE_DIGITS => Number::Unsigned(whole.magnitude),
        _ if whole.digits < SAFE_DIGITS => Number::Signed(-(whole.magnitude as i64)),
        _ => long_integer(&text[..whole.end])?,
    };
    Ok((integer, whole.end))
}

/// The number at the start of `text` as a float, however it is spelt, and its length.
#[inline(always)]
pub fn scan_float(text: &[u8]) -> Result<(f64, usize), NumberFault> {
    float_from(text, &whole_part(text)?)
}

/// The integer that is all of `text`.
#[inline]
pub fn parse_integer(text: &str) -> Result<Number, NumberFault> {
    match scan_number(text.as_bytes())? {
        (Number::Float(_), len) => Err(NumberFault::MissingDigit(len)),
        (_, len) if len < text.len() => Err(NumberFault::MissingDigit(len)),
        (integer, _) => Ok(integer),
    }
}

fn long_integer(text: &[u8]) -> Result<Number, NumberFault> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let magnitude = digits.iter().try_fold(0u128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()));
    let magnitude = magnitude.ok_or(NumberFault::TooWide)?;
    if digits.len() == text.len() {
        return Ok(magnitude.try_into().map_or(Number::WideUnsigned(magnitude), Number::Unsigned));
    }
    let negative = 0i128.checked_sub_unsigned(magnitude).ok_or(NumberFault::TooWide)?;
    Ok(negative.try_into().map_or(Number::WideSigned(negative), Number::Signed))
}

#[inline(always)]
fn float_from(text: &[u8], whole: &WholePart) -> Result<(f64, usize), NumberFault> {
    match plain_float(text, whole) {
        Some(found) => Ok(found),
        None => float_after(text, whole.end),
    }
}

/// Nearly every float: one with no exponent, whose digits fit in a `u64`.
#[inline(always)]
fn plain_float(text: &[u8], whole: &WholePart) -> Option<(f64, usize)> {
    let (digits, places, end) = match &text[whole.end..] {
        [b'.', fraction @ ..] => match digit_run(whole.magnitude, fraction) {
            (_, 0) => return None,
            (digits, places) => (digits, places, whole.end + 1 + places),
        },
        _ => (whole.magnitude, 0, whole.end),
    };
    if whole.digits + places > SAFE_DIGITS || matches!(text.get(end), Some(b'e' | b'E')) {
        return None;
    }
    let magnitude = divide_by_power_of_ten(digits, places)?;
    Some((f64::from_bits(magnitude.to_bits() | u64::from(whole.is_negative) << 63), end))
}

/// Reads any float whose whole part, already checked, ends at `whole_end`.
#[inline(never)]
fn float_after<F: FastFloat>(text: &[u8], whole_end: usize) -> Result<(F, usize), NumberFault> {
    // `fast_float2` takes `1.` and stops before a bare `e`; otherwise its grammar from here on is JSON's.
    if text.get(whole_end) == Some(&b'.') && !text.get(whole_end + 1).is_some_and(u8::is_ascii_digit) {
        return Err(NumberFault::MissingDigit(whole_end + 1));
    }
    let (mut float, len) = fast_float2::parse_partial(text).map_err(|_| NumberFault::MissingDigit(0))?;
    if let Some(b'e' | b'E') = text.get(len)
        && !text[..len].iter().any(|byte| byte.eq_ignore_ascii_case(&b'e'))
    {
        let has_sign = matches!(text.get(len + 1), Some(b'+' | b'-'));
        return Err(NumberFault::MissingDigit(len + 1 + usize::from(has_sign)));
    }
    if len > DECIDING_DIGITS {
        float = fast_float2::parse(condense(&text[..len])).map_err(|_| NumberFault::MissingDigit(0))?;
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
    float_after(text, whole_part(text).ok()?.end).ok().map(|(float, _)| float)
}
