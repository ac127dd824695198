//! Links and bytes as plain maps, for types that know only JSON.

mod header;
mod peek;
mod pending;
mod read;
mod revision;
mod write;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) use revision::{Watch, announce_multibase, watched};

/// Lets a type that knows only JSON, such as `serde_json::Value`, hold links and bytes as the maps that spell them.
///
/// - Reading checks links and bytes, and shows them to `T` as `{"/":"bafy…"}` and `{"/":{"bytes":"SGk"}}`.
/// - Writing takes exactly such maps for links and bytes, checks them, and writes them canonically.
///
/// Other maps, such as `{"/":true}`, stay maps, and outside this wrapper a map never becomes a link. To `serde_json`
/// the maps stay maps; `to_value`, the other two formats and DAG-CBOR get links and bytes.
/// [`Embedded`](crate::Embedded) is the mirror: for a *format* that knows only JSON.
///
/// A `Cid` or bytes field of `T` works as ever, but not under `flatten` or in an internally tagged or untagged enum,
/// where it is shown a map. There, wrap only the fields that know JSON alone.
///
/// Bytes are spelt as in the document's [`Revision`](crate::Revision), and as in the current one where there is none
/// to be seen: in `to_value`, in other formats, and when the wrapper itself stands under `flatten` or in such an enum.
/// So with `Revision::Multibase`, put the wrapper around the whole document: in those places, reading or writing bytes
/// is an error. And write it only with that revision, since one revision's spelling can be other bytes in the other.
///
/// To see whether a map spells something, the wrapper starts to serialize its first key and what is under `"/"`. Unless
/// that is a string, an iterator given to `collect_seq` or `collect_map`, or transcoded, it is then serialized anew.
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JsonForm<T>(pub T);

impl<T: Serialize> Serialize for JsonForm<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(write::Taking(serializer))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for JsonForm<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(read::Showing(deserializer)).map(Self)
    }
}
