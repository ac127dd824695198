//! The reference writer's encodings of floats, binary data and timestamps, written for clarity and not for speed.

use richjson_core::chrono::{DateTime, Timelike, Utc};

pub const BASE16: &[u8] = b"0123456789abcdef";
pub const BASE32: &[u8] = b"abcdefghijklmnopqrstuvwxyz234567";
pub const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub const BASE64_URL: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// Encodes `bytes` as RFC 4648 describes, without padding. The bytes are read as a string of bits, most significant
/// first, and each group of 4, 5 or 6 bits selects a character. The last group is filled up with zeros.
pub fn encode(alphabet: &[u8], bytes: &[u8]) -> String {
    let bits_per_digit = alphabet.len().ilog2() as usize;
    let bit_at = |index: usize| {
        let byte = bytes.get(index / 8).copied().unwrap_or(0);
        usize::from((byte >> (7 - index % 8)) & 1)
    };

    let mut text = String::new();
    for start in (0..bytes.len() * 8).step_by(bits_per_digit) {
        let digit = (start..start + bits_per_digit).fold(0, |digit, index| digit * 2 + bit_at(index));
        text.push(char::from(alphabet[digit]));
    }
    text
}

/// Formats a finite float as ECMAScript's `Number::toString` does, except that negative zero keeps its sign.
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

/// Formats a float like [`ecmascript`], and appends `.0` if the text would otherwise look like an integer.
pub fn with_point(float: f64) -> String {
    let text = ecmascript(float);
    if text.contains(['.', 'e']) { text } else { text + ".0" }
}

/// Returns the shortest digits that identify a positive float, and the position of the decimal point, counted from the
/// start of the digits. For example, 12.5 is `("125", 2)` and 0.05 is `("5", -1)`.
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

/// Formats `time` as RFC 3339 describes, with 0, 3, 6 or 9 digits for the fraction of a second.
pub fn timestamp(time: &DateTime<Utc>) -> String {
    let fraction = format!(".{:09}", time.nanosecond());
    format!("{}{}Z", time.format("%Y-%m-%dT%H:%M:%S"), fraction.trim_end_matches("000").trim_end_matches('.'))
}
