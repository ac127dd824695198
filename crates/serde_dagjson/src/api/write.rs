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

/// Serializes `value` as compact DAG-JSON, and returns the bytes.
///
/// # Examples
///
/// This writes a list that contains one link:
///
/// ```
/// let link: serde_dagjson::Cid = "bafkqabiaaebagba".parse()?;
/// assert_eq!(serde_dagjson::to_vec(&[link])?, br#"[{"/":"bafkqabiaaebagba"}]"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Returns an error if DAG-JSON cannot represent the value, if the output would exceed a limit of [`Options`], or if
/// the value's `Serialize` implementation fails.
pub fn to_vec<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Serializes `value` as compact DAG-JSON, and returns the text.
///
/// # Examples
///
/// This writes a struct. Its fields are sorted by name, and the float keeps its decimal point:
///
/// ```
/// #[derive(serde::Serialize)]
/// struct File {
///     size: f64,
///     content: serde_dagjson::ByteBuf,
/// }
///
/// let file = File { size: 2.0, content: b"Hi".to_vec().into() };
/// assert_eq!(serde_dagjson::to_string(&file)?, r#"{"content":{"/":{"bytes":"SGk"}},"size":2.0}"#);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec`].
pub fn to_string<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string(value)
}

/// Serializes `value` as indented DAG-JSON, and returns the bytes.
///
/// Each level is indented by two spaces. Indented text is meant for people to read: it is not canonical, and its layout
/// may change between releases.
///
/// # Examples
///
/// Each element gets a line of its own:
///
/// ```
/// assert_eq!(serde_dagjson::to_vec_pretty(&(1, 2.0))?, b"[\n  1,\n  2.0\n]");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec`]. The indentation counts towards [`max_bytes`](Options::max_bytes).
pub fn to_vec_pretty<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec_pretty(value)
}

/// Serializes `value` as indented DAG-JSON, and returns the text.
///
/// The layout is that of [`to_vec_pretty`].
///
/// # Examples
///
/// The keys are sorted, as they are in compact text:
///
/// ```
/// let sizes = std::collections::HashMap::from([("b", 2), ("a", 1)]);
/// assert_eq!(serde_dagjson::to_string_pretty(&sizes)?, "{\n  \"a\": 1,\n  \"b\": 2\n}");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec_pretty`].
pub fn to_string_pretty<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string_pretty(value)
}

/// Serializes `value` as compact DAG-JSON into `writer`.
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
/// serde_dagjson::to_writer(&mut file, serde_dagjson::Bytes::new(b"Hi"))?;
/// assert_eq!(file, br#"{"/":{"bytes":"SGk"}}"#);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`to_vec`], and an error of the kind [`Io`](crate::ErrorKind::Io) if `writer` fails.
#[cfg(feature = "std")]
pub fn to_writer<W: Write, T: ?Sized + Serialize>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Serializes `value` as indented DAG-JSON into `writer`.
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
/// serde_dagjson::to_writer_pretty(&mut file, &[1e21])?;
/// assert_eq!(file, b"[\n  1e+21\n]");
/// # Ok::<(), serde_dagjson::Error>(())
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
