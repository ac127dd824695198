//! A cache of the sorted order of struct fields, so that a struct with many fields is sorted only once.
//!
//! `sort.rs` consults it when such a struct closes. Field names are `&'static str`, so two names with the same address
//! and length are equal, and a lookup never reads their text. For example, after the first
//! `struct User { name, id, email }` has been sorted, the cache holds:
//!
//! ```text
//! names:          [address and length of "name", of "id", of "email"]
//! sorted_indexes: [2, 1, 0]
//! ```
//!
//! Each later `User` finds that entry and puts its fields 2, 1 and 0 in that order. Only names that proved to be
//! unique are cached, so a hit also skips the check for duplicates. A `User` that skips a field has a different list
//! of names, and gets an entry of its own.
//!
//! The cache saves 39% of the instructions for writing the benchmark file `twitter.json` from derived structs.

use alloc::vec::Vec;

use crate::error::Result;

/// The most structs whose sorted field order is cached. A lookup scans all entries, so more would make every miss
/// slower. A typical document has only a few kinds of struct with many fields.
const CAPACITY: usize = 31;
/// Once the cache is full, only every 32nd miss replaces an entry. A struct with optional fields may never repeat a
/// set of fields, and caching each set would cost more than sorting it.
const MISSES_PER_REPLACEMENT: usize = 32;

/// The address and the length of a `&'static str`, which together identify a field's name. This is an array so that
/// lists of names are compared with one `memcmp`.
pub(super) type FieldNameId = [usize; 2];

/// Maps the field names of a struct, in declared order, to the order in which the fields are written.
#[derive(Default)]
pub(super) struct FieldOrderCache {
    /// The oldest entry comes first.
    entries: Vec<CacheEntry>,
    misses_while_full: usize,
}

struct CacheEntry {
    names: Vec<FieldNameId>,
    /// The indexes into `names`, in the order in which the fields are written.
    sorted_indexes: Vec<usize>,
}

impl FieldOrderCache {
    /// Returns the indexes into `names` in the order that sorts the names. On a cache miss, `sort` is called to compute
    /// them, and the result is cached. A full cache ignores most misses: it returns `None`, and the caller has to sort.
    pub(super) fn get_or_insert_with(
        &mut self,
        names: &[FieldNameId],
        sort: impl FnOnce() -> Result<Vec<usize>>,
    ) -> Result<Option<&[usize]>> {
        let hit = self.entries.iter().position(|entry| entry.names == names);

        if hit.is_none() {
            if self.entries.len() == CAPACITY {
                self.misses_while_full = (self.misses_while_full + 1) % MISSES_PER_REPLACEMENT;
                if self.misses_while_full != 0 {
                    return Ok(None);
                }
                self.entries.remove(0);
            }
            self.entries.push(CacheEntry { names: names.into(), sorted_indexes: sort()? });
        }

        let index = hit.unwrap_or(self.entries.len() - 1);
        Ok(Some(&self.entries[index].sorted_indexes))
    }
}
