//! A value's own text.

use richjson_core::__private::read::{DeserializeHooks, RawText, Settings};
use serde::Deserialize;

use crate::de::{MemoDbRules, RAW_VALUE};
use crate::{Options, Result};

/// The exact text of a value in a MemoDB JSON document, for checking a signature or putting off a parse.
///
/// Reading checks it like any other value. Writing it, to any format, writes its data as a [`Value`](crate::Value) would, so a
/// document's CID never depends on someone's spacing.
///
/// It borrows from the input, so a field needs `#[serde(borrow)]`; [`OwnedRawValue`] is for readers and streams. The
/// text cannot be had from another format, from a [`Value`](crate::Value), or inside `flatten` and internally tagged or untagged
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
pub struct RawValue<'a>(RawText<'a>);

impl RawValue<'_> {
    /// The text as it stood in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        self.0.get()
    }

    /// Reads the text as a `T`.
    ///
    /// # Errors
    ///
    /// If it does not fit `T`. The error's path and position are within this text.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        self.0.open(|_| MemoDbRules).parse()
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
/// let raw: serde_memodbjson::OwnedRawValue = serde_memodbjson::from_slice(br#" {"map": {"b": {"float":"1.50"}}} "#)?;
/// assert_eq!(raw.get(), r#"{"map": {"b": {"float":"1.50"}}}"#);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnedRawValue(RawValue<'static>);

richjson_core::raw_value_traits!(RAW_VALUE, "MemoDB JSON", |_| MemoDbRules);

impl Options {
    /// How these options read, for the `richjson` command. **Unstable:** this may change in any release.
    #[doc(hidden)]
    pub fn __settings(self) -> Settings<impl DeserializeHooks> {
        self.reading()
    }
}
