//! Numbers byte strings, so that equal ones are found in constant expected time.

use alloc::{boxed::Box, collections::BTreeMap, vec, vec::Vec};
use core::hash::{BuildHasher, Hasher};

pub use foldhash::quality::RandomState;

/// A search that passes this many taken slots goes to the tree instead.
const MAX_PROBES: usize = 32;
const FIRST_SLOTS: usize = 32;
/// The top bits of a slot repeat those of the hash, so most strings are ruled out unread.
const FINGERPRINT: u64 = !0 << 40;
const VACANT: u64 = 0;

/// Gives each distinct byte string the next free number.
///
/// Without `std` there is no secret to key a hash with, so the table does not rely on one: strings that collide
/// overflow into a B-tree, and the worst an attacker gets is a logarithmic look-up.
#[derive(Default)]
pub struct Interner<H = foldhash::fast::RandomState> {
    hasher: H,
    /// Each a fingerprint over one more than a string's number.
    slots: Vec<u64>,
    overflow: BTreeMap<Box<[u8]>, usize>,
    strings: Vec<u8>,
    ends: Vec<usize>,
}

impl<H: BuildHasher> Interner<H> {
    /// The number of `string`, and whether it is new.
    pub fn intern(&mut self, string: &[u8]) -> (usize, bool) {
        let fresh = self.ends.len();
        if fresh * 2 >= self.slots.len() {
            self.grow();
        }
        let number = self.find_or_place(string, fresh);
        if number == fresh {
            self.strings.extend_from_slice(string);
            self.ends.push(self.strings.len());
        }
        (number, number == fresh)
    }

    fn find_or_place(&mut self, string: &[u8], fresh: usize) -> usize {
        let hash = hash_of(&self.hasher, string);
        for index in probes(hash, self.slots.len()) {
            let slot = self.slots[index];
            if slot == VACANT {
                self.slots[index] = slot_for(hash, fresh);
                return fresh;
            }
            let number = (slot & !FINGERPRINT) as usize - 1;
            if (slot ^ hash) & FINGERPRINT == 0 && self.string(number) == string {
                return number;
            }
        }
        *self.overflow.entry(string.into()).or_insert(fresh)
    }

    fn string(&self, number: usize) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.strings[start..self.ends[number]]
    }

    fn grow(&mut self) {
        let mut slots = vec![VACANT; (self.slots.len() * 4).max(FIRST_SLOTS)];
        let mut overflow = BTreeMap::new();
        for number in 0..self.ends.len() {
            let string = self.string(number);
            let hash = hash_of(&self.hasher, string);
            if let Some(index) = probes(hash, slots.len()).find(|&index| slots[index] == VACANT) {
                slots[index] = slot_for(hash, number);
            } else {
                overflow.insert(string.into(), number);
            }
        }
        (self.slots, self.overflow) = (slots, overflow);
    }
}

#[inline]
fn hash_of(hasher: &impl BuildHasher, string: &[u8]) -> u64 {
    let mut state = hasher.build_hasher();
    state.write(string);
    state.finish()
}

fn probes(hash: u64, slots: usize) -> impl Iterator<Item = usize> {
    (0..MAX_PROBES).map(move |step| (hash as usize).wrapping_add(step) & (slots - 1))
}

fn slot_for(hash: u64, number: usize) -> u64 {
    hash & FINGERPRINT | (number as u64 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::hash::BuildHasherDefault;

    #[derive(Default)]
    struct AlwaysCollides;

    impl Hasher for AlwaysCollides {
        fn write(&mut self, _: &[u8]) {}
        fn finish(&self) -> u64 {
            7
        }
    }

    fn numbers_each_string_once<H: BuildHasher>(interner: &mut Interner<H>, count: usize) {
        for is_new in [true, false] {
            for number in 0..count {
                assert_eq!(interner.intern(&number.to_le_bytes()), (number, is_new));
            }
        }
    }

    #[test]
    fn equal_strings_share_a_number() {
        numbers_each_string_once(&mut <Interner>::default(), 10_000);
    }

    #[test]
    fn colliding_strings_go_to_the_tree() {
        let mut interner = Interner::<BuildHasherDefault<AlwaysCollides>>::default();
        numbers_each_string_once(&mut interner, 50_000);
        assert_eq!(interner.overflow.len(), 50_000 - MAX_PROBES);
    }
}
