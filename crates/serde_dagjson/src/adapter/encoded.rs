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

/// Returns `bytes` as base64, with the prefix `m` if `revision` is `Multibase` (DAG-JSON before 2021).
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
    /// Base64 in the version of DAG-JSON that is being written. The older version puts an `m` before the base64.
    Bytes(String),
    /// Plain base64, which never has the prefix `m` of `Revision::Multibase`.
    Base64(String),
}

impl Encoded {
    /// Returns the map `{"/":…}` inside a newtype struct with a reserved name. This project's serializers recognize the
    /// name, and write a real link or real bytes instead of the map.
    fn as_marked_map(&self) -> impl Serialize {
        let marker = match self {
            Self::Link(_) => ENCODED_LINK,
            Self::Bytes(_) => ENCODED_BYTES,
            Self::Base64(_) => ENCODED_BASE64,
        };
        NamedNewtype(marker, SlashMap(self))
    }

    /// Decodes the text to a `Value::Link` or a `Value::Bytes`. The text of bytes must be plain base64.
    pub(crate) fn decode(&self) -> crate::Result<Value> {
        to_value(self.as_marked_map())
    }

    /// Writes a real link or real bytes if the format supports them. Otherwise writes the map `{"/":…}`.
    pub(crate) fn write_marked<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Decode the text here for a binary format such as DAG-CBOR, which would store the map as it is. Do the same if
        // serde is buffering the value for such a format, as for `flatten`. That buffer always claims to be
        // human-readable, so only its error type reveals the format.
        if !serializer.is_human_readable() || (foreign::is_of_ipld::<S::Error>() && foreign::is_buffer::<S>()) {
            return self.decode().map_err(Error::custom)?.serialize(serializer);
        }

        let marked = self.as_marked_map();
        if foreign::is_of_serde_json::<S::Error>() {
            // Both `serde_json` and `serde_ipld_dagjson` have this error type, and the map is the right output for
            // both. Leave out the CID newtype that is added below, since `serde_ipld_dagjson` would reject it.
            return marked.serialize(serializer);
        }

        // Wrap the map in the `cid` crate's newtype, in case the serializer hides a format with links, for example
        // behind `erased_serde`. Such a format expects bytes in that newtype, so it reports an error instead of
        // silently storing a plain map.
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
