//! The public functions that read one whole document from a slice, a string or a reader.
//!
//! Each function calls the method of the same name on the default [`Options`].

#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use {richjson_core::__private::io::read_document, serde::de::DeserializeOwned};

use crate::{Options, Result};

/// Deserializes a value of type `T` from the bytes of a TJSON document.
///
/// `T` may borrow from `input`. A `&str` field or key can be read only from a string that contains no escapes. A
/// `Cow<str>` field marked `#[serde(borrow)]` borrows such a string and copies any other.
///
/// # Examples
///
/// This reads an object whose member is a set of unsigned integers:
///
/// ```
/// let record: serde_tjson::Value = serde_tjson::from_slice(br#"{"primes:S<u>":["2","3"]}"#)?;
/// assert!(record["primes"].is_set());
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns an error if `input` is not exactly one valid TJSON document, if it exceeds a limit of [`Options`], or if its
/// data does not match `T`. The parts of the document that `T` ignores must be valid too.
pub fn from_slice<'de, T: Deserialize<'de>>(input: &'de [u8]) -> Result<T> {
    Options::new().from_slice(input)
}

/// Deserializes a value of type `T` from the text of a TJSON document.
///
/// `T` may borrow from `input`, as described for [`from_slice`].
///
/// # Examples
///
/// This reads a struct that has a borrowed string and a 64-bit integer:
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
/// Returns the same errors as [`from_slice`].
pub fn from_str<'de, T: Deserialize<'de>>(input: &'de str) -> Result<T> {
    Options::new().from_str(input)
}

/// Deserializes a value of type `T` from a reader that contains one TJSON document.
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
/// let file = br#"{"made:t":"2016-10-02T07:31:51Z"}"#.as_slice();
/// let key: serde_tjson::Value = serde_tjson::from_reader(file)?;
/// assert!(key["made"].is_timestamp());
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// # Errors
///
/// Returns the same errors as [`from_slice`], and an error of the kind [`Io`](crate::ErrorKind::Io) if `reader` fails.
#[cfg(feature = "std")]
pub fn from_reader<T: DeserializeOwned, R: Read>(reader: R) -> Result<T> {
    Options::new().from_reader(reader)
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
}
