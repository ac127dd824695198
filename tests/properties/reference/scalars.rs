//! The text of floats, binary data and timestamps.

use richjson_core::chrono::{DateTime, Timelike, Utc};

pub const BASE16: &[u8] = b"0123456789abcdef";
pub const BASE32: &[u8] = b"abcdefghijklmnopqrstuvwxyz234567";
pub const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub const BASE64_URL: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// RFC 4648 without padding, bit by bit.
pub fn encode(alphabet: &[u8], bytes: &[u8]) -> String {
    let width = alphabet.len().ilog2() as usize;
    let bit = |at: usize| bytes.get(at / 8).map_or(0, |byte| usize::from(byte >> (7 - at % 8) & 1));
    let digit = |start| char::from(alphabet[(start..start + width).fold(0, |digit, at| digit << 1 | bit(at))]);
    (0..bytes.len() * 8).step_by(width).map(digit).collect()
}

/// A finite float as ECMAScript's `Number::toString` lays it out, but with the sign of `-0`.
pub fn ecmascript(float: f64) -> String {
    let sign = if float.is_sign_negative() { "-" } else { "" };
    if float == 0.0 {
        return format!("{sign}0");
    }
    let (digits, point) = shortest_digits(float.abs());
    let len = digits.len() as isize;
    match point {
        1..=21 if len <= point => format!("{sign}{digits}{}", "0".repeat((point - len) as usize)),
        1..=21 => format!("{sign}{}.{}", &digits[..point as usize], &digits[point as usize..]),
        -5..=0 => format!("{sign}0.{}{digits}", "0".repeat(point.unsigned_abs())),
        _ if len == 1 => format!("{sign}{digits}e{:+}", point - 1),
        _ => format!("{sign}{}.{}e{:+}", &digits[..1], &digits[1..], point - 1),
    }
}

/// The same, with `.0` after what would read as an integer.
pub fn with_point(float: f64) -> String {
    let text = ecmascript(float);
    if text.contains(['.', 'e']) { text } else { text + ".0" }
}

/// The digits of a positive float, and how many places after the first of them the point stands.
fn shortest_digits(float: f64) -> (String, isize) {
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(float);
    let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_start_matches('0');
    let point = power.parse::<isize>().unwrap() + significant.len() as isize - fraction.len() as isize;
    (significant.trim_end_matches('0').to_owned(), point)
}

/// RFC 3339 with 0, 3, 6 or 9 digits of a second.
pub fn timestamp(time: &DateTime<Utc>) -> String {
    let fraction = format!(".{:09}", time.nanosecond());
    format!("{}{}Z", time.format("%Y-%m-%dT%H:%M:%S"), fraction.trim_end_matches("000").trim_end_matches('.'))
}
