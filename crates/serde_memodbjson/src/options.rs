//! The public [`Options`] type, and its conversion to the settings that `richjson_core` uses for reading and writing.
//!
//! Methods such as `Options::from_slice` are defined in `api/`, each beside the free function of the same name.

use richjson_core::__private::{Limits, read::Settings};

use crate::de::MemoDbRules;
use crate::ser::MemoDbFormat;

/// Settings for reading and writing MemoDB JSON: the depth and size limits, and whether input must be canonical.
///
/// Start from [`Options::new`] and change the settings that you need. Then call a method such as
/// [`from_slice`](Self::from_slice) or [`to_vec`](Self::to_vec) in place of the function of the same name.
///
/// # Examples
///
/// This rejects a list inside a list:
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
    /// Returns the default options, which functions such as [`from_slice`](crate::from_slice) use.
    #[must_use]
    pub const fn new() -> Self {
        Self { limits: Limits::DEFAULT, is_canonical: false }
    }

    /// Sets how deeply lists and maps may be nested, for both reading and writing. The default is 256 levels.
    ///
    /// Deeper nesting is an error of the kind [`DepthLimit`](crate::ErrorKind::DepthLimit). Each level uses stack
    /// space. The default fits a stack of 2 MiB even in a debug build, but a much higher limit needs a larger stack.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.limits.max_depth = levels;
        self
    }

    /// Sets the maximum length of one document in bytes, for both reading and writing. The default is 1 GiB.
    ///
    /// A longer document is an error of the kind [`SizeLimit`](crate::ErrorKind::SizeLimit).
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.limits.max_bytes = bytes;
        self
    }

    /// Sets whether reading accepts only canonical text. The default is `false`.
    ///
    /// Canonical text is exactly what [`to_vec`](crate::to_vec) writes for the same data. This option does not affect
    /// writing, since compact output is always canonical.
    ///
    /// # Examples
    ///
    /// This float is rejected because its canonical text is `1`:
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

    /// Converts these options to the settings for the deserializer in `richjson_core`.
    #[inline]
    pub(crate) fn reading(self) -> Settings<MemoDbRules> {
        Settings { rules: MemoDbRules, limits: self.limits, is_canonical: self.is_canonical }
    }

    /// Returns the value that tells the serializer in `richjson_core` to write MemoDB JSON.
    #[inline]
    pub(crate) fn writing(self) -> MemoDbFormat {
        MemoDbFormat
    }
}
