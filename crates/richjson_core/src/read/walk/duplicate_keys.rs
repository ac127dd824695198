//! Rejects a map that has the same key twice. `MapCursor` passes every key to the map's [`DuplicateCheck`].
//!
//! The keys of all open maps are on one [`KeyStack`], so a small map needs no allocation. Each new key is compared with
//! the earlier keys of its map by one of three checks:
//!
//! 1. **The filter**, for the first 64 keys. Each key sets one of 256 bits, chosen by its [`fingerprint`]. If that bit
//!    was clear, the key is new. Otherwise it is compared with each earlier key.
//! 2. **The order**, for later keys while the map is sorted, as it is when our serializers wrote it. A key that sorts
//!    after the previous key is new. Canonical mode requires sorted keys, so it uses only this check.
//! 3. **A hash table**, for a map that is both large and unsorted.
//!
//! # Example
//!
//! ```text
//! {"id":1,"name":2,"game":3,"nome":4,"name":5}
//!
//! key    fingerprint   its bit was   result
//! id     211           clear         new
//! name   108           clear         new
//! game   53            clear         new
//! nome   108           set           compared with the three earlier keys: new
//! name   108           set           compared with the earlier keys: a duplicate
//! ```

use alloc::{boxed::Box, collections::BTreeSet, format, vec::Vec};
use core::hash::BuildHasher;

use crate::error::{Error, Quoted, Result};
use crate::order::KeyOrder;
use crate::read::token::{KeySpan, Lexer};

/// The bit filter checks up to this many keys of a map. They set at most a quarter of its 256 bits, so most new keys
/// still find their bit clear. With more keys, the linear search after each false alarm would become frequent and long.
const MAX_FILTERED_KEYS: usize = 64;

/// A lookup in the hash table tries at most this many slots, and then uses the B-tree. The table is at most half full,
/// so random keys almost never need so many. The limit bounds the work for keys that were chosen to collide.
const MAX_PROBES: usize = 32;

/// The value of an empty slot in the hash table. No key has this index.
const EMPTY_SLOT: usize = usize::MAX;

/// The keys that have been read in all open maps, with those of the innermost map last.
///
/// The stack starts in an inline array, because an allocation adds 31% to the instructions of the benchmark's "small
/// message". It is not a `SmallVec`, whose `push` is not inlined and adds 4% on `twitter` and on `citm_catalog`.
#[derive(Default)]
pub(super) struct KeyStack {
    len: usize,
    /// The storage for the first keys. Twelve are enough for a small nested message, and cheap to initialize.
    inline_slots: [KeySpan; 12],
    /// The storage for all keys once `inline_slots` has overflowed. It never shrinks, so only `len` slots are in use.
    heap_slots: Vec<KeySpan>,
}

impl KeyStack {
    /// Pushes `key` if that is possible without growing the storage, and returns whether it did.
    #[inline]
    fn try_push(&mut self, key: KeySpan) -> bool {
        let slots = if self.heap_slots.is_empty() { &mut self.inline_slots[..] } else { &mut self.heap_slots };
        let Some(slot) = slots.get_mut(self.len) else { return false };
        *slot = key;
        self.len += 1;
        true
    }

    /// Pushes `key`, growing the storage if necessary, and returns all keys on the stack.
    #[inline]
    fn push(&mut self, key: KeySpan) -> &[KeySpan] {
        if !self.try_push(key) {
            if self.heap_slots.is_empty() {
                self.heap_slots.reserve(MAX_FILTERED_KEYS);
                self.heap_slots.extend(self.inline_slots);
            }
            self.heap_slots.push(key);
            self.len += 1;
        }
        let slots = if self.heap_slots.is_empty() { &self.inline_slots[..] } else { &self.heap_slots };
        &slots[..self.len]
    }
}

/// The state for detecting duplicate keys in one open map.
pub(super) struct DuplicateCheck {
    /// The index in the shared `KeyStack` at which this map's keys start.
    first_key: usize,
    /// The length that the lexer's buffer of unescaped keys had when this map was opened.
    key_buffer_len: usize,
    /// One bit for each of the 256 key fingerprints, set once a key with that fingerprint has been read. Without this
    /// filter, the benchmark's "one field of each tweet" needs 1.5 times as long.
    filter: [u64; 4],
    /// The filter may accept a key only while the `KeyStack` is shorter than this length.
    filter_limit: usize,
    /// The keys of this map are known to be in ascending order up to and including this index.
    last_sorted_key: usize,
    /// The hash table of this map's keys, once the map has proved to be both large and unsorted.
    table: Option<Box<KeyTable>>,
    /// Whether this map is also checked at another time, so that only its first `MAX_FILTERED_KEYS` keys are checked
    /// now.
    pub(super) is_preview: bool,
}

impl DuplicateCheck {
    /// Starts the check for a map that has just been opened.
    #[inline]
    pub(super) fn new(stack: &KeyStack, lexer: &Lexer<'_>) -> Self {
        Self {
            first_key: stack.len,
            key_buffer_len: lexer.key_buffer_len(),
            filter: [0; 4],
            // Canonical mode must check the order of every key, so there the filter accepts none.
            filter_limit: if lexer.is_canonical() { 0 } else { stack.len + MAX_FILTERED_KEYS },
            last_sorted_key: 0,
            table: None,
            is_preview: false,
        }
    }

    /// Frees the keys of a map that has been closed, both on the shared `stack` and in the lexer's buffer.
    #[inline]
    pub(super) fn release_keys(&self, stack: &mut KeyStack, lexer: &mut Lexer<'_>) {
        stack.len = self.first_key;
        if lexer.key_buffer_len() != self.key_buffer_len {
            lexer.truncate_key_buffer(self.key_buffer_len);
        }
    }

    /// Adds `key` to the map if no earlier key has the same `fingerprint`, which proves that the key is new. If this
    /// returns `false`, the key has not been added, and the caller must pass it to `insert_slow_path`.
    #[inline(always)]
    pub(super) fn insert_fast_path(&mut self, stack: &mut KeyStack, key: KeySpan, fingerprint: u8) -> bool {
        // The filter's 256 bits are stored as four words of 64 bits.
        let word = &mut self.filter[usize::from(fingerprint / 64)];
        let bit = 1 << (fingerprint % 64);
        let was_clear = *word & bit == 0;
        *word |= bit;

        if !was_clear || stack.len >= self.filter_limit {
            return false;
        }
        // Growing the stack is left to the slow path, so that this function contains no call.
        stack.try_push(key)
    }

    /// Adds `key` to the map. Rejects the document, with an error at `offset`, if the map already has that key, or in
    /// canonical mode if the key does not come after the previous key in the order `O`.
    #[inline]
    pub(super) fn insert_slow_path<O: KeyOrder>(
        &mut self,
        stack: &mut KeyStack,
        lexer: &mut Lexer<'_>,
        key: KeySpan,
        offset: usize,
    ) -> Result<()> {
        let is_large = stack.len >= self.filter_limit;
        if is_large && self.is_preview && !lexer.is_canonical() {
            return Ok(());
        }
        let keys = &stack.push(key)[self.first_key..];
        let earlier_keys = &keys[..keys.len() - 1];

        // The first time, this checks the order of all keys so far. After that it compares only the last two keys.
        let is_before = |&a: &KeySpan, &b: &KeySpan| O::compare(lexer.key_bytes(a), lexer.key_bytes(b)).is_lt();
        if is_large && self.table.is_none() && keys[self.last_sorted_key..].is_sorted_by(is_before) {
            self.last_sorted_key = earlier_keys.len();
            return Ok(());
        }

        let is_new = if is_large && !lexer.is_canonical() {
            self.table.get_or_insert_default().insert(earlier_keys.len(), |index| lexer.key_bytes(keys[index]))
        } else {
            earlier_keys.iter().all(|&other| other.len != key.len || lexer.key_bytes(other) != lexer.key_bytes(key))
        };
        if !is_new {
            let error = Error::duplicate_key(&lexer.key_text(key));
            return Err(lexer.reject(offset, error));
        }

        // In canonical mode, a key only gets this far if it is out of order.
        match earlier_keys.last() {
            Some(&previous) if lexer.is_canonical() => Err(unsorted_key_error(lexer, key, previous, offset)),
            _ => Ok(()),
        }
    }
}

#[cold]
fn unsorted_key_error(lexer: &mut Lexer<'_>, key: KeySpan, previous: KeySpan, offset: usize) -> Error {
    let cause =
        format!("the key {} must come before {}", Quoted(&lexer.key_text(key)), Quoted(&lexer.key_text(previous)));
    lexer.not_canonical(offset, cause)
}

/// Hashes a key to eight bits, using only its length and its first, middle and last bytes.
#[inline]
pub(super) fn fingerprint(key: &[u8]) -> u8 {
    if key.is_empty() {
        return 0;
    }
    let samples = [key[0], key[key.len() / 2], key[key.len() - 1]];
    // The factor 9 is odd, so it loses no bits, and multiplying by it and adding is a single instruction.
    samples.into_iter().fold(key.len(), |hash, byte| hash.wrapping_mul(9).wrapping_add(byte.into())) as u8
}

/// A hash set of the keys of one map, in which a lookup needs logarithmic time even if all keys collide.
///
/// Without `std` there is no secret seed for the hash, so an attacker can choose keys that collide. `hashbrown` has no
/// way to limit how many slots a lookup probes. This table probes `MAX_PROBES` slots, and then falls back to a B-tree.
#[derive(Default)]
struct KeyTable<H = foldhash::fast::RandomState> {
    hasher: H,
    /// The table itself, with linear probing. A slot holds the index of a key in its map, or `EMPTY_SLOT`. The number
    /// of slots is a power of two.
    slots: Vec<usize>,
    /// Copies of the keys that found no empty slot within `MAX_PROBES` steps.
    overflow: BTreeSet<Box<[u8]>>,
}

impl<H: BuildHasher> KeyTable<H> {
    /// Adds the key with this `index` in its map, and returns whether it differs from all keys with a lower index.
    /// `key_at` returns the bytes of the key with a given index.
    #[inline(never)]
    fn insert<'a>(&mut self, index: usize, key_at: impl Fn(usize) -> &'a [u8]) -> bool {
        // If the table is new or half full, rebuild it from the earlier keys with at least twice as many slots as keys.
        if 2 * index >= self.slots.len() {
            self.slots.clear();
            self.slots.resize((2 * index + 1).next_power_of_two(), EMPTY_SLOT);
            self.overflow.clear();
            for earlier_index in 0..index {
                self.probe(earlier_index, &key_at);
            }
        }
        self.probe(index, &key_at)
    }

    /// Stores the key with this `index` in the first empty slot from its hash on. Returns `false` if an equal key is
    /// found.
    #[inline]
    fn probe<'a>(&mut self, index: usize, key_at: &impl Fn(usize) -> &'a [u8]) -> bool {
        let key = key_at(index);
        let hash = self.hasher.hash_one(key) as usize;
        // The number of slots is a power of two, so this mask wraps an index around the end of the table.
        let mask = self.slots.len() - 1;
        for step in 0..MAX_PROBES {
            let slot = &mut self.slots[hash.wrapping_add(step) & mask];
            if *slot == EMPTY_SLOT {
                *slot = index;
                return true;
            }
            if key_at(*slot) == key {
                return false;
            }
        }
        self.overflow.insert(key.into())
    }
}

#[cfg(test)]
mod tests {
    use core::cell::Cell;
    use core::hash::{BuildHasherDefault, Hasher};
    use std::hash::DefaultHasher;

    use super::*;

    /// A hasher whose results differ only in the bits of `MASK`, as if an attacker had chosen the keys.
    #[derive(Default)]
    struct MaskedHasher<const MASK: u64>(DefaultHasher);

    impl<const MASK: u64> Hasher for MaskedHasher<MASK> {
        fn write(&mut self, bytes: &[u8]) {
            self.0.write(bytes);
        }

        fn finish(&self) -> u64 {
            self.0.finish() & MASK
        }
    }

    /// Inserts distinct keys and then each of them again. Checks the results, and that the work for each key is
    /// bounded.
    fn check_table<const MASK: u64>() {
        const COUNT: usize = 10_000;
        let keys: Vec<_> = (0..COUNT).map(usize::to_le_bytes).collect();
        let mut table = KeyTable::<BuildHasherDefault<MaskedHasher<MASK>>>::default();
        let lookups = Cell::new(0);

        for index in 0..2 * COUNT {
            let is_new = table.insert(index, |index| {
                lookups.set(lookups.get() + 1);
                &keys[index % COUNT]
            });
            assert_eq!(is_new, index < COUNT);
        }

        // All rebuilds together insert each key at most twice more.
        assert!(lookups.get() <= 3 * (2 * COUNT) * (1 + MAX_PROBES));
    }

    #[test]
    fn the_table_finds_exactly_the_repeated_keys() {
        check_table::<{ u64::MAX }>();
    }

    #[test]
    fn keys_with_one_hash_need_a_bounded_number_of_probes() {
        check_table::<0>();
    }

    #[test]
    fn keys_that_crowd_neighbouring_slots_need_a_bounded_number_of_probes() {
        check_table::<0xff>();
    }

    #[test]
    fn the_example_in_the_module_documentation_is_right() {
        assert_eq!(["id", "name", "game", "nome"].map(|key| fingerprint(key.as_bytes())), [211, 108, 53, 108]);
    }
}
