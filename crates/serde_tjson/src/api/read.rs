//! The `from_*` functions.

#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use {richjson_core::__private::io::read_document, serde::de::DeserializeOwned};

use crate::{Options, Result};

/// Reads a TJSON document from bytes.
///
/// `&str` fields and keys, and `#[serde(borrow)]` `Cow` fields, borrow from `input` where it has no escapes.
///
/// ```
/// let record: serde_tjson::Value = serde_tjson::from_slice(br#"{"primes:S<u>":["2","3"]}"#)?;
/// assert!(record["primes"].is_set());
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// If the input is not one valid document, also in parts that `T` ignores, if it passes a limit, or if it does not
/// fit `T`.
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().from_slice(input)
}

/// Reads a TJSON document from text, borrowing as [`from_slice`] does.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct User<'a> {
///     name: &'a str,
///     id: u64,
/// }
///
/// let user: User = serde_tjson::from_str(r#"{"name:s":"root","id:u":"18446744073709551615"}"#)?;
/// assert_eq!((user.name, user.id), ("root", u64::MAX));
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`from_slice`].
pub fn from_str<'de, T: Deserialize<'de>>(input: &'de str) -> Result<T> {
    Options::new().from_str(input)
}

/// Reads all of `reader` as one TJSON document.
///
/// The text is read in large blocks and held in memory, so `reader` needs no buffer. For many documents, or for a
/// connection that stays open, use [`stream`](crate::stream).
///
/// ```
/// let file = br#"{"made:t":"2016-10-02T07:31:51Z"}"#.as_slice();
/// let key: serde_tjson::Value = serde_tjson::from_reader(file)?;
/// assert!(key["made"].is_timestamp());
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`from_slice`], or if `reader` fails.
#[cfg(feature = "std")]
pub fn from_reader<T: DeserializeOwned, R: Read>(reader: R) -> Result<T> {
    Options::new().from_reader(reader)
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
}
