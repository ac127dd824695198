//! Sorts a map's entries by keys that stand in the output.
//!
//! Each entry becomes one `u64`, its key's rank above its index, so most of the work is a sort of plain integers.

use core::{iter, mem};

use super::Writer;
use super::entries::KEY_OPEN;
use super::written_key::WrittenKey;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::order::KeyOrder;

/// Scratch space for more entries than this is freed as early as it can be.
const MANY: usize = 4096;
/// Keys that tie are ranked again past what they share, up to this many times in all, and then compared whole.
const ROUNDS: usize = 6;

/// Sorts the entries from number `first` on, of the map at `start`.
#[inline(never)]
pub(super) fn sort_entries<O: KeyOrder>(writer: &mut Writer, start: usize, first: usize) -> Result<()> {
    let Ok(len) = u32::try_from(writer.out.len() - start) else {
        let message = "a map of more than 4 GiB must have its keys in the format's order already";
        return Err(Error::new(ErrorKind::SizeLimit, message));
    };
    writer.out.trim_for(start);
    let offsets = &writer.entry_offsets[first..];
    let map =
        Map { text: &writer.out[start..], offsets, index_mask: u64::MAX >> (offsets.len() as u64).leading_zeros() };

    let mut entries = mem::take(&mut writer.sorted_entries);
    entries.reserve_exact(offsets.len());
    entries.extend(0..offsets.len() as u64);
    map.sort::<O>(&mut entries, ROUNDS)?;

    // From here on an entry is its two ends. Reordering holds the text twice, so the offsets go first.
    for entry in &mut entries {
        let index = map.index(*entry);
        *entry = u64::from(offsets[index]) << 32 | u64::from(offsets.get(index + 1).copied().unwrap_or(len));
    }
    if entries.len() > MANY {
        writer.entry_offsets.truncate(first);
        writer.entry_offsets.shrink_to(first * 2);
    }
    let pieces = entries.iter().map(|&ends| start + (ends >> 32) as usize..start + ends as u32 as usize);
    writer.out.reorder(start, writer.depth, pieces);
    if entries.len() <= MANY {
        entries.clear();
        writer.sorted_entries = entries;
    }
    Ok(())
}

/// The text of a map, and where in it each entry starts.
struct Map<'a> {
    text: &'a [u8],
    offsets: &'a [u32],
    /// The bits of an entry that hold its index.
    index_mask: u64,
}

impl<'a> Map<'a> {
    #[inline(always)]
    fn index(&self, entry: u64) -> usize {
        (entry & self.index_mask) as usize
    }

    /// The text from an entry on.
    #[inline(always)]
    fn text_from(&self, entry: u64) -> &'a [u8] {
        &self.text[self.offsets[self.index(entry)] as usize..]
    }

    #[inline(always)]
    fn key<O: KeyOrder>(&self, entry: u64) -> WrittenKey<'a> {
        WrittenKey::of_entry::<O>(self.text_from(entry))
    }

    fn sort<O: KeyOrder>(&self, entries: &mut [u64], rounds: usize) -> Result<()> {
        if rounds == 0 || entries.len() == 2 {
            return self.sort_by_comparing::<O>(entries);
        }
        let shared = shared_prefix_len(entries.iter().map(|&entry| self.key::<O>(entry).text));
        for entry in entries.iter_mut() {
            let rank = self.key::<O>(*entry).rank::<O>(&self.text_from(*entry)[KEY_OPEN.len()..], shared);
            *entry = rank & !self.index_mask | *entry & self.index_mask;
        }
        entries.sort_unstable();
        let len = entries.len();
        for ties in entries.chunk_by_mut(|a, b| a ^ b <= self.index_mask).filter(|ties| ties.len() > 1) {
            // Where ranking told no keys apart, it would not do so the next time either.
            self.sort::<O>(ties, if ties.len() < len { rounds - 1 } else { 0 })?;
        }
        Ok(())
    }

    fn sort_by_comparing<O: KeyOrder>(&self, entries: &mut [u64]) -> Result<()> {
        let compare = |&a: &u64, &b: &u64| self.key::<O>(a).compare::<O>(self.key::<O>(b));
        entries.sort_unstable_by(compare);
        match entries.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
            Some(twins) => Err(Error::duplicate_key(&self.key::<O>(twins[0]).unescaped())),
            None => Ok(()),
        }
    }
}

/// How many bytes all `keys` start with, short of any escape.
fn shared_prefix_len<'a>(mut keys: impl Iterator<Item = &'a [u8]>) -> usize {
    let first = keys.next().unwrap_or_default();
    let mut shared = first.split(|&byte| byte == b'\\').next().unwrap_or_default();
    while let (false, Some(key)) = (shared.is_empty(), keys.next()) {
        shared = &shared[..iter::zip(shared, key).take_while(|(a, b)| a == b).count()];
    }
    shared.len()
}
