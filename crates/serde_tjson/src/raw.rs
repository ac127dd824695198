//! `RawValue` and `OwnedRawValue`, which capture the text of an object in a TJSON document instead of its data.
//!
//! `RawValue`'s `Deserialize` asks for a newtype struct with the reserved name [`RAW_VALUE`]. This crate's deserializer
//! recognizes the name, validates the value, and returns its text. `richjson_core` provides the parts that all formats
//! share: `RawText`, which holds the text, and `raw_value_traits!`, which generates the trait implementations.

use richjson_core::__private::read::{DeserializeHooks, RawText, Settings};
use serde::Deserialize;

use crate::de::{RAW_VALUE, Tag};
use crate::{Options, Result};

/// The exact text of an object in a TJSON document. Use it to check a signature over that text, or to parse the
/// text later.
///
/// Only an object can be captured. The tag of any other value is part of its member's key, so the value's text alone
/// would not say what type it has.
///
/// Deserializing a `RawValue` validates the text like any other value.
///
/// **Serializing a `RawValue` re-encodes the text.** In any format, it writes the data as a [`Value`](crate::Value)
/// would: compact, with sorted members, and with binary data in base64url. A signature over the original text does not
/// match the new text. So a service that forwards signed data must keep the original bytes, from [`get`](Self::get), or
/// the signer must sign the object hash instead (`object_hash`, with the feature `sha2`).
///
/// A `RawValue` borrows from the input, so a field of this type needs `#[serde(borrow)]`. Use [`OwnedRawValue`] with
/// readers and streams. Deserializing fails wherever there is no TJSON text to capture: from another format, from a
/// [`Value`](crate::Value), inside `#[serde(flatten)]`, and inside an internally tagged or untagged enum.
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
    /// Returns the text exactly as it was in the input, without the whitespace around it.
    #[must_use]
    pub fn get(&self) -> &str {
        self.0.get()
    }

    /// Deserializes the text as a `T`, with the same [`Options::envelopes`] setting that the original document was read
    /// with.
    ///
    /// # Errors
    ///
    /// Fails if the data does not match `T`. The error's path and position are relative to this text, not to the
    /// document that it came from.
    pub fn parse<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        self.0.open(top_level_tag).parse()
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
/// let raw: serde_tjson::OwnedRawValue = serde_tjson::from_slice(br#" {"b:f": 1.50} "#)?;
/// assert_eq!(raw.get(), r#"{"b:f": 1.50}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnedRawValue(RawValue<'static>);

richjson_core::raw_value_traits!(RAW_VALUE, "TJSON", top_level_tag);

/// Returns the `Tag` with which a `RawValue`'s text is parsed as a document of its own. `envelopes_flag` was stored
/// with the text, and is 1 if the original document was read with `Options::envelopes`, and 0 otherwise.
fn top_level_tag(envelopes_flag: u8) -> Tag {
    Tag::top_level(envelopes_flag != 0)
}

impl Options {
    /// Returns these options as deserializer settings for `richjson_core`. The `richjson` command-line tool uses them
    /// to convert a document directly to another format. **Unstable:** this may change in any release.
    #[doc(hidden)]
    pub fn __settings(self) -> Settings<impl DeserializeHooks> {
        self.reading()
    }
}
