//! The `serde::Deserializer`.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use richjson_core::__private::{io::SliceDocuments, read::Document};
use serde::Deserialize;

use crate::de::MemoDbRules;
use crate::{Options, Result};

/// Reads MemoDB JSON from memory, for a `DeserializeSeed`, `serde_transcode` and the like.
///
/// Call [`end`](Self::end) after the value, to refuse trailing text. For other options, start from
/// [`Options::deserializer`].
///
/// ```
/// use serde::Deserialize;
///
/// let mut deserializer = serde_memodbjson::Deserializer::from_str(r#"{"base64":"SGk="}"#);
/// let bytes = serde_memodbjson::ByteBuf::deserialize(&mut deserializer)?;
/// deserializer.end()?;
/// assert_eq!(bytes, b"Hi");
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
pub struct Deserializer<'de>(Document<'de, MemoDbRules>);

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

    /// An iterator over the documents that follow one another from here on, which may borrow from the input.
    ///
    /// The limits apply to each document. The iterator ends after the first error, which is of the kind
    /// [`Eof`](crate::ErrorKind::Eof) for a document that is cut short.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// let text = r#"{"map":{"name":"a"}} {"map":{"name":"b"}} {"map":{"name":"c"#;
    /// let mut maps = serde_memodbjson::Deserializer::from_str(text).into_iter::<BTreeMap<&str, &str>>();
    /// assert_eq!([maps.next().unwrap()?["name"], maps.next().unwrap()?["name"]], ["a", "b"]);
    /// assert_eq!(maps.next().unwrap().unwrap_err().kind(), serde_memodbjson::ErrorKind::Eof);
    /// assert_eq!(maps.byte_offset(), 42);
    /// # Ok::<(), serde_memodbjson::Error>(())
    /// ```
    #[allow(clippy::should_implement_trait, reason = "`IntoIterator` cannot take the type of its items")]
    pub fn into_iter<T: Deserialize<'de>>(self) -> IntoIter<'de, T> {
        IntoIter(SliceDocuments::new(self.0), PhantomData)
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

/// An iterator over the documents in memory, made by [`Deserializer::into_iter`].
#[must_use = "an iterator reads nothing until it is advanced"]
pub struct IntoIter<'de, T>(SliceDocuments<'de, MemoDbRules>, PhantomData<fn() -> T>);

impl<T> IntoIter<'_, T> {
    /// How many bytes of the input are done with: up to the end of the last document, or after an error up to the
    /// start of the document at fault.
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
