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

/// How many keys of a map are checked for duplicates with `DuplicateCheck::filter`, a set of 256 bits in which each key
/// sets one bit. A key whose bit is already set must be compared with every earlier key. With 64 keys, at most a
/// quarter of the bits are set, so those comparisons stay infrequent and short.
const MAX_FILTERED_KEYS: usize = 64;

/// A lookup in the hash table `KeyTable` tries at most this many slots, and then falls back to a B-tree. This bounds
/// the work if an attacker chooses keys that collide. Random keys almost never reach the limit, because the table is at
/// most half full.
const MAX_PROBES: usize = 32;

/// Marks an unused slot in the hash table `KeyTable`. Other slots hold the index of a map key, which is never this
/// large.
const EMPTY_SLOT: usize = usize::MAX;

/// A stack of the keys read so far in all maps that are still open. The keys of the innermost map are on top.
///
/// The first keys are stored inline, because a heap allocation costs 31% more instructions in the "small message"
/// benchmark. `SmallVec` is not used because its `push` is not inlined, which costs 4% more instructions on the
/// benchmark files `twitter` and `citm_catalog`.
#[derive(Default)]
pub(super) struct KeyStack {
    len: usize,
    /// The storage for the first keys. Twelve are enough for a small nested message, and cheap to initialize.
    inline_slots: [KeySpan; 12],
    /// Holds all keys once they no longer fit in `inline_slots`. This vector never shrinks, so only its first
    /// `self.len` elements are in use.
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
    /// The index of this map's first key in the `KeyStack`, which holds the keys of all open maps.
    first_key: usize,
    /// The length of `Lexer::key_buffer` when this map was opened. Closing the map truncates the buffer to this length,
    /// which frees the unescaped copies of this map's keys.
    key_buffer_len: usize,
    /// A set of 256 bits, in which each key of the map sets the bit chosen by its 8-bit hash. A key whose bit is still
    /// clear cannot be a duplicate. Without this filter, the "one field of each tweet" benchmark takes 1.5 times as
    /// long.
    filter: [u64; 4],
    /// The length of the `KeyStack` at which this map counts as large. From then on, duplicates are detected by the
    /// order of the keys or by `table`, and no longer by the bits in `filter`.
    filter_limit: usize,
    /// The keys of this map are known to be in ascending order up to and including this index.
    last_sorted_key: usize,
    /// A hash set of this map's keys. It is created only if the map has many keys and they are not sorted.
    table: Option<Box<KeyTable>>,
    /// If true, only the first `MAX_FILTERED_KEYS` keys of the map are checked for duplicates. This is for callers that
    /// check the whole map in a separate pass.
    pub(super) is_preview: bool,
}

impl DuplicateCheck {
    /// Creates the state for detecting duplicate keys in a map that has just been opened.
    #[inline]
    pub(super) fn new(stack: &KeyStack, lexer: &Lexer<'_>) -> Self {
        Self {
            first_key: stack.len,
            key_buffer_len: lexer.key_buffer_len(),
            filter: [0; 4],
            // A limit of 0 sends every key to the slow path. Canonical mode needs that, because it requires sorted
            // keys, and only the slow path checks their order.
            filter_limit: if lexer.is_canonical() { 0 } else { stack.len + MAX_FILTERED_KEYS },
            last_sorted_key: 0,
            table: None,
            is_preview: false,
        }
    }

    /// Frees the keys of a map that has been closed: pops them from `stack`, and removes any unescaped copies of them
    /// from the lexer's `key_buffer`.
    #[inline]
    pub(super) fn release_keys(&self, stack: &mut KeyStack, lexer: &mut Lexer<'_>) {
        stack.len = self.first_key;
        if lexer.key_buffer_len() != self.key_buffer_len {
            lexer.truncate_key_buffer(self.key_buffer_len);
        }
    }

    /// Tries to record `key` without comparing it with other keys. `fingerprint` is an 8-bit hash of the key, so the
    /// key is new if no earlier key of the map had the same one. If this returns `false`, the key has not been
    /// recorded, and the caller must pass it to `insert_slow_path`.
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
        // `try_push` returns `false` if `stack` is full, and the slow path then grows it. That keeps function calls out
        // of this fast path.
        stack.try_push(key)
    }

    /// Records `key` as the next key of the map. Rejects the document, with an error at `offset`, if the key is a
    /// duplicate. In canonical mode, where keys must be sorted in the order `O`, it also rejects a key that is out of
    /// order.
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

        // Keys in strictly ascending order cannot contain a duplicate. Check the order from `last_sorted_key` on, which
        // covers all keys the first time, and only the last two keys after that.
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

        // Canonical mode requires sorted keys. A key in the right order has already returned above, so in that mode
        // this key is out of order.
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
    // Compute `hash * 9 + byte` for each sample. That is a single instruction, and because 9 is odd, the wrapping
    // multiplication loses no information.
    samples.into_iter().fold(key.len(), |hash, byte| hash.wrapping_mul(9).wrapping_add(byte.into())) as u8
}

/// A hash set of the keys of one map, in which a lookup needs only logarithmic time even if all keys collide.
///
/// A lookup tries at most `MAX_PROBES` slots, and then falls back to a B-tree. This matters without `std`, where the
/// hash has no secret seed and an attacker can choose keys that collide. `hashbrown` is not used because it has no such
/// limit.
#[derive(Default)]
struct KeyTable<H = foldhash::fast::RandomState> {
    hasher: H,
    /// The slots of the hash table, which uses linear probing. A slot holds the index of a key (0 for the first key of
    /// the JSON map), or `EMPTY_SLOT`. The number of slots is a power of two.
    slots: Vec<usize>,
    /// Copies of the keys that found no empty slot within `MAX_PROBES` steps.
    overflow: BTreeSet<Box<[u8]>>,
}

impl<H: BuildHasher> KeyTable<H> {
    /// Inserts the key `key_at(index)`, and returns `false` if it equals an earlier key. `key_at(n)` must return the
    /// bytes of the map's `n`th key, counted from 0.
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

    /// Inserts the key `key_at(index)` by linear probing, starting at the slot that its hash selects. Returns `false`
    /// if an equal key is already present.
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

    /// A hasher that keeps only the bits of `MASK` in each hash. This forces collisions, as an attacker's keys would.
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

    /// Inserts distinct keys into a `KeyTable`, and then inserts each of them again. Checks that exactly the second
    /// round is reported as duplicates, and that the number of key lookups stays linear.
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

        // There are `2 * COUNT` insertions, each with at most `1 + MAX_PROBES` lookups. The factor 3 allows for growing
        // the table, which on average inserts each key at most twice more.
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
