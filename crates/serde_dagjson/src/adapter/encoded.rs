//! A link or bytes in text form, and how `JsonForm` and `Embedded` pass that form to a serializer.
//!
//! The text form is the map `{"/":"…"}` or `{"/":{"bytes":"…"}}`. A format without links, such as `serde_json`, should
//! write that map. Our own formats should decode it. [`Encoded::write_marked`] serves both, by putting the map inside a
//! newtype struct with a reserved name, which only our formats look at.

use alloc::string::String;

use richjson_core::__private::kernel::{Buffer, valid_utf8_prefix};
use richjson_core::__private::{ENCODED_BASE64, ENCODED_BYTES, ENCODED_LINK, foreign};
use richjson_core::cid::serde::CID_SERDE_PRIVATE_IDENTIFIER;
use serde::ser::{Error, Serialize, Serializer};

use crate::reserved::{BYTES, SLASH};
use crate::ser::format::write_base64;
use crate::{Revision, Value, to_value};

/// Returns the text that encodes `bytes` in `revision`.
pub(crate) fn to_base64(bytes: &[u8], revision: Revision) -> String {
    let mut base64 = Buffer::default();
    write_base64(bytes, revision, &mut base64);
    valid_utf8_prefix(&base64).into()
}

/// The text of a link or of bytes, which has not been checked yet.
///
/// This type serializes as the value under the key `"/"`: a string for a link, and `{"bytes":"…"}` for bytes.
pub(crate) enum Encoded {
    Link(String),
    /// Bytes in whichever revision of DAG-JSON the serializer writes.
    Bytes(String),
    /// Bytes in plain base64, whatever the serializer's revision.
    Base64(String),
}

impl Encoded {
    /// Returns the whole map, with its key `"/"`, inside the newtype that makes our formats decode the text.
    fn as_marked_map(&self) -> impl Serialize {
        let marker = match self {
            Self::Link(_) => ENCODED_LINK,
            Self::Bytes(_) => ENCODED_BYTES,
            Self::Base64(_) => ENCODED_BASE64,
        };
        NamedNewtype(marker, SlashMap(self))
    }

    /// Decodes the text to a `Value::Link`, or to `Value::Bytes` in the current revision.
    pub(crate) fn decode(&self) -> crate::Result<Value> {
        to_value(self.as_marked_map())
    }

    /// Writes a real link or real bytes if the format has them, and the map otherwise.
    pub(crate) fn write_marked<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // A binary format such as DAG-CBOR does not know our markers, so the text is decoded here. Serde's buffer
        // claims to be human-readable whatever format it serves, but it has that format's error type.
        if !serializer.is_human_readable() || (foreign::is_of_ipld::<S::Error>() && foreign::is_buffer::<S>()) {
            return self.decode().map_err(Error::custom)?.serialize(serializer);
        }

        let marked = self.as_marked_map();
        if foreign::is_of_serde_json::<S::Error>() {
            // `serde_ipld_dagjson` has this error type too. The map is correct there, and the guard below would fail.
            return marked.serialize(serializer);
        }

        // The serializer could still be a buffer for a format with links, for example behind `erased_serde`. Such a
        // format expects bytes inside the `cid` crate's newtype, so it reports an error instead of storing a plain map.
        NamedNewtype(CID_SERDE_PRIVATE_IDENTIFIER, marked).serialize(serializer)
    }
}

impl Serialize for Encoded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Link(text) => serializer.serialize_str(text),
            Self::Bytes(text) | Self::Base64(text) => serializer.collect_map([(BYTES, text)]),
        }
    }
}

/// Serializes as a newtype struct with the given name and content.
pub(crate) struct NamedNewtype<T>(pub(crate) &'static str, pub(crate) T);

impl<T: Serialize> Serialize for NamedNewtype<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.0, &self.1)
    }
}

/// Serializes as a map whose only key is `"/"`.
struct SlashMap<'a>(&'a Encoded);

impl Serialize for SlashMap<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(SLASH, self.0)])
    }
}
