//! What a user can choose.

use richjson_core::__private::{Limits, read::Settings};

use crate::de::Tag;
use crate::ser::Writing;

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

impl Options {
    pub(crate) const DEFAULT: Self = Self { limits: Limits::DEFAULT, has_envelopes: false };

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
        Settings { rules: Tag::TOP, limits: self.limits, is_canonical: false }
    }

    #[inline]
    pub(crate) fn writing(self) -> Writing {
        Writing::default()
    }
}
