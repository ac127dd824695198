//! What a user can choose.

use richjson_core::__private::{Limits, read::Settings};

use crate::Revision;
use crate::de::rules::DagJsonRules;
use crate::ser::encoding::DagJsonFormat;

/// The revision, the limits and canonical mode, with this crate's functions as methods.
///
/// ```
/// use serde_dagjson::{Bytes, Options, Revision};
///
/// let options = Options::new().revision(Revision::Multibase).max_depth(64);
/// assert_eq!(options.to_string(Bytes::new(b"Hi"))?, r#"{"/":{"bytes":"mSGk"}}"#);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    pub(crate) limits: Limits,
    revision: Revision,
    is_canonical: bool,
    has_wide_integers_as_floats: bool,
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
        Self {
            limits: Limits::DEFAULT,
            revision: Revision::Current,
            is_canonical: false,
            has_wide_integers_as_floats: false,
        }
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

    /// Sets the revision to read and write. The default is [`Revision::Current`].
    #[must_use]
    pub const fn revision(mut self, revision: Revision) -> Self {
        self.revision = revision;
        self
    }

    /// Sets whether to read only the exact bytes that the writer would produce for the same data, so that each
    /// [`Value`](crate::Value) has one CID. The default is `false`. Compact output is canonical either way.
    ///
    /// ```
    /// use serde_dagjson::{ErrorKind, Options, Value};
    ///
    /// let error = Options::new().canonical(true).from_str::<Value>(r#"{"b":1,"a":2}"#).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::NotCanonical);
    /// ```
    #[must_use]
    pub const fn canonical(mut self, is_canonical: bool) -> Self {
        self.is_canonical = is_canonical;
        self
    }

    /// Sets whether an integer past 64 bits is read as the nearest float where no type asks for an integer: under
    /// `flatten`, in a tagged or untagged enum, and in a [`Value`](crate::Value) or a `serde_json::Value`. The default
    /// is `false`. A `u128` or `i128` field gets the integer exactly either way.
    ///
    /// JavaScript writes whole floats below 1e21 as such integers.
    ///
    /// ```
    /// use serde_dagjson::{Options, Value};
    ///
    /// let options = Options::new().wide_integers_as_floats(true);
    /// assert_eq!(options.from_str::<Value>("18446744073709552000")?, Value::Float(18446744073709552000.0));
    /// assert_eq!(options.from_str::<u128>("18446744073709552000")?, 18446744073709552000);
    /// # Ok::<(), serde_dagjson::Error>(())
    /// ```
    #[must_use]
    pub const fn wide_integers_as_floats(mut self, as_floats: bool) -> Self {
        self.has_wide_integers_as_floats = as_floats;
        self
    }

    #[inline]
    pub(crate) fn reading(self) -> Settings<DagJsonRules> {
        let rules = DagJsonRules::new(self.revision, self.has_wide_integers_as_floats);
        Settings { rules, limits: self.limits, is_canonical: self.is_canonical }
    }

    #[inline]
    pub(crate) fn writing(self) -> DagJsonFormat {
        DagJsonFormat(self.revision)
    }
}
