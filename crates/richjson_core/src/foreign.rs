//! Recognizes types of other crates by `core::any::type_name`, where serde offers no way to ask about them.
//!
//! The callers are `Value`, the serializers, and the wrappers `JsonForm` and `Embedded` in `serde_dagjson`. No crate
//! promises these names. `tests/other_crates/private_names.rs` and `tests/serde_json_features/` fail if one changes,
//! and `docs/architecture.md` says what then happens to users. Prefer a default that is safe for an unknown type to a
//! new check here.

use core::any::type_name;

/// Returns the name of `T` without its module path and generic arguments, such as `Vec` for `alloc::vec::Vec<u8>`.
fn bare_name<T>() -> &'static str {
    let path = type_name::<T>().split('<').next().unwrap_or_default();
    path.rsplit(':').next().unwrap_or_default()
}

/// Returns whether `T` is a serializer, visitor or deserializer of the buffer that serde uses for `flatten` and for
/// tagged or untagged enums. `typetag` and `serde_with` have copies of that buffer with the same names.
pub fn is_buffer<T>() -> bool {
    matches!(
        bare_name::<T>(),
        "ContentSerializer"
            | "ContentVisitor"
            | "TaggedContentVisitor"
            | "ContentDeserializer"
            | "ContentRefDeserializer"
    )
}

/// Returns whether `D` is the deserializer that offers a struct's leftover members to a `#[serde(flatten)]` field.
pub fn is_flattening<D>() -> bool {
    bare_name::<D>() == "FlatMapDeserializer"
}

/// Returns whether `E` is the error type of `erased_serde`, which hides the types of the format behind it.
#[inline]
pub fn is_erased<E>() -> bool {
    type_name::<E>().starts_with("erased_serde::")
}

/// Returns whether `T` is defined in this crate, as `Value` and the error type of our three formats are.
#[inline]
pub fn is_ours<T>() -> bool {
    type_name::<T>().starts_with(concat!(env!("CARGO_CRATE_NAME"), "::"))
}

/// Returns whether `T` is defined in `serde_json`, as its `Error`, `Value` and `Number` are.
#[inline]
pub fn is_of_serde_json<T>() -> bool {
    type_name::<T>().starts_with("serde_json::")
}

/// Returns whether `T` is defined in `serde_ipld_dagcbor` or `ipld_core`, whose formats have links and bytes.
pub fn is_of_ipld<T>() -> bool {
    ["serde_ipld_dagcbor::", "ipld_core::"].iter().any(|name| type_name::<T>().starts_with(name))
}

/// Returns whether `T` is or contains `serde_transcode`'s `Transcoder`, or an `erased_serde` trait object that could
/// hide one. A `Transcoder` reads its input while it is serialized, so it can be serialized only once.
#[inline]
pub fn may_be_transcoder<T: ?Sized>() -> bool {
    // Search with `windows` instead of `str::contains`, so that the compiler can reduce the search to a constant when
    // the type name is short.
    let mentions = |part: &[u8]| type_name::<T>().as_bytes().windows(part.len()).any(|window| window == part);
    mentions(b"serde_transcode::Transcoder") || mentions(b"dyn erased_serde::")
}

/// Returns whether `T` is the type of the key in a map that stands for a `serde_json` number. With its feature
/// `arbitrary_precision`, `serde_json` presents a number as a map with one member, and `serde_transcode` passes that
/// member's key to the serializer as the type named below.
#[inline]
pub fn is_json_number_key<T: ?Sized>() -> bool {
    type_name::<T>().ends_with("<serde_json::number::NumberFieldDeserializer>")
}
