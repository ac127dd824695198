//! Makes TJSON write a time as a timestamp instead of a string. Users either use the [`Timestamp`] type, or name one of
//! the [`timestamp`] modules in `#[serde(with)]`.
//!
//! Both ways serialize an RFC 3339 string inside a newtype struct with a reserved name. TJSON recognizes the name and
//! gives the key the type tag `t`, as in `{"at:t":"2016-10-02T07:31:51Z"}`. Other formats see a plain string.
//!
//! Every check in this file runs while the content of that newtype struct is serialized or deserialized. A check can
//! only fail with serde's `Error::custom`, and it is only there that our formats know to give such an error the kind
//! `InvalidTimestamp`.

use core::fmt;
use core::str::FromStr;

use chrono::{DateTime, Utc};
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::TIMESTAMP;
use crate::error::Error;
use crate::text::timestamp::{format, parse, parse_with_offset};

/// An instant in UTC. TJSON writes it as a timestamp, as in `{"at:t":"2016-10-02T07:31:51Z"}`, and every other format
/// writes it as an RFC 3339 string.
///
/// A `Timestamp` converts to and from chrono's `DateTime<Utc>`. To mark a field without changing its type, use the
/// [`timestamp`] module instead.
///
/// # Text
///
/// A timestamp is written as `YYYY-MM-DDTHH:MM:SSZ`, with 3, 6 or 9 digits of fraction before the `Z` if it needs them.
/// An instant outside the years 0000 to 9999 can be held, but writing it is an error.
///
/// When a timestamp is read, `T` and `Z` must be in upper case, and any digits past the nanoseconds must be zero. A
/// plain string in a document may have an offset such as `+05:30` instead of the `Z`, and is converted to UTC. TJSON's
/// tag `t`, map keys and `str::parse` accept only `Z`.
///
/// # Examples
///
/// Parse a timestamp, display it, and convert it to chrono's type:
///
/// ```
/// # use richjson_core::{Timestamp, chrono};
/// use chrono::{DateTime, Utc};
///
/// let time: Timestamp = "2016-10-02T07:31:51.42Z".parse()?;
/// assert_eq!(time.to_string(), "2016-10-02T07:31:51.420Z");
/// assert_eq!(DateTime::<Utc>::from(time).timestamp(), 1_475_393_511);
/// # Ok::<(), richjson_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(DateTime<Utc>);

impl From<DateTime<Utc>> for Timestamp {
    fn from(time: DateTime<Utc>) -> Self {
        Self(time)
    }
}

impl From<Timestamp> for DateTime<Utc> {
    fn from(timestamp: Timestamp) -> Self {
        timestamp.0
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text).map(Self)
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match format(&self.0) {
            Ok(text) => f.pad(&text),
            // `Display` must not fail, so an instant that RFC 3339 cannot express is shown in chrono's own notation.
            Err(_) => fmt::Debug::fmt(&self.0, f),
        }
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(TIMESTAMP, &TimestampText(Ok(self.0)))
    }
}

/// The value inside the newtype struct that a [`Timestamp`] serializes as. `Ok` serializes as an RFC 3339 string. `Err`
/// says why a time could not be converted to a `DateTime`, and serializing it fails with that message.
struct TimestampText(Result<DateTime<Utc>, &'static str>);

impl Serialize for TimestampText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let time = self.0.map_err(ser::Error::custom)?;
        let text = format(&time).map_err(ser::Error::custom)?;
        serializer.serialize_str(&text)
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TIMESTAMP, TimestampVisitor)
    }
}

struct TimestampVisitor;

impl<'de> Visitor<'de> for TimestampVisitor {
    type Value = Timestamp;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a timestamp")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Timestamp, D::Error> {
        deserializer.deserialize_str(self)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Timestamp, E> {
        parse_with_offset(text).map(Timestamp).map_err(E::custom)
    }
}

/// Serializes a `DateTime<Utc>` field as a [`Timestamp`] without changing its type, through `#[serde(with)]`.
///
/// # Examples
///
/// With this module imported as `timestamp`, give a required field and an optional field the TJSON tag `t`:
///
/// ```
/// # use richjson_core::{chrono, timestamp};
/// use chrono::{DateTime, Utc};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Grant {
///     #[serde(with = "timestamp")]
///     issued: DateTime<Utc>,
///     #[serde(default, with = "timestamp::option")]
///     expires: Option<DateTime<Utc>>,
/// }
/// ```
pub mod timestamp {
    use super::*;

    /// Serializes an instant as a timestamp.
    ///
    /// # Errors
    ///
    /// Fails if the year is outside 0000 to 9999, or if the instant is a leap second other than 23:59:60.
    pub fn serialize<S: Serializer>(time: &DateTime<Utc>, serializer: S) -> Result<S::Ok, S::Error> {
        Timestamp(*time).serialize(serializer)
    }

    /// Deserializes an instant from a timestamp or an RFC 3339 string.
    ///
    /// # Errors
    ///
    /// Fails if the value is of another kind, or if the string is not a valid timestamp.
    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<DateTime<Utc>, D::Error> {
        Timestamp::deserialize(deserializer).map(Into::into)
    }

    /// Serializes an `Option<DateTime<Utc>>` field as an optional [`Timestamp`], through `#[serde(with)]`.
    ///
    /// The field also needs `#[serde(default)]`, because TJSON leaves out a field that is `None`.
    pub mod option {
        use super::*;

        /// Serializes an optional instant as a timestamp or as `None`.
        ///
        /// # Errors
        ///
        /// Fails if the year is outside 0000 to 9999, or if the instant is a leap second other than 23:59:60.
        pub fn serialize<S: Serializer>(time: &Option<DateTime<Utc>>, serializer: S) -> Result<S::Ok, S::Error> {
            time.map(Timestamp).serialize(serializer)
        }

        /// Deserializes an optional instant from null, a timestamp or an RFC 3339 string.
        ///
        /// # Errors
        ///
        /// Fails if the value is of another kind, or if the string is not a valid timestamp.
        pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<DateTime<Utc>>, D::Error> {
            Ok(Option::<Timestamp>::deserialize(deserializer)?.map(Into::into))
        }
    }

    /// Serializes a `SystemTime` field as a [`Timestamp`] without changing its type, through `#[serde(with)]`.
    ///
    /// The module also works for any type that converts to and from `SystemTime`, such as `time::OffsetDateTime` and
    /// `jiff::Timestamp`. Only the instant is written, so a time with an offset is read back in UTC.
    ///
    /// The instant passes through the platform's `SystemTime`. On Windows that type starts in the year 1601 and counts
    /// in steps of 100 nanoseconds.
    ///
    /// # Examples
    ///
    /// With the parent module imported as `timestamp`, give a required field and an optional field the TJSON tag `t`:
    ///
    /// ```
    /// # use richjson_core::timestamp;
    /// use std::time::SystemTime;
    ///
    /// #[derive(serde::Serialize, serde::Deserialize)]
    /// struct File {
    ///     #[serde(with = "timestamp::system_time")]
    ///     modified: SystemTime,
    ///     #[serde(default, with = "timestamp::system_time::option")]
    ///     expires: Option<SystemTime>,
    /// }
    /// ```
    #[cfg(feature = "std")]
    pub mod system_time {
        use std::time::{Duration, SystemTime, UNIX_EPOCH};

        use chrono::TimeDelta;

        use super::*;

        /// Serializes an instant as a timestamp.
        ///
        /// # Errors
        ///
        /// Fails if the year is outside 0000 to 9999, or if `SystemTime` cannot hold the instant.
        pub fn serialize<T: Clone + TryInto<SystemTime>, S: Serializer>(
            time: &T,
            serializer: S,
        ) -> Result<S::Ok, S::Error> {
            AsTimestamp(time).serialize(serializer)
        }

        /// Deserializes an instant from a timestamp or an RFC 3339 string.
        ///
        /// # Errors
        ///
        /// Fails if the value is not a valid timestamp, if it is a leap second, or if `T` cannot hold it.
        pub fn deserialize<'de, T: TryFrom<SystemTime>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
            AsTimestamp::deserialize(deserializer).map(|AsTimestamp(time)| time)
        }

        /// Serializes an `Option<SystemTime>` field, or an `Option` of a type that converts to and from `SystemTime`,
        /// as an optional [`Timestamp`], through `#[serde(with)]`.
        ///
        /// The field also needs `#[serde(default)]`, because TJSON leaves out a field that is `None`.
        pub mod option {
            use super::*;

            /// Serializes an optional instant as a timestamp or as `None`.
            ///
            /// # Errors
            ///
            /// Fails if the year is outside 0000 to 9999, or if `SystemTime` cannot hold the instant.
            pub fn serialize<T: Clone + TryInto<SystemTime>, S: Serializer>(
                time: &Option<T>,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                time.as_ref().map(AsTimestamp).serialize(serializer)
            }

            /// Deserializes an optional instant from null, a timestamp or an RFC 3339 string.
            ///
            /// # Errors
            ///
            /// Fails if the value is neither null nor a valid timestamp, if it is a leap second, or if `T` cannot hold
            /// it.
            pub fn deserialize<'de, T: TryFrom<SystemTime>, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<Option<T>, D::Error> {
                Ok(Option::deserialize(deserializer)?.map(|AsTimestamp(time)| time))
            }
        }

        /// Serializes and deserializes `T` in the same form as a `Timestamp`, by converting it to and from
        /// `SystemTime`.
        struct AsTimestamp<T>(T);

        impl<T: Clone + TryInto<SystemTime>> Serialize for AsTimestamp<&T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let time = match self.0.clone().try_into() {
                    Ok(time) => to_chrono(time).ok_or("a timestamp's year must be from 0000 to 9999"),
                    Err(_) => Err("the instant is out of range for this platform's `SystemTime`"),
                };
                serializer.serialize_newtype_struct(TIMESTAMP, &TimestampText(time))
            }
        }

        impl<'de, T: TryFrom<SystemTime>> Deserialize<'de> for AsTimestamp<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                crate::marker::deserialize_newtype(TIMESTAMP, deserializer).map(|FromTimestampText(time)| Self(time))
            }
        }

        /// A `T` that deserializes from an RFC 3339 string. The string is parsed, converted to a `SystemTime`, and then
        /// converted to `T`.
        struct FromTimestampText<T>(T);

        impl<'de, T: TryFrom<SystemTime>> Deserialize<'de> for FromTimestampText<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let timestamp = deserializer.deserialize_str(TimestampVisitor)?;

                // Reject a leap second, because `SystemTime` has none. Chrono represents one as a nanosecond count of
                // 1,000,000,000 or more.
                let reason = if timestamp.0.timestamp_subsec_nanos() >= 1_000_000_000 {
                    "a leap second"
                } else if let Some(Ok(time)) = from_chrono(timestamp.0).map(T::try_from) {
                    return Ok(Self(time));
                } else {
                    "out of range"
                };

                let type_name = core::any::type_name::<T>();
                Err(de::Error::custom(format_args!("`{type_name}` cannot hold {timestamp}, which is {reason}")))
            }
        }

        /// Converts `time` to chrono's type, or returns `None` if it is out of that type's range. Chrono's own `From`
        /// conversion would panic in that case.
        fn to_chrono(time: SystemTime) -> Option<DateTime<Utc>> {
            let since_epoch = match time.duration_since(UNIX_EPOCH) {
                Ok(after) => TimeDelta::from_std(after).ok()?,
                Err(before) => -TimeDelta::from_std(before.duration()).ok()?,
            };
            DateTime::UNIX_EPOCH.checked_add_signed(since_epoch)
        }

        /// Converts `time` to a `SystemTime`, or returns `None` if it is out of that type's range. Chrono's own `From`
        /// conversion would panic in that case.
        fn from_chrono(time: DateTime<Utc>) -> Option<SystemTime> {
            let seconds = Duration::from_secs(time.timestamp().unsigned_abs());
            let whole_second =
                if time.timestamp() < 0 { UNIX_EPOCH.checked_sub(seconds) } else { UNIX_EPOCH.checked_add(seconds) };

            // Add the nanoseconds even for a time before 1970, because chrono rounds the seconds down: it represents
            // -0.25 s as -1 s plus 0.75 s.
            whole_second?.checked_add(Duration::from_nanos(time.timestamp_subsec_nanos().into()))
        }
    }
}
