//! The `serde::Serializer`.

use alloc::vec::Vec;
use core::fmt;

use richjson_core::__private::write::WriteContext;

use crate::Options;
use crate::ser::TjsonFormat;

/// Writes compact TJSON into a buffer of its own.
///
/// Each value serialized is a document. A second one goes on a new line, as in JSON Lines, and one that fails part of
/// the way leaves nothing behind. For other options, start from [`Options::serializer`].
///
/// ```
/// use serde::Serialize;
/// use std::collections::BTreeMap;
///
/// let mut serializer = serde_tjson::Serializer::new();
/// BTreeMap::from([("on", true)]).serialize(&mut serializer)?;
/// BTreeMap::from([("id", 7u32)]).serialize(&mut serializer)?;
/// assert_eq!(serializer.into_vec(), b"{\"on:b\":true}\n{\"id:u\":\"7\"}");
/// # Ok::<(), serde_tjson::Error>(())
/// ```
pub struct Serializer(pub(super) WriteContext<TjsonFormat>);

impl Serializer {
    /// A serializer with the default [`Options`].
    #[must_use]
    pub fn new() -> Self {
        Options::new().serializer()
    }

    /// The text of the documents that were written whole.
    #[must_use]
    pub fn into_vec(mut self) -> Vec<u8> {
        self.0.writer.take_text()
    }
}

impl Options {
    /// A [`Serializer`] with these options.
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
    richjson_core::forward_to_context!('a, TjsonFormat);
}
