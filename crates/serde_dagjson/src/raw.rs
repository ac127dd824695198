//! A value's own text.

use richjson_core::__private::read::{DeserializeHooks, RawText, Settings};
use serde::Deserialize;

use crate::de::rules::{DagJsonRules, RAW_VALUE};
use crate::{Options, Result};

/// The exact text of a value in a DAG-JSON document, for checking a signature or putting off a parse.
///
/// Reading checks it like any other value. Writing it, to any format, writes its data as a [`Value`](crate::Value) would, so a
/// document's CID never depends on someone's spacing.
///
/// It borrows from the input, so a field needs `#[serde(borrow)]`; [`OwnedRawValue`] is for readers and streams. The
/// text cannot be had from another format, from a [`Value`](crate::Value), or inside `flatten` and internally tagged or untagged
/// enums.
///
/// ```
/// use serde_dagjson::RawValue;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Signed<'a> {
///     #[serde(borrow)]
///     payload: RawValue<'a>,
/// }
///
/// let signed: Signed = serde_dagjson::from_str(r#"{"payload": {"b": 1.50} ,"n":1}"#)?;
/// assert_eq!(signed.payload.get(), r#"{"b": 1.50}"#);
/// assert_eq!(signed.payload.parse::<serde_dagjson::Value>()?["b"], 1.5);
/// assert_eq!(serde_dagjson::to_string(&signed)?, r#"{"payload":{"b":1.5}}"#);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawValue<'a>(RawText<'a>);

impl RawValue<'_> {
    /// The text as it stood in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        self.0.get()
    }

    /// Reads the text as a `T`, under the revision and the rule for wide integers that its document had.
    ///
    /// # Errors
    ///
    /// If it does not fit `T`. The error's path and position are within this text.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        self.0.open(DagJsonRules::of_dialect).parse()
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
/// let raw: serde_dagjson::OwnedRawValue = serde_dagjson::from_slice(br#" {"b": 1.50} "#)?;
/// assert_eq!(raw.get(), r#"{"b": 1.50}"#);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnedRawValue(RawValue<'static>);

richjson_core::raw_value_traits!(RAW_VALUE, "DAG-JSON", DagJsonRules::of_dialect);

impl Options {
    /// How these options read, for the `richjson` command. **Unstable:** this may change in any release.
    #[doc(hidden)]
    pub fn __settings(self) -> Settings<impl DeserializeHooks> {
        self.reading()
    }
}
