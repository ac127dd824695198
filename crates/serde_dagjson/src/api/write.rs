//! The `to_*` functions.

use alloc::{string::String, vec::Vec};
#[cfg(feature = "std")]
use std::io::Write;

#[cfg(feature = "std")]
use richjson_core::__private::io::write_document;
use richjson_core::__private::write::{compact, indent, into_string, with_compact};
use serde::Serialize;

use crate::{Options, Result};

/// Writes `value` as compact DAG-JSON.
///
/// ```
/// let link: serde_dagjson::Cid = "bafkqabiaaebagba".parse()?;
/// assert_eq!(serde_dagjson::to_vec(&[link])?, br#"[{"/":"bafkqabiaaebagba"}]"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the format cannot hold the value, if it passes a limit, or if its own `Serialize` fails.
pub fn to_vec<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Writes `value` as compact DAG-JSON, in a `String`.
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
/// As [`to_vec`].
pub fn to_string<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string(value)
}

/// Writes `value` indented by two spaces, for people. The text is not canonical, and its layout may change between
/// releases.
///
/// ```
/// assert_eq!(serde_dagjson::to_vec_pretty(&(1, 2.0))?, b"[\n  1,\n  2.0\n]");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec`]. The indentation counts towards `max_bytes`.
pub fn to_vec_pretty<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec_pretty(value)
}

/// Writes `value` as [`to_vec_pretty`] does, in a `String`.
///
/// ```
/// let sizes = std::collections::HashMap::from([("b", 2), ("a", 1)]);
/// assert_eq!(serde_dagjson::to_string_pretty(&sizes)?, "{\n  \"a\": 1,\n  \"b\": 2\n}");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec_pretty`].
pub fn to_string_pretty<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string_pretty(value)
}

/// Writes `value` to `writer` as compact DAG-JSON.
///
/// The whole document is encoded first, so nothing is written if that fails, and `writer` needs no buffer. It is not
/// flushed.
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
/// As [`to_vec`], or if `writer` fails.
#[cfg(feature = "std")]
pub fn to_writer<W: Write, T: ?Sized + Serialize>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Writes `value` to `writer` as [`to_vec_pretty`] does, or nothing if it cannot be encoded.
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
/// As [`to_vec_pretty`], or if `writer` fails.
#[cfg(feature = "std")]
pub fn to_writer_pretty<W: Write, T: ?Sized + Serialize>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer_pretty(writer, value)
}

impl Options {
    /// [`to_vec()`] with these options.
    pub fn to_vec<T: ?Sized + Serialize>(self, value: &T) -> Result<Vec<u8>> {
        compact(self.writing(), self.limits, value)
    }

    /// [`to_string()`] with these options.
    pub fn to_string<T: ?Sized + Serialize>(self, value: &T) -> Result<String> {
        into_string(self.to_vec(value)?)
    }

    /// [`to_vec_pretty()`] with these options.
    pub fn to_vec_pretty<T: ?Sized + Serialize>(self, value: &T) -> Result<Vec<u8>> {
        with_compact(self.writing(), self.limits, value, |text| indent(text, self.limits))
    }

    /// [`to_string_pretty()`] with these options.
    pub fn to_string_pretty<T: ?Sized + Serialize>(self, value: &T) -> Result<String> {
        into_string(self.to_vec_pretty(value)?)
    }

    /// [`to_writer()`] with these options.
    #[cfg(feature = "std")]
    pub fn to_writer<W: Write, T: ?Sized + Serialize>(self, writer: W, value: &T) -> Result<()> {
        with_compact(self.writing(), self.limits, value, |text| write_document(writer, text))
    }

    /// [`to_writer_pretty()`] with these options.
    #[cfg(feature = "std")]
    pub fn to_writer_pretty<W: Write, T: ?Sized + Serialize>(self, writer: W, value: &T) -> Result<()> {
        write_document(writer, &self.to_vec_pretty(value)?)
    }
}
