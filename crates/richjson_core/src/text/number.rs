//! JSON numbers: read exactly, with each digit scanned once, and integers written.

use alloc::vec::Vec;

use fast_float2::FastFloat;
use serde::de::Unexpected;

use crate::kernel::Buffer;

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

const ONES: u64 = u64::MAX / 0xff;
const POWERS_OF_TEN: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
/// Any integer of this many digits fits in a `u64`.
const SAFE_DIGITS: usize = 19;
/// No more digits than this can decide how an `f64` rounds.
const DECIDING_DIGITS: usize = 800;

/// The run of digits at the start of `text`: its value, which wraps, and its length.
#[inline(always)]
fn digit_run(text: &[u8]) -> (u64, usize) {
    let (mut value, mut len) = (0u64, 0);
    while let Some(&word) = text[len..].first_chunk() {
        let digits = u64::from_le_bytes(word) ^ (ONES * b'0' as u64);
        let others = (digits | digits.wrapping_add(ONES * 0x76)) & (ONES * 0x80);
        if others == 0 {
            value = value.wrapping_mul(POWERS_OF_TEN[8]).wrapping_add(value_of_eight(digits));
            len += 8;
            continue;
        }
        let count = others.trailing_zeros() as usize / 8;
        // Two shifts, since a count of zero moves all 64 bits out.
        let aligned = digits << 8 << (56 - 8 * count);
        return (value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(value_of_eight(aligned)), len + count);
    }
    while let Some(digit @ b'0'..=b'9') = text.get(len) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        len += 1;
    }
    (value, len)
}

/// The value of eight digits, one to a byte, the most significant in the lowest.
#[inline(always)]
fn value_of_eight(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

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
    let (magnitude, digits) = digit_run(&text[start..]);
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
        Some(b'.' | b'e' | b'E') => {
            return float_after(text, whole.end).map(|(float, len)| (Number::Float(float), len));
        }
        _ if !whole.is_negative && whole.digits <= SAFE_DIGITS => Number::Unsigned(whole.magnitude),
        _ if whole.digits < SAFE_DIGITS => Number::Signed(-(whole.magnitude as i64)),
        _ => long_integer(&text[..whole.end])?,
    };
    Ok((integer, whole.end))
}

/// The number at the start of `text` as a float, however it is spelt, and its length.
#[inline]
pub fn scan_float(text: &[u8]) -> Result<(f64, usize), NumberFault> {
    float_after(text, whole_part(text)?.end)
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

/// Reads the float whose whole part, already checked, ends at `whole_end`.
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

/// Appends `integer` in decimal.
#[inline]
pub fn write_u64(integer: u64, out: &mut Buffer) {
    out.extend(itoa::Buffer::new().format(integer).as_bytes());
}

/// Appends `integer` in decimal.
#[inline]
pub fn write_i64(integer: i64, out: &mut Buffer) {
    if integer < 0 {
        out.push(b'-');
    }
    write_u64(integer.unsigned_abs(), out);
}
