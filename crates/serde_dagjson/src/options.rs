//! The public [`Options`] type, and its conversion to the settings of the core crate's reader and writer.
//!
//! The methods that read and write are defined in `api/`, each beside the free function of the same name.

use richjson_core::__private::{Limits, read::Settings};

use crate::Revision;
use crate::de::rules::DagJsonRules;
use crate::ser::format::DagJsonFormat;

/// Settings for reading and writing DAG-JSON: the limits on depth and size, the revision of the specification, whether
/// only canonical text is accepted, and how integers beyond 64 bits are read.
///
/// Start from [`Options::new`] and change the settings that you need. Then call a method such as
/// [`from_slice`](Self::from_slice) or [`to_vec`](Self::to_vec) in place of the function of the same name.
///
/// # Examples
///
/// This writes bytes in the older revision of the format:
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
    /// Returns the default options, which functions such as [`from_slice`](crate::from_slice) use.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            limits: Limits::DEFAULT,
            revision: Revision::Current,
            is_canonical: false,
            has_wide_integers_as_floats: false,
        }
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

    /// Sets which revision of the specification is read and written. The default is [`Revision::Current`].
    #[must_use]
    pub const fn revision(mut self, revision: Revision) -> Self {
        self.revision = revision;
        self
    }

    /// Sets whether reading accepts only canonical text. The default is `false`.
    ///
    /// Canonical text is exactly what [`to_vec`](crate::to_vec) writes for the same data, so each
    /// [`Value`](crate::Value) has only one accepted encoding and one CID. This option does not affect writing, since
    /// compact output is always canonical.
    ///
    /// # Examples
    ///
    /// This map is rejected because its keys are not sorted:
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

    /// Sets whether an integer that does not fit in 64 bits is read as the nearest float when the Rust type does not
    /// ask for an integer. The default is `false`.
    ///
    /// This helps with documents from JavaScript, which writes whole floats below 1e21 without a decimal point or an
    /// exponent. The option applies in a [`Value`](crate::Value) or a `serde_json::Value`, under `#[serde(flatten)]`,
    /// and in tagged and untagged enums. A `u128` or `i128` field always gets the exact integer.
    ///
    /// # Examples
    ///
    /// The same text is a float in a `Value`, and an exact integer in a `u128`:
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

    /// Converts these options to the `Settings` that `richjson_core`'s deserializer accepts.
    #[inline]
    pub(crate) fn reading(self) -> Settings<DagJsonRules> {
        let rules = DagJsonRules::new(self.revision, self.has_wide_integers_as_floats);
        Settings { rules, limits: self.limits, is_canonical: self.is_canonical }
    }

    /// Converts these options to the `Format` implementation that `richjson_core`'s serializer accepts.
    #[inline]
    pub(crate) fn writing(self) -> DagJsonFormat {
        DagJsonFormat(self.revision)
    }
}
