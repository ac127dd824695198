//! Timestamps with a UTC offset, and the time types of the standard library, `time` and `jiff`.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use serde_tjson::chrono::{DateTime, Utc};
use serde_tjson::{ErrorKind::InvalidTimestamp, Timestamp};

use crate::check::{mentions, read_as_type_fails, reads, rejects, round_trip_all, write_fails};
use crate::formats::{ALL, DAG, TJSON};
use crate::samples::{Field, field, map};

#[test]
fn a_plain_string_with_an_offset_is_the_same_instant() {
    for (local, utc) in [
        ("2024-03-05T17:30:00+05:30", "2024-03-05T12:00:00Z"),
        ("2024-03-05T17:30:00.25-00:00", "2024-03-05T17:30:00.250Z"),
        ("2024-03-01T00:00:00+23:59", "2024-02-29T00:01:00Z"),
        ("2023-12-31T23:00:00-01:00", "2024-01-01T00:00:00Z"),
        ("1990-12-31T15:59:60.5-08:00", "1990-12-31T23:59:60.500Z"),
        ("2017-01-01T05:29:60+05:30", "2016-12-31T23:59:60Z"),
        ("0000-01-01T01:00:00+01:00", "0000-01-01T00:00:00Z"),
    ] {
        for format in ALL {
            reads(format, &format.write(&field(local)).unwrap(), &field(utc.parse::<Timestamp>().unwrap()));
        }
    }
}

#[test]
fn a_bad_offset_or_an_instant_that_could_not_be_written_is_rejected() {
    let offsets =
        ["", "+24:00", "+05:60", "+0530", "+05", "+5:30", "+0a:00", "Z+00:00", "+05:30Z", "+05:30:00", "+é:00"];
    let others = ["2016-12-31T23:59:60+01:00", "0000-01-01T00:00:00+00:01", "9999-12-31T23:59:59-00:01", "+00:00"];
    for text in offsets.map(|offset| format!("2024-03-05T17:30:00{offset}")).into_iter().chain(others.map(Into::into)) {
        for format in ALL {
            read_as_type_fails::<Field<Timestamp>>(format, &format.write(&field(&text)).unwrap(), InvalidTimestamp);
        }
    }
}

#[test]
fn the_tag_t_a_key_and_parse_accept_no_offset() {
    let text = "2024-03-05T17:30:00+00:00";
    rejects(TJSON, InvalidTimestamp, &[&format!(r#"{{"v:t":"{text}"}}"#)]);
    assert_eq!(text.parse::<Timestamp>().unwrap_err().kind(), InvalidTimestamp);
    for format in ALL {
        read_as_type_fails::<BTreeMap<Timestamp, u8>>(
            format,
            &format.write(&map([(text, 1)])).unwrap(),
            InvalidTimestamp,
        );
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound(serialize = "T: Clone + TryInto<SystemTime>", deserialize = "T: TryFrom<SystemTime>"))]
struct Span<T> {
    #[serde(with = "serde_tjson::timestamp::system_time")]
    from: T,
    #[serde(default, with = "serde_tjson::timestamp::system_time::option")]
    to: Option<T>,
}

fn assert_span_round_trips<T: Clone + Debug + PartialEq + TryInto<SystemTime> + TryFrom<SystemTime>>(from: T, to: T) {
    round_trip_all(
        &Span { from: from.clone(), to: Some(to) },
        [
            r#"{"from":"1969-12-31T23:59:58.750Z","to":"2001-09-09T01:46:40Z"}"#,
            r#"{"map":{"to":"2001-09-09T01:46:40Z","from":"1969-12-31T23:59:58.750Z"}}"#,
            r#"{"from:t":"1969-12-31T23:59:58.750Z","to:t":"2001-09-09T01:46:40Z"}"#,
        ],
    );
    let open = Span { from, to: None };
    for format in ALL {
        reads(format, &format.write(&open).unwrap(), &open);
    }
}

#[test]
fn system_time_and_the_instants_of_time_and_jiff_are_timestamps() {
    assert_span_round_trips(UNIX_EPOCH - Duration::from_millis(1250), UNIX_EPOCH + Duration::from_secs(1_000_000_000));
    assert_span_round_trips(jiff::Timestamp::from_millisecond(-1250).unwrap(), "2001-09-09T01:46:40Z".parse().unwrap());
    let at = |nanos| time::OffsetDateTime::from_unix_timestamp_nanos(nanos).unwrap();
    assert_span_round_trips(
        at(-1_250_000_000),
        at(10i128.pow(18)).to_offset(time::UtcOffset::from_hms(5, 30, 0).unwrap()),
    );
}

#[test]
fn an_instant_that_one_side_cannot_hold_is_an_error() {
    for from in [1 << 38, 1 << 62].into_iter().filter_map(|far| UNIX_EPOCH.checked_add(Duration::from_secs(far))) {
        for format in ALL {
            mentions(write_fails(format, &Span { from, to: None }, InvalidTimestamp, "from"), "0000 to 9999");
        }
    }
    read_as_type_fails::<Span<jiff::Timestamp>>(DAG, r#"{"from":"9999-12-31T00:00:00Z"}"#, InvalidTimestamp);
    let leap_second = r#"{"from":"9999-12-31T23:59:60Z"}"#;
    read_as_type_fails::<Span<time::OffsetDateTime>>(DAG, leap_second, InvalidTimestamp);
    mentions(DAG.read::<Span<SystemTime>>(leap_second).unwrap_err(), "leap second");
}

#[test]
fn the_reexported_chrono_can_read_the_clock() {
    assert!(Timestamp::from(Utc::now()) > DateTime::UNIX_EPOCH.into());
}
