//! The `from_*` functions, and `links`.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use {richjson_core::__private::io::read_document, serde::de::DeserializeOwned};

use crate::{Link, Options, Result};

/// Reads a DAG-JSON document from bytes.
///
/// `&str` fields and keys, and `#[serde(borrow)]` `Cow` fields, borrow from `input` where it has no escapes.
///
/// ```
/// let bytes: serde_dagjson::ByteBuf = serde_dagjson::from_slice(br#"{"/":{"bytes":"SGk"}}"#)?;
/// assert_eq!(bytes, b"Hi");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// If the input is not one valid document, also in parts that `T` ignores, if it passes a limit, or if it does not
/// fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().from_slice(input)
}

/// Reads a DAG-JSON document from text, borrowing as [`from_slice`] does.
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
/// As [`from_slice`].
pub fn from_str<'de, T: Deserialize<'de>>(input: &'de str) -> Result<T> {
    Options::new().from_str(input)
}

/// Reads all of `reader` as one DAG-JSON document.
///
/// The text is read in large blocks and held in memory, so `reader` needs no buffer. For many documents, or for a
/// connection that stays open, use [`stream`](crate::stream).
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
/// As [`from_slice`], or if `reader` fails.
#[cfg(feature = "std")]
pub fn from_reader<T: DeserializeOwned, R: Read>(reader: R) -> Result<T> {
    Options::new().from_reader(reader)
}

/// A document's links, in the order in which they stand and with any repeats, found without building its values.
///
/// ```
/// let links = serde_dagjson::links(br#"{"next":{"/":"bafkqabiaaebagba"},"size":5}"#)?;
/// assert_eq!(links, ["bafkqabiaaebagba".parse()?]);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// If the input is not one valid document, or passes a limit.
pub fn links(input: &[u8]) -> Result<Vec<Link>> {
    Options::new().links(input)
}

impl Options {
    /// [`from_slice()`] with these options.
    pub fn from_slice<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Result<T> {
        self.reading().open(input).parse()
    }

    /// [`from_str()`] with these options.
    pub fn from_str<'de, T: Deserialize<'de>>(self, input: &'de str) -> Result<T> {
        self.reading().open_str(input).parse()
    }

    /// [`from_reader()`] with these options.
    #[cfg(feature = "std")]
    pub fn from_reader<T: DeserializeOwned, R: Read>(self, reader: R) -> Result<T> {
        read_document(self.reading(), reader)
    }

    /// [`links()`] with these options.
    pub fn links(self, input: &[u8]) -> Result<Vec<Link>> {
        self.reading().open(input).links()
    }
}
