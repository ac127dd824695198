//! The public [`Options`] type, and its conversion to the settings that `richjson_core` uses for reading and writing.
//!
//! Methods such as `Options::from_slice` are defined in `api/`, each beside the free function of the same name.

use richjson_core::__private::{Limits, read::Settings};

use crate::de::Tag;
use crate::ser::TjsonFormat;

/// Settings for reading and writing TJSON: the depth and size limits, and whether to use [envelopes](Self::envelopes)
/// for values that plain TJSON cannot hold, such as a null.
///
/// Start from [`Options::new`] and change the settings that you need. Then call a method such as
/// [`from_slice`](Self::from_slice) or [`to_vec`](Self::to_vec) in place of the function of the same name.
///
/// # Examples
///
/// This allows two levels of nesting. Each level of array in a type tag counts, even if the array is empty. So an
/// object that holds an `A<A<i>>` (an array of arrays) has three levels:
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
    /// Returns the default options, which functions such as [`from_slice`](crate::from_slice) use.
    #[must_use]
    pub const fn new() -> Self {
        Self { limits: Limits::DEFAULT, has_envelopes: false }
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

    /// Sets whether envelopes are read and written. The default is `false`.
    ///
    /// An envelope is an object with one member that encodes a value which TJSON cannot represent directly: a null, an
    /// element of an array of mixed types, or a top-level value that is not an object. The text is valid TJSON, but its
    /// meaning is a convention of this crate, so both the writer and the reader must set this option.
    ///
    /// # Examples
    ///
    /// This writes a top-level string, which is an error without envelopes:
    ///
    /// ```
    /// let options = serde_tjson::Options::new().envelopes(true);
    /// assert_eq!(options.to_string("Hi")?, r#"{"$:s":"Hi"}"#);
    /// # Ok::<(), serde_tjson::Error>(())
    /// ```
    #[must_use]
    pub const fn envelopes(mut self, has_envelopes: bool) -> Self {
        self.has_envelopes = has_envelopes;
        self
    }

    /// Converts these options to the settings for the deserializer in `richjson_core`.
    #[inline]
    pub(crate) fn reading(self) -> Settings<Tag> {
        Settings { rules: Tag::top_level(self.has_envelopes), limits: self.limits, is_canonical: false }
    }

    /// Returns the TJSON-specific state that the serializer in `richjson_core` needs to write a document with these
    /// options.
    #[inline]
    pub(crate) fn writing(self) -> TjsonFormat {
        TjsonFormat::new(self.has_envelopes)
    }
}
