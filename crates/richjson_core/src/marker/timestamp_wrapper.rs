//! An instant that asks TJSON for a timestamp.

use core::fmt;
use core::str::FromStr;

use chrono::{DateTime, Utc};
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::TIMESTAMP;
use crate::error::Error;
use crate::text::timestamp::{Text, parse, parse_with_offset};

/// An instant in UTC: tagged `t` in TJSON, and an RFC 3339 string in every other format.
///
/// Its text is `YYYY-MM-DDTHH:MM:SS[.digits]Z`, written with 0, 3, 6 or 9 digits of fraction. A plain string in a
/// document may have an offset such as `+05:30` in place of the `Z`, and is read as the same instant; TJSON's `t`, a
/// map's key and `parse` take only `Z`. No lower-case letter is read, and no non-zero digit past nanoseconds. An
/// instant outside the years 0000 to 9999 can be held, but writing it is an error.
///
/// ```
/// use richjson_core::Timestamp;
/// use richjson_core::chrono::{DateTime, Utc};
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
        match Text::new(&self.0) {
            Ok(text) => f.pad(text.as_str()),
            // Only a document has to refuse such an instant.
            Err(_) => fmt::Debug::fmt(&self.0, f),
        }
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(TIMESTAMP, &Spelt(self.0))
    }
}

/// Fails inside the marker, where a format can tell that the error is about a timestamp.
pub(super) struct Spelt(pub(super) DateTime<Utc>);

impl Serialize for Spelt {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(Text::new(&self.0).map_err(serde::ser::Error::custom)?.as_str())
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TIMESTAMP, TimestampVisitor)
    }
}

pub(super) struct TimestampVisitor;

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
