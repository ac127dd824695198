//! Detects a map that looks like a link or like bytes, while it passes through `Embedded` one member at a time.
//!
//! Such a map starts with `{"/":"…"` or `{"/":{"bytes":"…"`. The format may sort the keys, so the member that counts is
//! the one that sorts first. Instead of storing the map, `Embedded` keeps a small summary of it, an [`Outline`]. Each
//! value reports its own summary to the enclosing map.
//!
//! | value | outline |
//! |---|---|
//! | `"x"` | `String` |
//! | `{"c":1,"bytes":"x"}` | `StringUnderBytes` |
//! | `{"/":{"c":1,"bytes":"x"}}` | `Reserved` |
//! | `{"/":"x","!":1}` | `KeyBeforeSlash` |

use core::cell::Cell;

use crate::reserved::{BYTES, SLASH};

/// A summary of a value, with just enough detail to detect a map that starts like a link, `{"/":"…"`, or like bytes,
/// `{"/":{"bytes":"…"`, once its keys are sorted.
///
/// The variants for maps are declared in the order of their first keys. So to summarize a map, summarize each member as
/// a map of its own, and take the `min`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outline {
    /// A map whose first key sorts before `"/"`.
    KeyBeforeSlash,
    /// A map that starts like a link, `{"/":"…"`, or like bytes, `{"/":{"bytes":"…"`.
    Reserved,
    /// Any other map whose first key sorts before `"bytes"`.
    KeyBeforeBytes,
    /// A map that starts with `{"bytes":"…"`.
    StringUnderBytes,
    String,
    /// Any other value, including an empty map.
    #[default]
    Other,
}

impl Outline {
    /// Given that `self` describes a value `v`, returns the variant that describes the map `{key: v}`.
    #[inline]
    pub(super) fn under(self, key: &str) -> Self {
        match (key, self) {
            (SLASH, Self::String | Self::StringUnderBytes) => Self::Reserved,
            (BYTES, Self::String) => Self::StringUnderBytes,
            _ if key < SLASH => Self::KeyBeforeSlash,
            _ if key < BYTES => Self::KeyBeforeBytes,
            _ => Self::Other,
        }
    }
}

/// A cell through which a value tells the enclosing map what kind of value it is, such as a string. It is `None` if no
/// map needs to know.
#[derive(Clone, Copy, Default)]
pub(super) struct OutlineSlot<'a>(pub(super) Option<&'a Cell<Outline>>);

impl OutlineSlot<'_> {
    pub(super) fn report(self, outline: Outline) {
        if let Some(slot) = self.0 {
            slot.set(outline);
        }
    }
}
