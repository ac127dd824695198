//! Applies the rule for the reserved key `"/"` to a map that passes through `Embedded` one member at a time.
//!
//! The outer format may sort the keys, so the rule goes by the member that sorts first. Instead of keeping the map,
//! `Embedded` keeps its [`Outline`], and each value reports its own outline to the map around it.
//!
//! | value | outline |
//! |---|---|
//! | `"x"` | `String` |
//! | `{"c":1,"bytes":"x"}` | `StringUnderBytes` |
//! | `{"/":{"c":1,"bytes":"x"}}` | `Reserved` |
//! | `{"/":"x","!":1}` | `KeyBeforeSlash` |

use core::cell::Cell;

use crate::reserved::{BYTES, SLASH};

/// What the rule for `"/"` needs to know about a value. The variants for maps are in the order of their first keys, so
/// the outline of a map is the minimum of the outlines that its members would have alone.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outline {
    /// A map whose first key sorts before `"/"`.
    KeyBeforeSlash,
    /// A map that starts like a link or like bytes.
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
    /// Returns the outline of a map whose only member is `key`, with `self` as the outline of its value.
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

/// Where a value reports its outline, if the map around the value needs to know it.
#[derive(Clone, Copy, Default)]
pub(super) struct OutlineSlot<'a>(pub(super) Option<&'a Cell<Outline>>);

impl OutlineSlot<'_> {
    pub(super) fn report(self, outline: Outline) {
        if let Some(slot) = self.0 {
            slot.set(outline);
        }
    }
}
