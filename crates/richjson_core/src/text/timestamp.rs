//! Parses and formats timestamps such as `2024-02-29T12:00:00.500Z`.
//!
//! This module serves TJSON's timestamp values and the public `Timestamp` type. The syntax is a strict subset of RFC
//! 3339. The `chrono` crate formats timestamps and checks dates, but we do not use its parser, which accepts a
//! lower-case `t` and `z`, allows a leap second in any minute, and silently drops digits beyond nanoseconds.

use alloc::string::String;

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, SecondsFormat, Timelike, Utc};

use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};

/// The pattern that the start of every timestamp must match. A `0` matches any digit.
const PATTERN: &[u8; 19] = b"0000-00-00T00:00:00";
const NANOS_PER_SECOND: u32 = 1_000_000_000;

const NO_SUCH_TIME: &str = "there is no such time of day";
const EXPECTED_UTC: &str = "expected `YYYY-MM-DDTHH:MM:SS[.digits]Z`, in UTC and with upper-case `T` and `Z`";
const EXPECTED_ANY_OFFSET: &str =
    "expected `YYYY-MM-DDTHH:MM:SS[.digits]`, then `Z`, `+HH:MM` or `-HH:MM`, with upper-case `T` and `Z`";

/// Parses a timestamp that ends in `Z`, which means UTC.
///
/// # Errors
///
/// Returns `InvalidTimestamp` if `text` is malformed, is not a real date and time, or is more precise than nanoseconds.
pub fn parse(text: &str) -> Result<DateTime<Utc>> {
    let result = match text.as_bytes() {
        [local_time @ .., b'Z'] => parse_local_time(local_time, 0, EXPECTED_UTC),
        _ => Err(EXPECTED_UTC),
    };
    result.map_err(|reason| parse_error(text, reason))
}

/// Parses a timestamp that ends in `Z` or in an offset such as `+01:00`, and converts it to UTC.
pub(crate) fn parse_with_offset(text: &str) -> Result<DateTime<Utc>> {
    let result = match *text.as_bytes() {
        [ref local_time @ .., b'Z'] => parse_local_time(local_time, 0, EXPECTED_ANY_OFFSET),
        [ref local_time @ .., sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => parse_offset(sign, [h1, h2, m1, m2])
            .ok_or("there is no such offset")
            .and_then(|offset_minutes| parse_local_time(local_time, offset_minutes, EXPECTED_ANY_OFFSET)),
        _ => Err(EXPECTED_ANY_OFFSET),
    };
    result.map_err(|reason| parse_error(text, reason))
}

/// Converts the sign and the digits `HHMM` of a UTC offset to minutes. For example, `-` and `0130` become -90.
fn parse_offset(sign: u8, digits: [u8; 4]) -> Option<i32> {
    if !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let hours = parse_digits(&digits[..2]);
    let minutes = parse_digits(&digits[2..]);
    let total = (hours * 60 + minutes) as i32;
    (hours < 24 && minutes < 60).then_some(if sign == b'+' { total } else { -total })
}

/// Parses `YYYY-MM-DDTHH:MM:SS[.digits]` as a local time that is `offset_minutes` ahead of UTC, and converts it to UTC.
///
/// On failure, returns a phrase for the error message, such as "there is no such date". If `text` does not have the
/// form above, that phrase is the argument `syntax_error`.
fn parse_local_time(
    text: &[u8],
    offset_minutes: i32,
    syntax_error: &'static str,
) -> Result<DateTime<Utc>, &'static str> {
    let (fields, fraction) = text.split_first_chunk::<{ PATTERN.len() }>().ok_or(syntax_error)?;
    let matches_pattern = |(&byte, &expected): (&u8, &u8)| match expected {
        b'0' => byte.is_ascii_digit(),
        _ => byte == expected,
    };
    if !fields.iter().zip(PATTERN).all(matches_pattern) {
        return Err(syntax_error);
    }
    let [year, month, day, hour, minute, mut second] =
        [0..4, 5..7, 8..10, 11..13, 14..16, 17..19].map(|range| parse_digits(&fields[range]));

    let mut nanos = match fraction {
        [] => 0,
        [b'.', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
            let (kept, excess) = digits.split_at(digits.len().min(9));
            if excess.iter().any(|&digit| digit != b'0') {
                return Err("it is more precise than nanoseconds");
            }
            parse_digits(kept) * 10u32.pow(9 - kept.len() as u32)
        }
        _ => return Err(syntax_error),
    };

    // `chrono` represents the leap second 60 as second 59 with an extra 1,000,000,000 nanoseconds.
    let is_leap_second = second == 60;
    if is_leap_second {
        second = 59;
        nanos += NANOS_PER_SECOND;
    }

    let date = NaiveDate::from_ymd_opt(year as i32, month, day).ok_or("there is no such date")?;
    let mut time = date.and_hms_nano_opt(hour, minute, second, nanos).ok_or(NO_SUCH_TIME)?;
    if offset_minutes != 0 {
        time = FixedOffset::east_opt(offset_minutes * 60)
            .and_then(|offset| time.checked_sub_offset(offset))
            .filter(|utc| (0..=9999).contains(&utc.year()))
            .ok_or("in UTC its year is not from 0000 to 9999")?;
    }
    // A leap second can occur only in the last minute of a day in UTC.
    if is_leap_second && (time.hour(), time.minute()) != (23, 59) {
        return Err(NO_SUCH_TIME);
    }
    Ok(time.and_utc())
}

/// Returns the value of up to nine ASCII digits.
fn parse_digits(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'))
}

#[cold]
fn parse_error(text: &str, reason: &str) -> Error {
    Error::new(ErrorKind::InvalidTimestamp, format_args!("invalid timestamp {}: {reason}", Quoted(text)))
}

/// Formats `time` in UTC, with the fewest of 0, 3, 6 or 9 fractional digits that represent it exactly.
///
/// Returns `InvalidTimestamp` if the year is outside 0000 to 9999, or for a leap second other than 23:59:60. `chrono`
/// can hold such times, but [`parse`] would reject their text.
pub(crate) fn format(time: &DateTime<Utc>) -> Result<String> {
    let utc = time.naive_utc();
    let is_leap_second = utc.nanosecond() >= NANOS_PER_SECOND;
    let reason = if !(0..=9999).contains(&utc.year()) {
        "a timestamp's year must be from 0000 to 9999"
    } else if is_leap_second && (utc.hour(), utc.minute(), utc.second()) != (23, 59, 59) {
        "a leap second must be 23:59:60"
    } else {
        return Ok(time.to_rfc3339_opts(SecondsFormat::AutoSi, true));
    };
    Err(Error::new(ErrorKind::InvalidTimestamp, format_args!("cannot write {time:?}: {reason}")))
}
