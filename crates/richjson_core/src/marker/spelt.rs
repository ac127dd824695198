//! Links and bytes that are given as text, by a type that knows only JSON.
//!
//! Inside a newtype with a reserved name, the text stands in variants that are named as the keys of its maps. Our
//! serializers look through those and decode it, each in its own revision. Any other writes them as the maps that they
//! are, and so do ours once `flatten` or a tag has taken the newtype away and made the map a part of another.

use alloc::vec::Vec;

use super::Marker;
use crate::error::Result;
use crate::text::{Base, cid};

/// The name of the newtype around a link's text.
pub const ENCODED_LINK: &str = "$richjson::SpeltLink";
/// The name of the newtype around the text of bytes, in the writer's revision.
pub const ENCODED_BYTES: &str = "$richjson::SpeltBytes";
/// The name of the newtype around plain base64, whatever the revision.
pub const ENCODED_BASE64: &str = "$richjson::SpeltBase64";

impl Marker {
    /// Whether the text under this marker spells a link or bytes.
    #[inline]
    pub(crate) fn is_spelt(self) -> bool {
        matches!(self, Self::SpeltLink | Self::SpeltBytes | Self::SpeltBase64)
    }

    /// Whether a link, or bytes that are given as text, can stand under this marker.
    #[inline]
    pub fn may_be_link_or_spelt(self) -> bool {
        self.is_spelt() || matches!(self, Self::Link | Self::Transcoded)
    }

    /// The CID or the bytes that `text` spells under such a marker.
    pub(crate) fn decode(self, text: &str, bytes: impl FnOnce(&str, &mut Vec<u8>) -> Result<()>) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        match self {
            Self::SpeltLink => cid::read(text, &mut out)?,
            Self::SpeltBase64 => Base::decode_base64(text, &mut out)?,
            _ => bytes(text, &mut out)?,
        }
        Ok(out)
    }
}
