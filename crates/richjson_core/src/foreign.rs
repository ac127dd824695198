//! Other crates' types that serde gives no way to ask about, known by their names.
//!
//! No crate promises these names. `tests/conformance/api/` and `tests/serde_json_features/` pin each of them.

use core::any::type_name;

/// Whether `T`, whatever its parameters, is one of serde's own called any of `names`.
fn is_serdes<T>(names: &[&str]) -> bool {
    let path = type_name::<T>().split('<').next().unwrap_or_default();
    path.starts_with("serde::") && path.rsplit("::").next().is_some_and(|name| names.contains(&name))
}

/// Whether the serializer or deserializer `T` is the buffer behind `flatten` and tagged or untagged enums.
pub fn is_buffer<T>() -> bool {
    is_serdes::<T>(&["ContentSerializer", "ContentDeserializer", "ContentRefDeserializer"])
}

/// Whether the deserializer `D` offers the members that are left for a `flatten` field.
pub fn is_flattening<D>() -> bool {
    is_serdes::<D>(&["FlatMapDeserializer"])
}

/// Whether `E` is the error of `erased_serde`, which hides all other names.
#[inline]
pub fn is_erased<E>() -> bool {
    type_name::<E>().starts_with("erased_serde::")
}

/// Whether `E` is the error of our own formats and of `Value`.
#[inline]
pub fn is_ours<E>() -> bool {
    type_name::<E>() == type_name::<crate::error::Error>()
}

/// Whether `E` is the error of `serde_json`.
#[inline]
pub fn is_of_serde_json<E>() -> bool {
    type_name::<E>().starts_with("serde_json::")
}

/// Whether `E` is the error of a serializer that has links and bytes, and is not human-readable.
pub fn is_of_ipld<E>() -> bool {
    ["serde_ipld_dagcbor::", "ipld_core::"].iter().any(|name| type_name::<E>().starts_with(name))
}

/// Whether `T` is a value that `serde_transcode` reads as it is written, or could hide one.
pub fn may_be_transcoder<T: ?Sized>() -> bool {
    ["serde_transcode::Transcoder", "dyn erased_serde::"].iter().any(|name| type_name::<T>().contains(name))
}

/// Whether `T` is the transcoded key of the map that stands for a number under `serde_json`'s `arbitrary_precision`.
#[inline]
pub fn is_json_number_key<T: ?Sized>() -> bool {
    type_name::<T>().ends_with("<serde_json::number::NumberFieldDeserializer>")
}
