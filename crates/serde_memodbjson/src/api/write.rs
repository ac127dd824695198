//! The `to_*` functions.

use alloc::{string::String, vec::Vec};
#[cfg(feature = "std")]
use std::io::Write;

#[cfg(feature = "std")]
use richjson_core::__private::io::write_document;
use richjson_core::__private::write::{compact, indent, into_string, with_compact};
use serde::Serialize;

use crate::{Options, Result};

/// Writes `value` as compact MemoDB JSON.
///
/// ```
/// assert_eq!(serde_memodbjson::to_vec(&(1, f64::NAN))?, br#"[1,{"float":"NaN"}]"#);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// If the format cannot hold the value, if it passes a limit, or if its own `Serialize` fails.
pub fn to_vec<T: ?Sized + Serialize>(value: &T) -> Result<Vec<u8>> {
    Options::new().to_vec(value)
}

/// Writes `value` as compact MemoDB JSON, in a `String`.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct File {
///     content: serde_memodbjson::ByteBuf,
///     size: u32,
/// }
///
/// let file = File { content: b"Hi".to_vec().into(), size: 2 };
/// assert_eq!(serde_memodbjson::to_string(&file)?, r#"{"map":{"size":2,"content":{"base64":"SGk="}}}"#);
/// # Ok::<(), serde_memodbjson::Error>(())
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
/// assert_eq!(serde_memodbjson::to_vec_pretty(&[1, 2])?, b"[\n  1,\n  2\n]");
/// # Ok::<(), serde_memodbjson::Error>(())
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
/// assert_eq!(serde_memodbjson::to_string_pretty(&1.5)?, "{\n  \"float\": \"1.5\"\n}");
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec_pretty`].
pub fn to_string_pretty<T: ?Sized + Serialize>(value: &T) -> Result<String> {
    Options::new().to_string_pretty(value)
}

/// Writes `value` to `writer` as compact MemoDB JSON.
///
/// The whole document is encoded first, so nothing is written if that fails, and `writer` needs no buffer. It is not
/// flushed.
///
/// ```
/// let mut file = Vec::new();
/// serde_memodbjson::to_writer(&mut file, serde_memodbjson::Bytes::new(b"Hi"))?;
/// assert_eq!(file, br#"{"base64":"SGk="}"#);
/// # Ok::<(), serde_memodbjson::Error>(())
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
/// serde_memodbjson::to_writer_pretty(&mut file, &["node"])?;
/// assert_eq!(file, b"[\n  \"node\"\n]");
/// # Ok::<(), serde_memodbjson::Error>(())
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
