//! A value's own text.

use alloc::borrow::Cow;
use core::ops::Deref;

use richjson_core::__private::read::read_raw;
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::de::Reading;
use crate::{Options, Result, Value};

/// The exact text of a value in a MemoDB JSON document, for checking a signature or putting off a parse.
///
/// Reading checks it like any other value. Writing it, to any format, writes its data as a [`Value`] would, so a
/// document's CID never depends on someone's spacing.
///
/// It borrows from the input, so a field needs `#[serde(borrow)]`; [`OwnedRawValue`] is for readers and streams. The
/// text cannot be had from another format, from a [`Value`], or inside `flatten` and internally tagged or untagged
/// enums.
///
/// ```
/// use serde_memodbjson::RawValue;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Signed<'a> {
///     #[serde(borrow)]
///     payload: RawValue<'a>,
/// }
///
/// let signed: Signed = serde_memodbjson::from_str(r#"{"map":{"payload": {"map": {"b": {"float":"1.50"}}} }}"#)?;
/// assert_eq!(signed.payload.get(), r#"{"map": {"b": {"float":"1.50"}}}"#);
/// assert_eq!(signed.payload.parse::<serde_memodbjson::Value>()?["b"], 1.5);
/// assert_eq!(serde_memodbjson::to_string(&signed)?, r#"{"map":{"payload":{"map":{"b":{"float":"1.5"}}}}}"#);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawValue<'a> {
    text: Cow<'a, str>,
}

impl RawValue<'_> {
    /// The text as it stood in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        &self.text
    }

    /// Reads the text as a `T`.
    ///
    /// # Errors
    ///
    /// If it does not fit `T`. The error's path and position are within this text.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        // The text has kept to the limits of its own document already.
        Options::new().max_depth(usize::MAX).max_bytes(usize::MAX).from_str(&self.text)
    }

    /// The same value, no longer borrowed from the input.
    #[must_use]
    pub fn into_owned(self) -> RawValue<'static> {
        RawValue { text: self.text.into_owned().into() }
    }
}

impl Serialize for RawValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.parse::<Value>().map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for RawValue<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (text, _) = read_raw::<Reading, D>("MemoDB JSON", deserializer)?;
        Ok(Self { text: text.into() })
    }
}

/// A [`RawValue`] that copies its text, so that it can come from a reader or a stream.
///
/// ```
/// let raw: serde_memodbjson::OwnedRawValue = serde_memodbjson::from_slice(br#" {"map": {"b": {"float":"1.50"}}} "#)?;
/// assert_eq!(raw.get(), r#"{"map": {"b": {"float":"1.50"}}}"#);
/// # Ok::<(), serde_memodbjson::Error>(())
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
