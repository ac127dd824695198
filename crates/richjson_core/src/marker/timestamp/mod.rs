//! [`Timestamp`] for a field that stays a `DateTime<Utc>`.
//!
//! ```
//! use richjson_core::chrono::{DateTime, Utc};
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Grant {
//!     #[serde(with = "richjson_core::timestamp")]
//!     issued: DateTime<Utc>,
//!     #[serde(default, with = "richjson_core::timestamp::option")]
//!     expires: Option<DateTime<Utc>>,
//! }
//! ```

#[cfg(feature = "std")]
pub mod system_time;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Timestamp;

/// Writes the field.
///
/// # Errors
///
/// If the year is outside 0000 to 9999, or a leap second is not at 23:59:60.
pub fn serialize<S: Serializer>(time: &DateTime<Utc>, serializer: S) -> Result<S::Ok, S::Error> {
    Timestamp::from(*time).serialize(serializer)
}

/// Reads the field.
///
/// # Errors
///
/// If the value is not a timestamp or a string that spells one.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<DateTime<Utc>, D::Error> {
    Timestamp::deserialize(deserializer).map(Into::into)
}

/// The same for an `Option<DateTime<Utc>>`. The field needs `#[serde(default)]`, since TJSON leaves `None` out.
pub mod option {
    use super::{DateTime, Deserialize, Deserializer, Serialize, Serializer, Timestamp, Utc};

    /// Writes the field.
    ///
    /// # Errors
    ///
    /// If the year is outside 0000 to 9999, or a leap second is not at 23:59:60.
    pub fn serialize<S: Serializer>(time: &Option<DateTime<Utc>>, serializer: S) -> Result<S::Ok, S::Error> {
        time.map(Timestamp::from).serialize(serializer)
    }

    /// Reads the field.
    ///
    /// # Errors
    ///
    /// If the value is not null, a timestamp or a string that spells one.
    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<DateTime<Utc>>, D::Error> {
        Ok(Option::<Timestamp>::deserialize(deserializer)?.map(Into::into))
    }
}
