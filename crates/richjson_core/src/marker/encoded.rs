//! Markers for a link or bytes that arrive as text, from the wrappers `JsonForm` and `Embedded` in `serde_dagjson`.
//!
//! A wrapper cannot tell which format it is writing to, so it writes a value that suits any format: the plain map
//! `{"/":"…"}` or `{"/":{"bytes":"…"}}`, inside a newtype struct with one of the names below. A format that ignores
//! the name writes the map. Our serializers call [`Marker::decode_map`] and write a real link or real bytes.
//!
//! `#[serde(flatten)]` and internally tagged enums drop the newtype and merge the map into another map. There, `"/"` is
//! an ordinary key in our formats too.

use alloc::vec::Vec;

use serde::Serialize;

use super::Marker;
use super::peek::{Peek, Peeked};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::text::{Base, cid};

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
        let peek = Peek { keys: &["/", "bytes"], is_human_readable: true, sink: () };
        let Ok(Peeked::StringInMap(text)) = map.serialize(peek) else {
            return Err(Error::new(ErrorKind::InvalidWrapper, "expected a map that encodes a link or bytes"));
        };

        let mut decoded = Vec::new();
        match self {
            Self::EncodedLink => cid::read(&text, &mut decoded)?,
            Self::EncodedBase64 => Base::decode_base64(&text, &mut decoded)?,
            _ => decode_bytes(&text, &mut decoded)?,
        }
        Ok(decoded)
    }
}
