//! The `to_*` functions.

use alloc::{string::String, vec::Vec};
#[cfg(feature = "std")]
use std::io::Write;

#[cfg(feature = "std")]
use richjson_core::__private::io::write_document;
use richjson_core::__private::write::{compact, indent, into_string, with_compact};
use serde::Serialize;

use crate::{Options, Result};

/// Writes `value` as compact TJSON.
///
/// ```
/// let ports = std::collections::BTreeMap::from([("open", [80u16, 443])]);
/// assert_eq!(serde_tjson::to_vec(&ports)?, br#"{"open:A<u>":["80","443"]}"#);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// If the format cannot hold the value, if it passes a limit, or if its own `Serialize` fails.
pub fn to_vec<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Writes `value` as compact TJSON, in a `String`.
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
/// As [`to_vec`].
pub fn to_string<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string(value)
}

/// Writes `value` indented by two spaces, for people. The text is not canonical, and its layout may change between
/// releases.
///
/// ```
/// let flags = std::collections::BTreeMap::from([("on", true)]);
/// assert_eq!(serde_tjson::to_vec_pretty(&flags)?, b"{\n  \"on:b\": true\n}");
/// # Ok::<(), serde_tjson::Error>(())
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
/// let offsets = std::collections::BTreeMap::from([("x", -1)]);
/// assert_eq!(serde_tjson::to_string_pretty(&offsets)?, "{\n  \"x:i\": \"-1\"\n}");
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec_pretty`].
pub fn to_string_pretty<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string_pretty(value)
}

/// Writes `value` to `writer` as compact TJSON.
///
/// The whole document is encoded first, so nothing is written if that fails, and `writer` needs no buffer. It is not
/// flushed.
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
/// As [`to_vec`], or if `writer` fails.
#[cfg(feature = "std")]
pub fn to_writer<W: Write, T: ?Sized + Serialize>(writer: W, value: &T) -> Result<()> {
    Options::new().to_writer(writer, value)
}

/// Writes `value` to `writer` as [`to_vec_pretty`] does, or nothing if it cannot be encoded.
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
