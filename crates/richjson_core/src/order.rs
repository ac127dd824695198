//! How the keys of a map are ordered.

use core::cmp::Ordering;

/// An order over the unescaped UTF-8 bytes of keys.
pub trait KeyOrder {
    /// Whether length decides before content does.
    const SHORTER_FIRST: bool = false;

    /// Compares two names.
    #[inline(always)]
    fn compare(a: &[u8], b: &[u8]) -> Ordering {
        if Self::SHORTER_FIRST && a.len() != b.len() {
            return a.len().cmp(&b.len());
        }
        // Most names differ at once, which saves the call to `memcmp`.
        match a.first().cmp(&b.first()) {
            Ordering::Equal => a.cmp(b),
            decided => decided,
        }
    }
}

/// Byte by byte, a name before its extensions.
pub struct Bytewise;

impl KeyOrder for Bytewise {}
