//! The public [`Deserializer`], for code that needs a `serde::Deserializer` rather than a function such as
//! `from_slice`, and its iterator over several documents.
//!
//! Both types only wrap types of the core crate, and a macro forwards the methods of serde's trait.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use richjson_core::__private::{io::SliceDocuments, read::Document};
use serde::Deserialize;

use crate::de::rules::DagJsonRules;
use crate::json_form::RevisionFlagsGuard;
use crate::{Options, Result};

/// A `serde::Deserializer` that reads DAG-JSON from memory.
///
/// Most programs can call [`from_slice`](crate::from_slice) instead. Use this type with code that needs a deserializer,
/// such as a `DeserializeSeed` or `serde_transcode`. To change the options, create it with [`Options::deserializer`].
///
/// # Examples
///
/// This reads a link, and then calls [`end`](Self::end) to check that no other text follows it:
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
pub struct Deserializer<'de>(
    Document<'de, DagJsonRules>,
    #[allow(dead_code, reason = "only its destructor is used")] RevisionFlagsGuard,
);

impl<'de> Deserializer<'de> {
    /// Creates a deserializer that reads the bytes `input` with the default [`Options`].
    #[must_use]
    pub fn from_slice(input: &'de [u8]) -> Self {
        Options::new().deserializer(input)
    }

    /// Creates a deserializer that reads the text `input` with the default [`Options`].
    #[must_use]
    #[allow(clippy::should_implement_trait, reason = "`FromStr` cannot borrow")]
    pub fn from_str(input: &'de str) -> Self {
        Self(Options::new().reading().open_str(input), RevisionFlagsGuard::default())
    }

    /// Checks that the whole input has been read. Call this method after deserializing a value.
    ///
    /// # Errors
    ///
    /// Returns an error if anything other than whitespace is left, or if the deserializer has met invalid text earlier.
    pub fn end(&mut self) -> Result<()> {
        self.0.end()
    }

    /// Turns the deserializer into an iterator over the remaining documents in the input.
    ///
    /// The documents may be separated by whitespace, and may borrow from the input. The limits of [`Options`] apply to
    /// each document separately.
    ///
    /// # Examples
    ///
    /// This reads two maps whose strings borrow from the input. The third map is truncated:
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// let text = r#"{"name":"a"} {"name":"b"} {"name":"c"#;
    /// let mut maps = serde_dagjson::Deserializer::from_str(text).into_iter::<BTreeMap<&str, &str>>();
    /// assert_eq!([maps.next().unwrap()?["name"], maps.next().unwrap()?["name"]], ["a", "b"]);
    /// assert_eq!(maps.next().unwrap().unwrap_err().kind(), serde_dagjson::ErrorKind::Eof);
    /// assert_eq!(maps.byte_offset(), 26);
    /// # Ok::<(), serde_dagjson::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The iterator yields the same errors as [`from_slice`](crate::from_slice), and ends after the first one. A
    /// truncated document is an error of the kind [`Eof`](crate::ErrorKind::Eof).
    #[allow(clippy::should_implement_trait, reason = "`IntoIterator` cannot have a type parameter for its items")]
    pub fn into_iter<T: Deserialize<'de>>(self) -> IntoIter<'de, T> {
        IntoIter(SliceDocuments::new(self.0), PhantomData)
    }
}

impl Options {
    /// Creates a [`Deserializer`] that reads `input` with these options.
    #[must_use]
    #[inline]
    pub fn deserializer(self, input: &[u8]) -> Deserializer<'_> {
        Deserializer(self.reading().open(input), RevisionFlagsGuard::default())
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

/// An iterator over the DAG-JSON documents in a slice. [`Deserializer::into_iter`] creates it.
#[must_use = "an iterator reads nothing until it is advanced"]
pub struct IntoIter<'de, T>(SliceDocuments<'de, DagJsonRules>, PhantomData<fn() -> T>);

impl<T> IntoIter<'_, T> {
    /// Returns how many bytes of the input have been consumed.
    ///
    /// This is the offset of the end of the last document. After an error, it is the offset of the start of the
    /// document that caused the error.
    #[must_use]
    pub fn byte_offset(&self) -> usize {
        self.0.byte_offset()
    }
}

impl<'de, T: Deserialize<'de>> Iterator for IntoIter<'de, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.0.next_document()
    }
}

impl<'de, T: Deserialize<'de>> FusedIterator for IntoIter<'de, T> {}

impl<T> fmt::Debug for IntoIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoIter").finish_non_exhaustive()
    }
}
