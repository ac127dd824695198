//! The `serde::Deserializer`.

use core::fmt;

use richjson_core::__private::read::Document;

use crate::de::Tag;
use crate::{Options, Result};

/// Reads TJSON from memory, for a `DeserializeSeed`, `serde_transcode` and the like.
///
/// Call [`end`](Self::end) after the value, to refuse trailing text. For other options, start from
/// [`Options::deserializer`].
///
/// ```
/// use serde::Deserialize;
///
/// let mut deserializer = serde_tjson::Deserializer::from_str(r#"{"hash:d16":"cafe"}"#);
/// let key = serde_tjson::Value::deserialize(&mut deserializer)?;
/// deserializer.end()?;
/// assert_eq!(key["hash"].as_bytes(), Some(&[0xca, 0xfe][..]));
/// # Ok::<(), serde_tjson::Error>(())
/// ```
pub struct Deserializer<'de>(Document<'de, Tag>);

impl<'de> Deserializer<'de> {
    /// A deserializer over bytes, with the default [`Options`].
    #[must_use]
    pub fn from_slice(input: &'de [u8]) -> Self {
        Options::new().deserializer(input)
    }

    /// A deserializer over text, with the default [`Options`].
    #[must_use]
    #[allow(clippy::should_implement_trait, reason = "`FromStr` cannot borrow")]
    pub fn from_str(input: &'de str) -> Self {
        Self(Options::new().reading().open_str(input))
    }

    /// Checks that the document has been read to its end.
    ///
    /// # Errors
    ///
    /// If anything but whitespace is left, or if reading met invalid text.
    pub fn end(&mut self) -> Result<()> {
        self.0.end()
    }
}

impl Options {
    /// A [`Deserializer`] over `input` with these options.
    #[must_use]
    #[inline]
    pub fn deserializer(self, input: &[u8]) -> Deserializer<'_> {
        Deserializer(self.reading().open(input))
    }
}

impl fmt::Debug for Deserializer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deserializer").finish_non_exhaustive()
    }
}

impl<'de> serde::Deserializer<'de> for &mut Deserializer<'de> {
    richjson_core::forward_to_document!('de);
}
