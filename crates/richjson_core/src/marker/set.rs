//! [`Set`](crate::Set) for a field that keeps its own type.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Post {
//!     #[serde(with = "richjson_core::set")]
//!     tags: std::collections::BTreeSet<String>,
//! }
//! ```

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{SET, unwrap};

/// Writes the field.
///
/// # Errors
///
/// Those of the serializer. TJSON refuses two equal members.
pub fn serialize<T: ?Sized + Serialize, S: Serializer>(members: &T, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_newtype_struct(SET, members)
}

/// Reads the field.
///
/// # Errors
///
/// Those of the collection's own `Deserialize`.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    unwrap(SET, deserializer)
}
