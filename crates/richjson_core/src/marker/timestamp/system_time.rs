//! [`Timestamp`](crate::Timestamp) for a field of `SystemTime`, or of any type that converts to and from it, such as
//! `time::OffsetDateTime` and `jiff::Timestamp`.
//!
//! Only the instant is kept, so an offset comes back as UTC. The instant passes through the platform's `SystemTime`,
//! which on Windows starts in 1601 and counts in steps of 100 ns.
//!
//! ```
//! use std::time::SystemTime;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct File {
//!     #[serde(with = "richjson_core::timestamp::system_time")]
//!     modified: SystemTime,
//!     #[serde(default, with = "richjson_core::timestamp::system_time::option")]
//!     expires: Option<SystemTime>,
//! }
//! ```

use core::any::type_name;
use core::time::Duration;
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::marker::timestamp_wrapper::{Spelt, TimestampVisitor};
use crate::marker::{TIMESTAMP, unwrap};

/// Writes the field.
///
/// # Errors
///
/// If the year is outside 0000 to 9999.
pub fn serialize<T: Clone + TryInto<SystemTime>, S: Serializer>(time: &T, serializer: S) -> Result<S::Ok, S::Error> {
    Marked(time).serialize(serializer)
}

/// Reads the field.
///
/// # Errors
///
/// If the value is not a timestamp or a string that spells one, if it is a leap second, or if `T` cannot hold it.
pub fn deserialize<'de, T: TryFrom<SystemTime>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    Marked::deserialize(deserializer).map(|Marked(time)| time)
}

/// The same for an `Option`. The field needs `#[serde(default)]`, since TJSON leaves `None` out.
pub mod option {
    use super::{Deserialize, Deserializer, Marked, Serialize, Serializer, SystemTime};

    /// Writes the field.
    ///
    /// # Errors
    ///
    /// If the year is outside 0000 to 9999.
    pub fn serialize<T, S>(time: &Option<T>, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: Clone + TryInto<SystemTime>,
        S: Serializer,
    {
        time.as_ref().map(Marked).serialize(serializer)
    }

    /// Reads the field.
    ///
    /// # Errors
    ///
    /// If the value is not null, and [`deserialize`](super::deserialize) refuses it.
    pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
    where
        T: TryFrom<SystemTime>,
        D: Deserializer<'de>,
    {
        Ok(Option::deserialize(deserializer)?.map(|Marked(time)| time))
    }
}

struct Marked<T>(T);

/// Converts inside the marker, where a format can tell that an error is about a timestamp.
struct Converted<T>(T);

impl<T: Clone + TryInto<SystemTime>> Serialize for Marked<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(TIMESTAMP, &Converted(self.0))
    }
}

impl<'de, T: TryFrom<SystemTime>> Deserialize<'de> for Marked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        unwrap(TIMESTAMP, deserializer).map(|Converted(time)| Self(time))
    }
}

impl<T: Clone + TryInto<SystemTime>> Serialize for Converted<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.clone().try_into().map(to_chrono) {
            Ok(Some(time)) => Spelt(time).serialize(serializer),
            Ok(None) => Err(ser::Error::custom("a timestamp's year must be from 0000 to 9999")),
            Err(_) => Err(ser::Error::custom("the instant is out of range for this platform's `SystemTime`")),
        }
    }
}

impl<'de, T: TryFrom<SystemTime>> Deserialize<'de> for Converted<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let timestamp = deserializer.deserialize_str(TimestampVisitor)?;
        let time = DateTime::<Utc>::from(timestamp);
        let cause = if time.timestamp_subsec_nanos() < 1_000_000_000 {
            match from_chrono(time).map(T::try_from) {
                Some(Ok(time)) => return Ok(Self(time)),
                _ => "out of range",
            }
        } else {
            "a leap second"
        };
        Err(de::Error::custom(format_args!("`{}` cannot hold {timestamp}, which is {cause}", type_name::<T>())))
    }
}

// `chrono`'s own conversions panic out of range.

fn to_chrono(time: SystemTime) -> Option<DateTime<Utc>> {
    let since_epoch = match time.duration_since(UNIX_EPOCH) {
        Ok(after) => TimeDelta::from_std(after).ok()?,
        Err(before) => -TimeDelta::from_std(before.duration()).ok()?,
    };
    DateTime::UNIX_EPOCH.checked_add_signed(since_epoch)
}

fn from_chrono(time: DateTime<Utc>) -> Option<SystemTime> {
    let seconds = Duration::from_secs(time.timestamp().unsigned_abs());
    let whole = if time.timestamp() < 0 { UNIX_EPOCH.checked_sub(seconds) } else { UNIX_EPOCH.checked_add(seconds) };
    whole?.checked_add(Duration::from_nanos(time.timestamp_subsec_nanos().into()))
}
