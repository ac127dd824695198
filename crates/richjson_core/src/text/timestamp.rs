//! Timestamps as `YYYY-MM-DDTHH:MM:SS[.digits]Z`, and in plain strings also with an offset.

use alloc::string::String;
use core::ops::Range;

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, SecondsFormat, Timelike, Utc};

use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};

const TEMPLATE: [u8; 30] = *b"0000-00-00T00:00:00.000000000Z";
/// Where the year, month, day, hour, minute and second stand.
const FIELDS: [Range<usize>; 6] = [0..4, 5..7, 8..10, 11..13, 14..16, 17..19];
const WHOLE_SECONDS_LEN: usize = 19;
const NANOS_PER_SECOND: u32 = 1_000_000_000;

const NO_TIME: &str = "there is no such time of day";
const LAYOUT: &str = "expected `YYYY-MM-DDTHH:MM:SS[.digits]Z`, in UTC and with upper-case `T` and `Z`";
const LAYOUT_WITH_OFFSET: &str =
    "expected `YYYY-MM-DDTHH:MM:SS[.digits]`, then `Z`, `+HH:MM` or `-HH:MM`, with upper-case `T` and `Z`";

/// Reads a timestamp in UTC.
pub fn parse(text: &str) -> Result<DateTime<Utc>> {
    let time = text.as_bytes().strip_suffix(b"Z").ok_or(LAYOUT).and_then(|clock| parse_clock(clock, 0, LAYOUT));
    time.map_err(|cause| invalid(text, cause))
}

/// Reads a timestamp with any offset of RFC 3339, as the same instant in UTC.
pub(crate) fn parse_with_offset(text: &str) -> Result<DateTime<Utc>> {
    let time = match *text.as_bytes() {
        [ref clock @ .., b'Z'] => parse_clock(clock, 0, LAYOUT_WITH_OFFSET),
        [ref clock @ .., sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => minutes_of([h1, h2, m1, m2])
            .and_then(|minutes| parse_clock(clock, if sign == b'+' { minutes } else { -minutes }, LAYOUT_WITH_OFFSET)),
        _ => Err(LAYOUT_WITH_OFFSET),
    };
    time.map_err(|cause| invalid(text, cause))
}

/// The length of the offset `HHMM`.
fn minutes_of(digits: [u8; 4]) -> Result<i32, &'static str> {
    match digits.iter().all(u8::is_ascii_digit).then(|| (decimal(&digits[..2]), decimal(&digits[2..]))) {
        Some((hours @ ..24, minutes @ ..60)) => Ok((hours * 60 + minutes) as i32),
        _ => Err("there is no such offset"),
    }
}

#[cold]
fn invalid(text: &str, cause: &str) -> Error {
    Error::new(ErrorKind::InvalidTimestamp, format_args!("invalid timestamp {}: {cause}", Quoted(text)))
}

/// Reads the date and time on a clock that is `minutes_ahead` of UTC. `layout` is the cause if they are misspelt.
fn parse_clock(text: &[u8], minutes_ahead: i32, layout: &'static str) -> Result<DateTime<Utc>, &'static str> {
    let (whole, rest) = text.split_first_chunk::<WHOLE_SECONDS_LEN>().ok_or(layout)?;
    let fits = |(&byte, model): (&u8, u8)| if model == b'0' { byte.is_ascii_digit() } else { byte == model };
    if !whole.iter().zip(TEMPLATE).all(fits) {
        return Err(layout);
    }
    let nanos = match rest {
        [] => 0,
        [b'.', fraction @ ..] if !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit) => {
            let (kept, excess) = fraction.split_at(fraction.len().min(9));
            if excess.iter().any(|&digit| digit != b'0') {
                return Err("it is more precise than nanoseconds");
            }
            decimal(kept) * 10u32.pow(9 - kept.len() as u32)
        }
        _ => return Err(layout),
    };
    let [year, month, day, hour, minute, second] = FIELDS.map(|field| decimal(&whole[field]));
    // `chrono` keeps a leap second as a second that lasts twice as long.
    let is_leap = second == 60;
    let (second, nanos) = if is_leap { (59, nanos + NANOS_PER_SECOND) } else { (second, nanos) };
    let date = NaiveDate::from_ymd_opt(year as i32, month, day).ok_or("there is no such date")?;
    let mut time = date.and_hms_nano_opt(hour, minute, second, nanos).ok_or(NO_TIME)?;
    if minutes_ahead != 0 {
        let in_utc = FixedOffset::east_opt(minutes_ahead * 60).and_then(|offset| time.checked_sub_offset(offset));
        time = in_utc
            .filter(|time| (0..=9999).contains(&time.year()))
            .ok_or("in UTC its year is not from 0000 to 9999")?;
    }
    if is_leap && (time.hour(), time.minute()) != (23, 59) {
        return Err(NO_TIME);
    }
    Ok(time.and_utc())
}

fn decimal(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}

/// Returns the text of `time`, with as many of 0, 3, 6 or 9 digits of fraction as it needs.
pub(crate) fn format(time: &DateTime<Utc>) -> Result<String> {
    let is_leap_second = time.nanosecond() >= NANOS_PER_SECOND;
    let reason = if !(0..=9999).contains(&time.year()) {
        "a timestamp's year must be from 0000 to 9999"
    } else if is_leap_second && (time.hour(), time.minute(), time.second()) != (23, 59, 59) {
        "a leap second must be 23:59:60"
    } else {
        return Ok(time.to_rfc3339_opts(SecondsFormat::AutoSi, true));
    };
    Err(Error::new(ErrorKind::InvalidTimestamp, format_args!("cannot write {time:?}: {reason}")))
}

/// Another name for [`format`].
pub(crate) enum Text {}

impl Text {
    #[allow(clippy::new_ret_no_self)]
    pub(crate) fn new(time: &DateTime<Utc>) -> Result<String> {
        format(time)
    }
}
