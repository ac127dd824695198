//! The order of a map's keys, which each format chooses.
//!
//! The serializer sorts keys in this order, and the deserializer checks the order if it is set to accept only canonical
//! text. DAG-JSON and TJSON use [`Bytewise`], so `"aa"` comes before `"b"`. MemoDB JSON puts shorter keys first, so
//! `"b"` comes before `"aa"`.

use core::cmp::Ordering;

/// An order of map keys, which is defined on their unescaped UTF-8 bytes.
pub trait KeyOrder {
    /// Whether a shorter key always comes before a longer one. Keys of the same length are ordered by their bytes.
    const SHORTER_FIRST: bool = false;

    /// Compares two unescaped keys.
    #[inline(always)]
    fn compare(a: &[u8], b: &[u8]) -> Ordering {
        if Self::SHORTER_FIRST && a.len() != b.len() {
            return a.len().cmp(&b.len());
        }
        a.cmp(b)
    }
}

/// The lexicographic order of bytes, in which a key comes before any longer key that starts with it.
pub struct Bytewise;

impl KeyOrder for Bytewise {}
