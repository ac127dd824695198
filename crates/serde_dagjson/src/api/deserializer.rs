//! The `serde::Deserializer`.

use core::fmt;

use richjson_core::__private::read::Document;

use crate::de::rules::Reading;
use crate::json_form::Watch;
use crate::{Options, Result};

/// Reads DAG-JSON from memory, for a `DeserializeSeed`, `serde_transcode` and the like.
///
/// Call [`end`](Self::end) after the value, to refuse trailing text. For other options, start from
/// [`Options::deserializer`].
///
/// ```
/// use serde::Deserialize;
///
/// let mut deserializer = serde_dagjson::Deserializer::from_str(r#"{"/":"bafkqabiaaebagba"}"#);
/// let link = serde_dagjson::Cid::deserialize(&mut deserializer)?;
/// deserializer.end()?;
/// assert_eq!(link.hash().digest(), [0, 1, 2, 3, 4]);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
pub struct Deserializer<'de>(Document<'de, Reading>, #[allow(dead_code, reason = "it is there to be dropped")] Watch);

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
        Self(Options::new().reading().open_str(input), Watch::default())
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
        Deserializer(self.reading().open(input), Watch::default())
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
