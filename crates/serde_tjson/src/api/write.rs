//! The public functions that write one document to a vector, a string or a writer.
//!
//! Each function calls the method of the same name on the default [`Options`]. Pretty text is made by indenting the
//! compact text.

use alloc::{string::String, vec::Vec};
#[cfg(feature = "std")]
use std::io::Write;

#[cfg(feature = "std")]
use richjson_core::__private::io::write_document;
use richjson_core::__private::write::{indent, into_string, to_compact_vec, with_compact_text};
use serde::Serialize;

use crate::{Options, Result};

/// Serializes `value` as compact TJSON, and returns the bytes.
///
/// # Examples
///
/// This writes a map whose value is an array of unsigned integers:
///
/// ```
/// let ports = std::collections::BTreeMap::from([("open", [80u16, 443])]);
/// assert_eq!(serde_tjson::to_vec(&ports)?, br#"{"open:A<u>":["80","443"]}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns an error if TJSON cannot represent the value, if the output would exceed a limit of [`Options`], or if the
/// value's `Serialize` implementation fails.
pub fn to_vec<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Serializes `value` as compact TJSON, and returns the text.
///
/// # Examples
///
/// This writes a struct. Each field's name gets a tag that states the field's type:
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Key {
///     made: serde_tjson::Timestamp,
///     hash: serde_tjson::Base16<[u8; 2]>,
/// }
///
/// let key = Key { made: "2016-10-02T07:31:51Z".parse()?, hash: [0xca, 0xfe].into() };
/// assert_eq!(serde_tjson::to_string(&key)?, r#"{"made:t":"2016-10-02T07:31:51Z","hash:d16":"cafe"}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec`].
pub fn to_string<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string(value)
}

/// Serializes `value` as indented TJSON, and returns the bytes.
///
/// Each level is indented by two spaces. Indented text is meant for people to read: it is not canonical, and its layout
/// may change between releases.
///
/// # Examples
///
/// Each member gets a line of its own:
///
/// ```
/// let flags = std::collections::BTreeMap::from([("on", true)]);
/// assert_eq!(serde_tjson::to_vec_pretty(&flags)?, b"{\n  \"on:b\": true\n}");
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec`]. The indentation counts towards [`max_bytes`](Options::max_bytes).
pub fn to_vec_pretty<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec_pretty(value)
}

/// Serializes `value` as indented TJSON, and returns the text.
///
/// The layout is that of [`to_vec_pretty`].
///
/// # Examples
///
/// This writes a map whose value is a signed integer:
///
/// ```
/// let offsets = std::collections::BTreeMap::from([("x", -1)]);
/// assert_eq!(serde_tjson::to_string_pretty(&offsets)?, "{\n  \"x:i\": \"-1\"\n}");
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec_pretty`].
pub fn to_string_pretty<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string_pretty(value)
}

/// Serializes `value` as compact TJSON into `writer`.
///
/// The whole document is encoded in memory first. So nothing is written if the value cannot be encoded, and there is no
/// need to wrap `writer` in a `BufWriter`. This function does not flush `writer`.
///
/// # Examples
///
/// A vector stands in for a file here:
///
/// ```
/// let mut file = Vec::new();
/// serde_tjson::to_writer(&mut file, &std::collections::BTreeMap::from([("id", 7u32)]))?;
/// assert_eq!(file, br#"{"id:u":"7"}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec`], and an error of the kind [`Io`](crate::ErrorKind::Io) if `writer` fails.
#[cfg(feature = "std")]
pub fn to_writer<W: Write, T: ?Sized + Serialize>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Serializes `value` as indented TJSON into `writer`.
///
/// The layout is that of [`to_vec_pretty`]. Nothing is written if the value cannot be encoded. This function does not
/// flush `writer`.
///
/// # Examples
///
/// A vector stands in for a file here:
///
/// ```
/// let mut file = Vec::new();
/// serde_tjson::to_writer_pretty(&mut file, &std::collections::BTreeMap::from([("ratio", 0.5)]))?;
/// assert_eq!(file, b"{\n  \"ratio:f\": 0.5\n}");
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec_pretty`], and an error of the kind [`Io`](crate::ErrorKind::Io) if `writer`
/// fails.
#[cfg(feature = "std")]
pub fn to_writer_pretty<W: Write, T: ?Sized + Serialize>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer_pretty(writer, value)
}

impl Options {
    /// Serializes `value` to bytes like [`to_vec()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`to_vec()`].
    pub fn to_vec<T: ?Sized + Serialize>(self, value: &T) -> Result<Vec<u8>> {
        to_compact_vec(self.writing(), self.limits, value)
    }

    /// Serializes `value` to text like [`to_string()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`to_string()`].
    pub fn to_string<T: ?Sized + Serialize>(self, value: &T) -> Result<String> {
        into_string(self.to_vec(value)?)
    }

    /// Serializes `value` to indented bytes like [`to_vec_pretty()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`to_vec_pretty()`].
    pub fn to_vec_pretty<T: ?Sized + Serialize>(self, value: &T) -> Result<Vec<u8>> {
        with_compact_text(self.writing(), self.limits, value, |text| indent(text, self.limits))
    }

    /// Serializes `value` to indented text like [`to_string_pretty()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`to_string_pretty()`].
    pub fn to_string_pretty<T: ?Sized + Serialize>(self, value: &T) -> Result<String> {
        into_string(self.to_vec_pretty(value)?)
    }

    /// Serializes `value` into `writer` like [`to_writer()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`to_writer()`].
    #[cfg(feature = "std")]
    pub fn to_writer<W: Write, T: ?Sized + Serialize>(self, writer: W, value: &T) -> Result<()> {
        with_compact_text(self.writing(), self.limits, value, |text| write_document(writer, text))
    }

    /// Serializes `value` into `writer` with indentation like [`to_writer_pretty()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`to_writer_pretty()`].
    #[cfg(feature = "std")]
    pub fn to_writer_pretty<W: Write, T: ?Sized + Serialize>(self, writer: W, value: &T) -> Result<()> {
        write_document(writer, &self.to_vec_pretty(value)?)
    }
}
