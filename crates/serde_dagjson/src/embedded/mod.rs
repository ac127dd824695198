//! [`Embedded`](crate::Embedded) as a `#[serde(with = "…")]` module, for a field that keeps its own type.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Reply {
//!     #[serde(with = "serde_dagjson::embedded")]
//!     roots: Vec<serde_dagjson::Cid>,
//! }
//! ```

mod copy;
mod de;
mod outline;
mod ser;
pub(crate) mod wrapper;

use richjson_core::__private::foreign;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::adapter::{de::ReadHooks, ser::WriteHooks};

/// Returns whether a format with the error type `E` has no links and bytes of its own, and so needs them as maps.
///
/// `is_human_readable` alone cannot decide this. This project's formats are human-readable but have links and bytes.
/// And when serde buffers a value, as for `flatten`, the buffer claims to be human-readable even for DAG-CBOR. In both
/// cases, the error type identifies the real format.
fn needs_maps<E>(is_human_readable: bool) -> bool {
    is_human_readable && !foreign::is_ours::<E>() && !foreign::is_of_ipld::<E>()
}

/// Serializes `value` with its links and bytes as the maps that encode them in DAG-JSON.
///
/// # Errors
///
/// Returns the errors of the serializer and of `T`'s `Serialize`. Also returns an error for what DAG-JSON cannot hold:
/// a float that is not finite, a key that cannot be text, or a plain map that would read back as a link or as bytes.
pub fn serialize<T: ?Sized + Serialize, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    if needs_maps::<S::Error>(serializer.is_human_readable()) {
        outline::OutlineSlot(None).adapt(value).serialize(serializer)
    } else {
        value.serialize(serializer)
    }
}

/// Deserializes a `T` whose links and bytes are stored as the maps that encode them in DAG-JSON.
///
/// # Errors
///
/// Returns the errors of the deserializer and of `T`'s `Deserialize`. Also returns an error for a map that starts like
/// a link or like bytes but is not a valid one.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    if needs_maps::<D::Error>(deserializer.is_human_readable()) {
        T::deserialize(de::EmbeddedHooks::default().adapt(deserializer))
    } else {
        T::deserialize(deserializer)
    }
}
