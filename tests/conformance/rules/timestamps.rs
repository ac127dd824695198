//! All three formats write timestamps in the same strict subset of RFC 3339, and reject malformed or impossible ones.

use serde_tjson::chrono::{DateTime, NaiveDate, Utc};
use serde_tjson::{ErrorKind::*, Timestamp};

use crate::check::{read_as_type_fails, reads, rejects, round_trip, write_fails};
use crate::formats::{ALL, DAG, Format, MEMO, TJSON};
use crate::samples::{Field, field};

fn at((year, month, day): (i32, u32, u32), (hour, minute, second): (u32, u32, u32), nanos: u32) -> Timestamp {
    let date = NaiveDate::from_ymd_opt(year, month, day).unwrap();
    date.and_hms_nano_opt(hour, minute, second, nanos).unwrap().and_utc().into()
}

fn documents(text: &str) -> [(Format, String); 3] {
    [
        (DAG, format!(r#"{{"v":"{text}"}}"#)),
        (MEMO, format!(r#"{{"map":{{"v":"{text}"}}}}"#)),
        (TJSON, format!(r#"{{"v:t":"{text}"}}"#)),
    ]
}

#[test]
fn timestamps_are_written_with_0_3_6_or_9_digits() {
    let noon = |nanos| at((2024, 2, 29), (12, 0, 0), nanos);
    for (timestamp, text) in [
        (noon(0), "2024-02-29T12:00:00Z"),
        (noon(500_000_000), "2024-02-29T12:00:00.500Z"),
        (noon(1_000_000), "2024-02-29T12:00:00.001Z"),
        (noon(100_000), "2024-02-29T12:00:00.000100Z"),
        (noon(10), "2024-02-29T12:00:00.000000010Z"),
        (at((0, 1, 1), (0, 0, 0), 0), "0000-01-01T00:00:00Z"),
        (at((1969, 12, 31), (23, 59, 59), 250_000_000), "1969-12-31T23:59:59.250Z"),
        (at((9999, 12, 31), (23, 59, 59), 999_999_999), "9999-12-31T23:59:59.999999999Z"),
        (at((2016, 12, 31), (23, 59, 59), 1_000_000_000), "2016-12-31T23:59:60Z"),
        (at((2016, 12, 31), (23, 59, 59), 1_500_000_000), "2016-12-31T23:59:60.500Z"),
    ] {
        assert_eq!(timestamp.to_string(), text);
        assert_eq!(text.parse::<Timestamp>().unwrap(), timestamp);
        for (format, text) in documents(text) {
            round_trip(format, &field(timestamp), &text);
        }
    }
}

#[test]
fn any_number_of_digits_is_read_if_none_is_lost() {
    for (fraction, nanos) in [("0", 0), ("5", 500_000_000), ("1234", 123_400_000), ("123456789000000", 123_456_789)] {
        for (format, text) in documents(&format!("2000-02-29T00:00:00.{fraction}Z")) {
            reads(format, &text, &field(at((2000, 2, 29), (0, 0, 0), nanos)));
        }
    }
}

#[test]
fn malformed_and_impossible_times_are_rejected() {
    for text in [
        "",
        "2024-01-01",
        "2024-01-01T00:00Z",
        "2024-01-01t00:00:00Z",
        "2024-01-01 00:00:00Z",
        "2024-01-01T00:00:00z",
        "2024-01-01T00:00:00Z ",
        "2024-01-01T00:00:00.Z",
        "2024-01-01T00:00:00,5Z",
        "2024-01-01T00:00:00.0000000001Z",
        "2024-1-01T00:00:00Z",
        "2024-+1-01T00:00:00Z",
        "20240101T000000Z",
        "-001-01-01T00:00:00Z",
        "10000-01-01T00:00:00Z",
        "2024-00-01T00:00:00Z",
        "2024-13-01T00:00:00Z",
        "2024-01-00T00:00:00Z",
        "2024-04-31T00:00:00Z",
        "2023-02-29T00:00:00Z",
        "1900-02-29T00:00:00Z",
        "2024-01-01T24:00:00Z",
        "2024-01-01T00:60:00Z",
        "2016-12-31T23:58:60Z",
        "2016-12-31T22:59:60Z",
        "2016-12-31T23:59:61Z",
    ] {
        assert_eq!(text.parse::<Timestamp>().expect_err(text).kind(), InvalidTimestamp);
        let [(_, dag), (_, memo), (_, tjson)] = documents(text);
        read_as_type_fails::<Field<Timestamp>>(DAG, &dag, InvalidTimestamp);
        read_as_type_fails::<Field<Timestamp>>(MEMO, &memo, InvalidTimestamp);
        rejects(TJSON, InvalidTimestamp, &[&tjson]);
        assert_eq!(TJSON.read::<Field<String>>(&tjson).expect_err(text).kind(), InvalidTimestamp);
    }
}

#[test]
fn a_time_that_could_not_be_read_back_is_not_written() {
    let leap_second_at_noon = at((2016, 12, 31), (12, 0, 59), 1_000_000_000);
    let extremes = [DateTime::<Utc>::MIN_UTC.into(), DateTime::<Utc>::MAX_UTC.into()];
    for timestamp in [at((-1, 12, 31), (0, 0, 0), 0), at((10_000, 1, 1), (0, 0, 0), 0), leap_second_at_noon]
        .into_iter()
        .chain(extremes)
    {
        for format in ALL {
            write_fails(format, &field(timestamp), InvalidTimestamp, "v");
        }
    }
}
