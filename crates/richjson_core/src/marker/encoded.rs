//! Markers for a link or bytes that arrive as text, from the wrappers `JsonForm` and `Embedded` in `serde_dagjson`.
//!
//! A wrapper cannot tell which format it is writing to, so it writes a value that suits any format: the plain map
//! `{"/":"…"}` or `{"/":{"bytes":"…"}}`, inside a newtype struct with one of the names below. A format that ignores
//! the name writes the map. Our serializers call [`Marker::decode_map`] and write a real link or real bytes.
//!
//! `#[serde(flatten)]` and internally tagged enums drop the newtype and merge the map into another map. There, `"/"` is
//! an ordinary key in our formats too.

use alloc::vec::Vec;
use core::fmt::{self, Display};

use serde::ser::{self, Serialize};

use super::Marker;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::text::{Base, cid};
use crate::value::{Value, to_value};

/// The name of the newtype around `{"/":"…"}`, where the string is the text of a CID.
pub const ENCODED_LINK: &str = "$richjson::EncodedLink";
/// The name of the newtype around `{"/":{"bytes":"…"}}`, where the string follows the DAG-JSON revision that the
/// serializer writes.
pub const ENCODED_BYTES: &str = "$richjson::EncodedBytes";
/// The name of the newtype around `{"/":{"bytes":"…"}}`, where the string is plain base64 whatever the revision.
pub const ENCODED_BASE64: &str = "$richjson::EncodedBase64";

impl Marker {
    /// Returns whether the marked value is a map that holds a link or bytes as text.
    #[inline]
    pub fn is_encoded(self) -> bool {
        matches!(self, Self::EncodedLink | Self::EncodedBytes | Self::EncodedBase64)
    }

    /// Finds the string inside `map`, the value under an `Encoded…` marker, and decodes it to a binary CID or to bytes.
    ///
    /// `decode_bytes` is called only for [`Marker::EncodedBytes`], since only the format knows its revision.
    pub(crate) fn decode_map<T: ?Sized + Serialize>(
        self,
        map: &T,
        decode_bytes: impl FnOnce(&str, &mut Vec<u8>) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let map = to_value(map)?;
        let under_slash = &map["/"];
        let Value::String(text) = under_slash.get("bytes").unwrap_or(under_slash) else {
            return Err(Error::new(ErrorKind::InvalidWrapper, "expected a map that encodes a link or bytes"));
        };

        let mut decoded = Vec::new();
        match self {
            Self::EncodedLink => cid::read(text, &mut decoded)?,
            Self::EncodedBase64 => Base::decode_base64(text, &mut decoded)?,
            _ => decode_bytes(text, &mut decoded)?,
        }
        Ok(decoded)
    }
}

/// The error type that the values inside an `Embedded` see, around the error `E` of the outer format.
///
/// `Embedded` leaves links and bytes alone if its serializer's error type is defined in this crate, as that of our
/// formats is. This type is defined here too, so that an `Embedded` inside another one leaves them to the outer one.
#[derive(Debug)]
pub struct OuterError<E>(pub E);

impl<E> From<E> for OuterError<E> {
    fn from(error: E) -> Self {
        Self(error)
    }
}

impl<E: Display> Display for OuterError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<E: ser::Error> ser::StdError for OuterError<E> {}

impl<E: ser::Error> ser::Error for OuterError<E> {
    fn custom<T: Display>(message: T) -> Self {
        Self(E::custom(message))
    }
}
