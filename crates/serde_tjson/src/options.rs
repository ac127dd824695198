//! What a user can choose.

use richjson_core::__private::{Limits, read::Settings};

use crate::de::Tag;
use crate::ser::Writing;

/// The limits, with this crate's functions as methods.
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
}

impl Options {
    pub(crate) const DEFAULT: Self = Self { limits: Limits::DEFAULT };

    #[inline]
    pub(crate) fn reading(self) -> Settings<Tag> {
        Settings { rules: Tag::TOP, limits: self.limits, is_canonical: false }
    }

    #[inline]
    pub(crate) fn writing(self) -> Writing {
        Writing::default()
    }
}
