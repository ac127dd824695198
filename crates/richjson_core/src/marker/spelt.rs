//! Links and bytes that are given as text, by a type that knows only JSON.
//!
//! Inside a newtype with a reserved name, the text stands in variants that are named as the keys of its maps. Our
//! serializers look through those and decode it, each in its own revision. Any other writes them as the maps that they
//! are, and so do ours once `flatten` or a tag has taken the newtype away and made the map a part of another.

use alloc::vec::Vec;

use super::Marker;
use crate::error::Result;
use crate::text::cid;

/// The name of the newtype around a link's text.
pub const SPELT_LINK: &str = "$richjson::SpeltLink";
/// The name of the newtype around the base64 of bytes.
pub const SPELT_BYTES: &str = "$richjson::SpeltBytes";

impl Marker {
    /// Whether the text under this marker spells a link or bytes.
    #[inline]
    pub(crate) fn is_spelt(self) -> bool {
        matches!(self, Self::SpeltLink | Self::SpeltBytes)
    }

    /// The CID or the bytes that `text` spells under such a marker.
    pub(crate) fn decode(self, text: &str, bytes: impl FnOnce(&str, &mut Vec<u8>) -> Result<()>) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        if self == Self::SpeltLink { cid::read(text, &mut out) } else { bytes(text, &mut out) }.map(|()| out)
    }
}
