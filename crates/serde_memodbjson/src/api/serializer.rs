//! The public [`Serializer`], for code that needs a `serde::Serializer` rather than a function such as `to_vec`.
//!
//! The type only wraps the core crate's writer, and a macro forwards the methods of serde's trait to that writer.

use alloc::vec::Vec;
use core::fmt;

use richjson_core::__private::write::WriteContext;

use crate::Options;
use crate::ser::MemoDbFormat;

/// A `serde::Serializer` that writes compact MemoDB JSON into its own buffer.
///
/// Most programs can call [`to_vec`](crate::to_vec) instead. Use this type with code that needs a serializer, such as
/// `serde_transcode` or `erased-serde`. To change the options, create it with [`Options::serializer`].
///
/// Each value that is serialized becomes one document, and each further document starts on a new line, as in JSON
/// Lines. A value that fails to serialize leaves nothing in the buffer.
///
/// # Examples
///
/// This writes two documents, and then retrieves their text:
///
/// ```
/// use serde::Serialize;
///
/// let mut serializer = serde_memodbjson::Serializer::new();
/// [1].serialize(&mut serializer)?;
/// 1.0.serialize(&mut serializer)?;
/// assert_eq!(serializer.into_vec(), b"[1]\n{\"float\":\"1\"}");
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
pub struct Serializer(pub(super) WriteContext<MemoDbFormat>);

impl Serializer {
    /// Creates a serializer with the default [`Options`].
    #[must_use]
    pub fn new() -> Self {
        Options::new().serializer()
    }

    /// Returns the text of all the documents that were serialized successfully.
    #[must_use]
    pub fn into_vec(mut self) -> Vec<u8> {
        self.0.writer.take_text()
    }
}

impl Options {
    /// Creates a [`Serializer`] with these options.
    #[must_use]
    #[inline]
    pub fn serializer(self) -> Serializer {
        Serializer(WriteContext::new(self.writing(), self.limits))
    }
}

impl Default for Serializer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Serializer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Serializer").finish_non_exhaustive()
    }
}

impl<'a> serde::Serializer for &'a mut Serializer {
    richjson_core::impl_top_level_serializer!('a, MemoDbFormat);
}
