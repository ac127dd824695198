//! `JsonForm`, the wrapper that lets a type without links and bytes hold them as plain maps.
//!
//! `de.rs` turns links and bytes into maps while reading, and `ser.rs` turns those maps back while writing.
//! `deferred.rs` and `peek.rs` let `ser.rs` see a map's first member before it starts to write the map. `revision.rs`
//! tells `de.rs` whether the document's base64 has the prefix `m`, as in DAG-JSON before 2021.

mod de;
mod deferred;
mod peek;
mod revision;
mod ser;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::adapter::{de::ReadHooks, ser::WriteHooks};

pub(crate) use revision::{RevisionFlagsGuard, announce_multibase, with_revision_flags};

/// Reads and writes DAG-JSON with a type that has no links or bytes, such as `serde_json::Value`.
///
/// - When reading, the wrapper checks each link and each byte string, and presents it to `T` as the map that encodes
///   it: `{"/":"bafy…"}` or `{"/":{"bytes":"SGk"}}`.
/// - When writing, the wrapper checks each map of exactly that form, and writes it as a canonical link or as bytes.
///
/// Other maps, such as `{"/":true}`, stay maps. Outside this wrapper a map never becomes a link.
///
/// ```
/// use serde_dagjson::JsonForm;
/// use std::collections::BTreeMap;
///
/// let text = r#"[{"/":"bafkqabiaaebagba"}]"#;
/// let JsonForm(maps): JsonForm<Vec<BTreeMap<String, String>>> = serde_dagjson::from_str(text)?;
/// assert_eq!(maps[0]["/"], "bafkqabiaaebagba");
///
/// assert_eq!(serde_dagjson::to_string(&JsonForm(&maps))?, text);
/// assert!(serde_dagjson::to_string(&maps).is_err());
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// For the opposite case, a type with links or bytes in a format without them, use [`Embedded`](crate::Embedded).
///
/// # Other formats
///
/// `to_value`, MemoDB JSON, TJSON and DAG-CBOR receive real links and bytes from the wrapper, and `serde_json` receives
/// the maps. The wrapper reads a newtype struct as JSON does, as just its content, so it does not suit a format such
/// as RON in which newtypes have a syntax of their own.
///
/// # `Cid` and bytes fields
///
/// A `Cid` or bytes field of `T` works as it does without the wrapper, except under `#[serde(flatten)]` or in an
/// internally tagged or untagged enum. There the field would receive a map, so wrap only the fields that need it.
///
/// # Revisions
///
/// Bytes are encoded in the document's [`Revision`](crate::Revision). The wrapper uses the current revision where it
/// cannot see the document's: in `to_value`, in other formats, and when the wrapper itself is under `flatten` or in an
/// internally tagged or untagged enum. In those last places, reading bytes of `Revision::Multibase` and writing them
/// back is an error, so put the wrapper around the whole document. Write a value in the revision that it was read in,
/// because the same text can mean different bytes in the two revisions.
///
/// # Values that are serialized twice
///
/// To find out whether a map encodes a link or bytes, the wrapper starts to serialize the map's first key and the value
/// under `"/"`, and may then serialize them again from the start. Strings, iterators passed to `collect_seq` or
/// `collect_map`, and values from `serde_transcode` are serialized only once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JsonForm<T>(pub T);

impl<T: Serialize> Serialize for JsonForm<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(deferred::WriteMode::Normal.adapt(serializer))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for JsonForm<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(de::JsonFormHooks::default().adapt(deserializer)).map(Self)
    }
}
