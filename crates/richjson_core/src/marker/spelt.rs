//! Links and bytes that are given as text, by a type that knows only JSON.
//!
//! The text is displayed inside the variants of an enum with a reserved name. Our serializers decode it, each in its
//! own revision. Any other writes the variants as the maps that they are.

use alloc::vec::Vec;
use core::fmt::Display;

use super::Marker;
use crate::error::Result;
use crate::text::cid;
use crate::write::displayed;

/// The name of the enum around a link's text.
pub const SPELT_LINK: &str = "$richjson::SpeltLink";
/// The name of the enum around the base64 of bytes.
pub const SPELT_BYTES: &str = "$richjson::SpeltBytes";

impl Marker {
    /// The marker that an enum's name stands for, if any.
    #[inline]
    pub(crate) fn of_enum(name: &str) -> Option<Self> {
        match name {
            SPELT_LINK => Some(Self::SpeltLink),
            SPELT_BYTES => Some(Self::SpeltBytes),
            _ => None,
        }
    }

    /// The CID or the bytes that `text` spells under this marker, or `None` if it is only text.
    #[inline]
    pub(crate) fn decode(
        self,
        text: &dyn Display,
        decode_bytes: impl FnOnce(&str, &mut Vec<u8>) -> Result<()>,
    ) -> Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        match self {
            Self::SpeltLink => cid::read(&displayed(text)?, &mut bytes)?,
            Self::SpeltBytes => decode_bytes(&displayed(text)?, &mut bytes)?,
            _ => return Ok(None),
        }
        Ok(Some(bytes))
    }
}
