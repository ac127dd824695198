//! A value's own text.

use alloc::borrow::Cow;
use core::ops::Deref;

use richjson_core::__private::read::read_raw;
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::de::Tag;
use crate::{Options, Result, Value};

/// The exact text of an object in a TJSON document, for checking a signature or putting off a parse.
///
/// Any other value is an error: its tag stands outside it, so its text alone does not say what it is.
///
/// Reading checks it like any other value. Writing it, to any format, writes its data as a [`Value`] would: compact,
/// sorted, and with binary data in base64url.
///
/// It borrows from the input, so a field needs `#[serde(borrow)]`; [`OwnedRawValue`] is for readers and streams. The
/// text cannot be had from another format, from a [`Value`], or inside `flatten` and internally tagged or untagged
/// enums.
///
/// ```
/// use serde_tjson::RawValue;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Signed<'a> {
///     #[serde(borrow)]
///     payload: RawValue<'a>,
/// }
///
/// let signed: Signed = serde_tjson::from_str(r#"{"payload:O": {"b:f": 1.50} }"#)?;
/// assert_eq!(signed.payload.get(), r#"{"b:f": 1.50}"#);
/// assert_eq!(signed.payload.parse::<serde_tjson::Value>()?["b"], 1.5);
/// assert_eq!(serde_tjson::to_string(&signed)?, r#"{"payload:O":{"b:f":1.5}}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawValue<'a> {
    text: Cow<'a, str>,
    has_envelopes: bool,
}

impl RawValue<'_> {
    /// The text as it stood in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        &self.text
    }

    /// Reads the text as a `T`, with envelopes if its document had them.
    ///
    /// # Errors
    ///
    /// If it does not fit `T`. The error's path and position are within this text.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        self.options().from_str(&self.text)
    }

    /// The same value, no longer borrowed from the input.
    #[must_use]
    pub fn into_owned(self) -> RawValue<'static> {
        RawValue { text: self.text.into_owned().into(), has_envelopes: self.has_envelopes }
    }

    /// The text has kept to the limits of its own document already.
    fn options(&self) -> Options {
        Options::new().envelopes(self.has_envelopes).max_depth(usize::MAX).max_bytes(usize::MAX)
    }
}

impl Serialize for RawValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.parse::<Value>().map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for RawValue<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (text, dialect) = read_raw::<Tag, D>("TJSON", deserializer)?;
        Ok(Self { text: text.into(), has_envelopes: dialect != 0 })
    }
}

/// A [`RawValue`] that copies its text, so that it can come from a reader or a stream.
///
/// ```
/// let raw: serde_tjson::OwnedRawValue = serde_tjson::from_slice(br#" {"b:f": 1.50} "#)?;
/// assert_eq!(raw.get(), r#"{"b:f": 1.50}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnedRawValue(RawValue<'static>);

impl From<RawValue<'_>> for OwnedRawValue {
    fn from(raw: RawValue<'_>) -> Self {
        Self(raw.into_owned())
    }
}

impl Deref for OwnedRawValue {
    type Target = RawValue<'static>;

    fn deref(&self) -> &RawValue<'static> {
        &self.0
    }
}

impl Serialize for OwnedRawValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for OwnedRawValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        RawValue::deserialize(deserializer).map(Self::from)
    }
}
