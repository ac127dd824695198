//! `RawValue` and `OwnedRawValue`, which capture the text of a value in a MemoDB JSON document instead of its data.
//!
//! `RawValue`'s `Deserialize` asks for a newtype struct with the reserved name [`RAW_VALUE`]. This crate's deserializer
//! recognizes the name, validates the value, and returns its text. `richjson_core` provides the parts that all formats
//! share: `RawText`, which holds the text, and `raw_value_traits!`, which generates the trait implementations.

use richjson_core::__private::read::{DeserializeHooks, RawText, Settings};
use serde::Deserialize;

use crate::de::{MemoDbRules, RAW_VALUE};
use crate::{Options, Result};

/// The exact text of a value in a MemoDB JSON document. Use it to check a signature over that text, or to parse the
/// text later.
///
/// Deserializing a `RawValue` validates the text like any other value.
///
/// **Serializing a `RawValue` re-encodes the text.** In any format, it writes the data as a [`Value`](crate::Value)
/// would, so that a document's CID never depends on how the input was laid out. A signature over the original text may
/// not match the new text. So a service that forwards signed data must keep the original bytes, from
/// [`get`](Self::get), or the signer must sign a hash of the data instead, such as its CID or TJSON's object hash.
///
/// A `RawValue` borrows from the input, so a field of this type needs `#[serde(borrow)]`. Use [`OwnedRawValue`] with
/// readers and streams. Deserializing fails wherever there is no MemoDB JSON text to capture: from another format, from
/// a [`Value`](crate::Value), inside `#[serde(flatten)]`, and inside an internally tagged or untagged enum.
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
    /// Returns the text exactly as it was in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        self.0.get()
    }

    /// Deserializes the text as a `T`.
    ///
    /// # Errors
    ///
    /// Fails if the data does not match `T`. The error's path and position are relative to this text, not to the
    /// document that it came from.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        self.0.open(|_| MemoDbRules).parse()
    }

    /// Returns a `RawValue` that owns its text, copying the text if it is still borrowed from the input.
    #[must_use]
    pub fn into_owned(self) -> RawValue<'static> {
        RawValue(self.0.into_owned())
    }
}

/// A [`RawValue`] that owns a copy of its text, so that it can be deserialized from a reader or a stream.
///
/// It dereferences to `RawValue`, and so has the same methods.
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
    /// Returns these options as deserializer settings for `richjson_core`. The `richjson` command-line tool uses them
    /// to convert a document directly to another format. **Unstable:** this may change in any release.
    #[doc(hidden)]
    pub fn __settings(self) -> Settings<impl DeserializeHooks> {
        self.reading()
    }
}
