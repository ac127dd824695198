//! DAG-JSON inside what another JSON library writes.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Lets a format that knows only JSON, such as `serde_json`, carry links and bytes as the maps that spell them.
///
/// - Writing gives the host `{"/":"bafy…"}` and `{"/":{"bytes":"SGk"}}` for `T`'s links and bytes. It refuses a plain
///   map that would read back as one of those.
/// - Reading checks such maps, and gives `T` links and bytes.
///
/// The host keeps its own order of keys and spelling of numbers, so its text is not for hashing. In this crate's
/// format, the other two and DAG-CBOR the wrapper changes nothing. [`embedded`](crate::embedded) is the same as an
/// attribute, and [`JsonForm`](crate::JsonForm) is the mirror: for a *type* that knows only JSON.
///
/// ```
/// use serde_dagjson::{Cid, Embedded};
///
/// /// What a server hands to `axum::Json` or to a JSON-RPC library.
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Reply {
///     roots: Embedded<Vec<Cid>>,
/// }
/// ```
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
