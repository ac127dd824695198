//! `Embedded`, the wrapper that carries links and bytes through a format that has neither.
//!
//! The type only calls the two functions of the parent module. It has a file of its own because that module is public,
//! and users should find the type at the crate's root only.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Passes a type that contains links or bytes through a format that has neither, such as `serde_json`, YAML or TOML.
///
/// - When writing, the wrapper passes each link to the format as the map `{"/":"bafy…"}`, and each byte string as the
///   map `{"/":{"bytes":"SGk"}}`. It rejects a plain map that would read back as one of those.
/// - When reading, the wrapper checks such maps, and presents them to `T` as links and bytes.
///
/// ```
/// use serde_dagjson::{Cid, Embedded};
///
/// /// A reply that a server hands to `axum::Json` or to a JSON-RPC library.
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Reply {
///     roots: Embedded<Vec<Cid>>,
/// }
/// ```
///
/// The outer format keeps its own order of keys and its own encoding of numbers, so do not hash its output. In
/// DAG-JSON, MemoDB JSON, TJSON and binary formats such as DAG-CBOR, the wrapper changes nothing.
///
/// The module [`embedded`](crate::embedded) does the same as a field attribute. For the opposite case, a type without
/// links and bytes in a format that has them, use [`JsonForm`](crate::JsonForm).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Embedded<T>(pub T);

impl<T: Serialize> Serialize for Embedded<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        super::serialize(&self.0, serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Embedded<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        super::deserialize(deserializer).map(Self)
    }
}
