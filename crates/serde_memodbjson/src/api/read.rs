//! The `from_*` functions, and `links`.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use {richjson_core::__private::io::read_document, serde::de::DeserializeOwned};

use crate::{Link, Options, Result};

/// Reads a MemoDB JSON document from bytes.
///
/// `&str` fields and keys, and `#[serde(borrow)]` `Cow` fields, borrow from `input` where it has no escapes.
///
/// ```
/// let limit: f64 = serde_memodbjson::from_slice(br#"{"float":"-Infinity"}"#)?;
/// assert_eq!(limit, f64::NEG_INFINITY);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// If the input is not one valid document, also in parts that `T` ignores, if it passes a limit, or if it does not
/// fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().from_slice(input)
}

/// Reads a MemoDB JSON document from text, borrowing as [`from_slice`] does.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Call<'a> {
///     name: &'a str,
///     input: serde_memodbjson::Cid,
/// }
///
/// let call: Call = serde_memodbjson::from_str(r#"{"map":{"name":"sum","input":{"cid":"uAXEAAfY"}}}"#)?;
/// assert_eq!((call.name, call.input.codec()), ("sum", 0x71));
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`from_slice`].
pub fn from_str<'de, T: Deserialize<'de>>(input: &'de str) -> Result<T> {
    Options::new().from_str(input)
}

/// Reads all of `reader` as one MemoDB JSON document.
///
/// The text is read in large blocks and held in memory, so `reader` needs no buffer. For many documents, or for a
/// connection that stays open, use [`stream`](crate::stream).
///
/// ```
/// let response = br#"{"map":{"result":{"cid":"uAXEAAfY"}}}"#.as_slice();
/// let node: serde_memodbjson::Value = serde_memodbjson::from_reader(response)?;
/// assert!(node["result"].is_link());
/// # Ok::<(), serde_memodbjson::Error>(())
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
/// let links = serde_memodbjson::links(br#"{"map":{"next":{"cid":"uAVUABQABAgME"},"size":5}}"#)?;
/// assert_eq!(links, ["bafkqabiaaebagba".parse()?]);
/// # Ok::<(), serde_memodbjson::Error>(())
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
