//! [`Embedded`](crate::Embedded) for a field that keeps its own type.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Reply {
//!     #[serde(with = "serde_dagjson::embedded")]
//!     roots: Vec<serde_dagjson::Cid>,
//! }
//! ```

mod read;
pub(crate) mod wrapper;
mod write;

use richjson_core::__private::foreign;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Whether a format knows only JSON. Serde's buffer claims to be human-readable, but has the format's error type `E`.
fn knows_only_json<E>(is_human_readable: bool) -> bool {
    is_human_readable && !foreign::is_ours::<E>() && !foreign::is_of_ipld::<E>()
}

/// Writes the field.
///
/// # Errors
///
/// Those of the serializer, and what DAG-JSON cannot hold: a float that is not finite, a key that cannot be text, or
/// a plain map that would read back as a link or as bytes.
pub fn serialize<T: ?Sized + Serialize, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    if knows_only_json::<S::Error>(serializer.is_human_readable()) {
        write::Spelt::new(value).serialize(serializer)
    } else {
        value.serialize(serializer)
    }
}

/// Reads the field.
///
/// # Errors
///
/// Those of `T`'s own `Deserialize`, and a map that starts as a link or as bytes but is no valid one.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    if knows_only_json::<D::Error>(deserializer.is_human_readable()) {
        T::deserialize(read::Reviving(deserializer))
    } else {
        T::deserialize(deserializer)
    }
}
