//! Reserved newtype names with which `serde_dagjson`'s `JsonForm` and `Embedded` pass a link or bytes as text.
//!
//! Those two types cannot tell which format they are writing to, so they write a value that suits any format: the plain
//! map `{"/":"…"}` or `{"/":{"bytes":"…"}}`, inside a newtype struct with one of the names below. A format that ignores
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
/// The name of the newtype around `{"/":{"bytes":"…"}}`, where the string is base64 as the target serializer would
/// write it. It has the prefix `m` if that serializer follows the DAG-JSON specification from before 2021.
pub const ENCODED_BYTES: &str = "$richjson::EncodedBytes";
/// The name of the newtype around `{"/":{"bytes":"…"}}`, where the string is always plain base64 with no prefix.
pub const ENCODED_BASE64: &str = "$richjson::EncodedBase64";

impl Marker {
    /// Returns whether `self` stands for a newtype around `{"/":"…"}` (a link) or `{"/":{"bytes":"…"}}` (bytes).
    #[inline]
    pub fn is_encoded(self) -> bool {
        matches!(self, Self::EncodedLink | Self::EncodedBytes | Self::EncodedBase64)
    }

    /// Returns the binary CID that the map `{"/":"…"}` encodes, or the bytes that the map `{"/":{"bytes":"…"}}`
    /// encodes.
    ///
    /// For [`Marker::EncodedBytes`], `decode_bytes` does the decoding, because the two versions of DAG-JSON encode
    /// bytes differently, and only the caller knows which version is in use.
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

/// Wraps a format's error `E`. It is the error type of the serializer that `serde_dagjson::Embedded` gives its content.
///
/// It exists so that nested `Embedded`s convert links and bytes only once. `Embedded` converts nothing if its
/// serializer's error type is defined in this crate, so the inner one sees this type and leaves the work to the outer.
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
