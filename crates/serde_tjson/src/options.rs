//! What a user can choose.

use richjson_core::__private::{Limits, read::Settings};

use crate::de::Tag;
use crate::ser::TjsonFormat;

/// The limits and envelopes, with this crate's functions as methods.
///
/// The nesting of a tag counts towards the depth, also where its array is empty.
///
/// ```
/// use serde_tjson::{ErrorKind, Options, Value};
///
/// let error = Options::new().max_depth(2).from_str::<Value>(r#"{"grid:A<A<i>>":[]}"#).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::DepthLimit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    pub(crate) limits: Limits,
    has_envelopes: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults, which the functions at the crate's root use.
    #[must_use]
    pub const fn new() -> Self {
        Self { limits: Limits::DEFAULT, has_envelopes: false }
    }

    /// Sets how many levels of lists and maps may be read or written. The default is 256.
    ///
    /// Each level takes stack space. The default fits a thread of 2 MiB even in a debug build; a much higher limit
    /// needs a stack to match.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.limits.max_depth = levels;
        self
    }

    /// Sets how long a document may be, read or written. The default is 1 GiB.
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.limits.max_bytes = bytes;
        self
    }

    /// Sets whether to spell what TJSON lacks in envelopes: a null, a mixed array, and a top level that is no
    /// object. The default is `false`.
    ///
    /// The text is plain TJSON, but its meaning is this crate's convention, so the writer and the reader must both
    /// set this.
    #[must_use]
    pub const fn envelopes(mut self, has_envelopes: bool) -> Self {
        self.has_envelopes = has_envelopes;
        self
    }

    #[inline]
    pub(crate) fn reading(self) -> Settings<Tag> {
        Settings { rules: Tag::top(self.has_envelopes), limits: self.limits, is_canonical: false }
    }

    #[inline]
    pub(crate) fn writing(self) -> TjsonFormat {
        TjsonFormat::new(self.has_envelopes)
    }
}
