//! The public functions that read one whole document from a slice, a string or a reader.
//!
//! Each function calls the method of the same name on the default [`Options`].

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use {richjson_core::__private::io::read_document, serde::de::DeserializeOwned};

use crate::{Link, Options, Result};

/// Deserializes a value of type `T` from the bytes of a DAG-JSON document.
///
/// `T` may borrow from `input`. A `&str` field or key can be read only from a string that contains no escapes. A
/// `Cow<str>` field marked `#[serde(borrow)]` borrows such a string and copies any other.
///
/// # Examples
///
/// This reads a byte string, which DAG-JSON encodes in base64:
///
/// ```
/// let bytes: serde_dagjson::ByteBuf = serde_dagjson::from_slice(br#"{"/":{"bytes":"SGk"}}"#)?;
/// assert_eq!(bytes, b"Hi");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns an error if `input` is not exactly one valid DAG-JSON document, if it exceeds a limit of [`Options`], or if
/// its data does not match `T`. The parts of the document that `T` ignores must be valid too.
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().from_slice(input)
}

/// Deserializes a value of type `T` from the text of a DAG-JSON document.
///
/// `T` may borrow from `input`, as described for [`from_slice`].
///
/// # Examples
///
/// This reads a struct that has a borrowed string and a link:
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Entry<'a> {
///     name: &'a str,
///     link: serde_dagjson::Cid,
/// }
///
/// let entry: Entry = serde_dagjson::from_str(r#"{"name":"notes","link":{"/":"bafkqabiaaebagba"}}"#)?;
/// assert_eq!((entry.name, entry.link.codec()), ("notes", 0x55));
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`from_slice`].
pub fn from_str<'de, T: Deserialize<'de>>(input: &'de str) -> Result<T> {
    Options::new().from_str(input)
}

/// Deserializes a value of type `T` from a reader that contains one DAG-JSON document.
///
/// This function reads `reader` to its end and holds the document's text in memory. It reads in large blocks, so there
/// is no need to wrap `reader` in a `BufReader`. To read several documents, or to read from a connection that stays
/// open, use [`stream`](crate::stream).
///
/// # Examples
///
/// A byte slice stands in for a file here:
///
/// ```
/// let file = br#"{"parent":{"/":"bafkqabiaaebagba"}}"#.as_slice();
/// let commit: serde_dagjson::Value = serde_dagjson::from_reader(file)?;
/// assert!(commit["parent"].is_link());
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`from_slice`], and an error of the kind [`Io`](crate::ErrorKind::Io) if `reader` fails.
#[cfg(feature = "std")]
pub fn from_reader<T: DeserializeOwned, R: Read>(reader: R) -> Result<T> {
    Options::new().from_reader(reader)
}

/// Returns all the links in a DAG-JSON document.
///
/// The links are in the order in which they appear in the text, and a link that appears twice is returned twice. The
/// whole document is checked, but none of its other values are built.
///
/// # Examples
///
/// This finds the only link in a map:
///
/// ```
/// let links = serde_dagjson::links(br#"{"next":{"/":"bafkqabiaaebagba"},"size":5}"#)?;
/// assert_eq!(links, ["bafkqabiaaebagba".parse()?]);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns an error if `input` is not exactly one valid DAG-JSON document, or if it exceeds a limit of [`Options`].
pub fn links(input: &[u8]) -> Result<Vec<Link>> {
    Options::new().links(input)
}

impl Options {
    /// Deserializes a value from bytes like [`from_slice()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`from_slice()`].
    pub fn from_slice<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<T> {
        self.reading().open(input).parse()
    }

    /// Deserializes a value from text like [`from_str()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`from_str()`].
    pub fn from_str<'de, T: Deserialize<'de>>(self, input: &'de str) -> Result<T> {
        self.reading().open_str(input).parse()
    }

    /// Deserializes a value from a reader like [`from_reader()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`from_reader()`].
    #[cfg(feature = "std")]
    pub fn from_reader<T: DeserializeOwned, R: Read>(self, reader: R) -> Result<T> {
        read_document(self.reading(), reader)
    }

    /// Returns a document's links like [`links()`], but with these options.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`links()`].
    pub fn links(self, input: &[u8]) -> Result<Vec<Link>> {
        self.reading().open(input).links()
    }
}
