//! What a user can choose.

use richjson_core::__private::{Limits, read::Settings};

use crate::de::MemoDbRules;
use crate::ser::MemoDbFormat;

/// The limits and canonical mode, with this crate's functions as methods.
///
/// ```
/// use serde_memodbjson::{ErrorKind, Options, Value};
///
/// let error = Options::new().max_depth(1).from_str::<Value>("[[]]").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::DepthLimit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    pub(crate) limits: Limits,
    is_canonical: bool,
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
        Self { limits: Limits::DEFAULT, is_canonical: false }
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

    /// Sets whether to read only the exact bytes that the writer would produce for the same data. The default is
    /// `false`. Compact output is canonical either way.
    ///
    /// ```
    /// use serde_memodbjson::{ErrorKind, Options};
    ///
    /// let error = Options::new().canonical(true).from_str::<f64>(r#"{"float":"1.0"}"#).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::NotCanonical);
    /// ```
    #[must_use]
    pub const fn canonical(mut self, is_canonical: bool) -> Self {
        self.is_canonical = is_canonical;
        self
    }

    #[inline]
    pub(crate) fn reading(self) -> Settings<MemoDbRules> {
        Settings { rules: MemoDbRules, limits: self.limits, is_canonical: self.is_canonical }
    }

    #[inline]
    pub(crate) fn writing(self) -> MemoDbFormat {
        MemoDbFormat
    }
}
