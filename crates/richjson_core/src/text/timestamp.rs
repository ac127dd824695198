//! Timestamps as `YYYY-MM-DDTHH:MM:SS[.digits]Z`.

use core::ops::Range;

use chrono::{DateTime, Datelike, NaiveDate, Timelike, Utc};

use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::valid_prefix;

const TEMPLATE: [u8; 30] = *b"0000-00-00T00:00:00.000000000Z";
/// Where the year, month, day, hour, minute and second stand.
const FIELDS: [Range<usize>; 6] = [0..4, 5..7, 8..10, 11..13, 14..16, 17..19];
const WHOLE_SECONDS_LEN: usize = 19;
const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// Reads a timestamp.
pub fn parse(text: &str) -> Result<DateTime<Utc>> {
    parse_bytes(text.as_bytes()).map_err(|cause| {
        Error::new(ErrorKind::InvalidTimestamp, format_args!("invalid timestamp {}: {cause}", Quoted(text)))
    })
}

fn parse_bytes(text: &[u8]) -> Result<DateTime<Utc>, &'static str> {
    const LAYOUT: &str = "expected `YYYY-MM-DDTHH:MM:SS[.digits]Z`, in UTC and with upper-case `T` and `Z`";
    let (whole, rest) = text.split_first_chunk::<WHOLE_SECONDS_LEN>().ok_or(LAYOUT)?;
    let fits = |(&byte, model): (&u8, u8)| if model == b'0' { byte.is_ascii_digit() } else { byte == model };
    if !whole.iter().zip(TEMPLATE).all(fits) {
        return Err(LAYOUT);
    }
    let mut nanos = match rest {
        b"Z" => 0,
        [b'.', fraction @ .., b'Z'] if !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit) => {
            let (kept, excess) = fraction.split_at(fraction.len().min(9));
            if excess.iter().any(|&digit| digit != b'0') {
                return Err("it is more precise than nanoseconds");
            }
            decimal(kept) * 10u32.pow(9 - kept.len() as u32)
        }
        _ => return Err(LAYOUT),
    };
    let [year, month, day, hour, minute, mut second] = FIELDS.map(|field| decimal(&whole[field]));
    if (hour, minute, second) == (23, 59, 60) {
        // `chrono` keeps a leap second as a second that lasts twice as long.
        (second, nanos) = (59, nanos + NANOS_PER_SECOND);
    }
    let date = NaiveDate::from_ymd_opt(year as i32, month, day).ok_or("there is no such date")?;
    let time = date.and_hms_nano_opt(hour, minute, second, nanos).ok_or("there is no such time of day")?;
    Ok(time.and_utc())
}

fn decimal(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}

/// The text of a timestamp, on the stack.
pub(crate) struct Text {
    bytes: [u8; TEMPLATE.len()],
    len: usize,
}

impl Text {
    /// Spells `time` with 0, 3, 6 or 9 digits of fraction.
    pub(crate) fn new(time: &DateTime<Utc>) -> Result<Self> {
        let unwritable =
            |cause| Error::new(ErrorKind::InvalidTimestamp, format_args!("cannot write {time:?}: {cause}"));
        let time = time.naive_utc();
        let Ok(year @ ..=9999) = u32::try_from(time.year()) else {
            return Err(unwritable("a timestamp's year must be from 0000 to 9999"));
        };
        let (leap, nanos) = (time.nanosecond() / NANOS_PER_SECOND, time.nanosecond() % NANOS_PER_SECOND);
        if leap != 0 && (time.hour(), time.minute(), time.second()) != (23, 59, 59) {
            return Err(unwritable("a leap second must be 23:59:60"));
        }

        let mut bytes = TEMPLATE;
        let values = [year, time.month(), time.day(), time.hour(), time.minute(), time.second() + leap];
        for (field, value) in FIELDS.into_iter().zip(values) {
            fill(&mut bytes[field], value);
        }
        fill(&mut bytes[WHOLE_SECONDS_LEN + 1..][..9], nanos);
        let zone = match nanos {
            0 => WHOLE_SECONDS_LEN,
            _ if nanos % 1_000_000 == 0 => WHOLE_SECONDS_LEN + 4,
            _ if nanos % 1_000 == 0 => WHOLE_SECONDS_LEN + 7,
            _ => WHOLE_SECONDS_LEN + 10,
        };
        bytes[zone] = b'Z';
        Ok(Self { bytes, len: zone + 1 })
    }

    pub(crate) fn as_str(&self) -> &str {
        valid_prefix(&self.bytes[..self.len])
    }
}

fn fill(digits: &mut [u8], mut value: u32) {
    for digit in digits.iter_mut().rev() {
        *digit = b'0' + (value % 10) as u8;
        value /= 10;
    }
}
