//! DAG-JSON's rule for the reserved key `"/"`, which the reader and the writer apply to JSON text.
//!
//! The rule looks only at the first member of a map, and at the first member of a map inside that:
//!
//! | the map starts with | it is reserved for |
//! |---|---|
//! | `{"/":"…"` | a link |
//! | `{"/":{"bytes":"…"` | bytes |
//! | anything else, such as `{"/":true` or `{"!":1,"/":"…"` | nothing: it is a plain map |
//!
//! A reserved map is valid only if it has no further member at either level. There is no way to escape the key, so a
//! plain map that starts like a link or like bytes cannot be written. For the reader, "first" means first in the
//! text. For the writer, it means first after sorting. `embedded/outline.rs` applies the writer's rule to a map that
//! has no text to look at.

/// The only key of the map that encodes a link or bytes.
pub(crate) const SLASH: &str = "/";
/// The only key of the inner map in `{"/":{"bytes":"…"}}`.
pub(crate) const BYTES: &str = "bytes";

/// What a map that starts with the key `"/"` is reserved for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reserved {
    /// The map starts with `{"/":"…"`.
    Link,
    /// The map starts with `{"/":{"bytes":"…"`.
    Bytes,
}

/// A view of the start of a value, such as a position in JSON text. It shows enough to tell whether the value starts
/// like a link, `{"/":"…"`, or like bytes, `{"/":{"bytes":"…"`.
pub(crate) trait ValueStart: Copy {
    /// Returns whether the value is a string.
    fn is_string(self) -> bool;

    /// Returns the value of the first member, if this value is a map and its first key is `key`.
    fn first_member(self, key: &str) -> Option<Self>;

    /// Returns `Link` if this value starts with `{"/":"…"`, `Bytes` if it starts with `{"/":{"bytes":"…"`, and `None`
    /// for any other value.
    #[inline]
    fn reserved_for(self) -> Option<Reserved> {
        let under_slash = self.first_member(SLASH)?;
        if under_slash.is_string() {
            return Some(Reserved::Link);
        }
        under_slash.first_member(BYTES)?.is_string().then_some(Reserved::Bytes)
    }
}
