//! A value's own text.

use richjson_core::__private::read::{DeserializeHooks, RawText, Settings};
use serde::Deserialize;

use crate::de::{RAW_VALUE, Tag};
use crate::{Options, Result};

/// The exact text of an object in a TJSON document, for checking a signature or putting off a parse.
///
/// Any other value is an error: its tag stands outside it, so its text alone does not say what it is.
///
/// Reading checks it like any other value. Writing it, to any format, writes its data as a [`Value`](crate::Value) would: compact,
/// sorted, and with binary data in base64url.
///
/// It borrows from the input, so a field needs `#[serde(borrow)]`; [`OwnedRawValue`] is for readers and streams. The
/// text cannot be had from another format, from a [`Value`](crate::Value), or inside `flatten` and internally tagged or untagged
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
pub struct RawValue<'a>(RawText<'a>);

impl RawValue<'_> {
    /// The text as it stood in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        self.0.get()
    }

    /// Reads the text as a `T`, with envelopes if its document had them.
    ///
    /// # Errors
    ///
    /// If it does not fit `T`. The error's path and position are within this text.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        self.0.open(rules_of).parse()
    }

    /// The same value, no longer borrowed from the input.
    #[must_use]
    pub fn into_owned(self) -> RawValue<'static> {
        RawValue(self.0.into_owned())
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

richjson_core::raw_value_traits!(RAW_VALUE, "TJSON", rules_of);

fn rules_of(has_envelopes: u8) -> Tag {
    Tag::top(has_envelopes != 0)
}

impl Options {
    /// How these options read, for the `richjson` command. **Unstable:** this may change in any release.
    #[doc(hidden)]
    pub fn __settings(self) -> Settings<impl DeserializeHooks> {
        self.reading()
    }
}
