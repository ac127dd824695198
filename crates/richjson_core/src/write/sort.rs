//! Sorts a map's entries by keys that stand, escaped, in the output.

use alloc::{string::String, vec::Vec};
use core::cmp::Ordering;
use core::{iter, mem};

use super::Writer;
use super::entries::KEY_OPEN;
use super::string::quoted_len;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::order::KeyOrder;
use crate::read::decode_escape;

/// Scratch space for more members than this is freed as early as it can be.
const MANY: usize = 4096;

/// A key as it was written.
#[derive(Clone, Copy)]
pub(super) struct WrittenKey<'a> {
    pub(super) text: &'a [u8],
    pub(super) has_escape: bool,
}

impl<'a> WrittenKey<'a> {
    /// The key of the entry at the start of `text`.
    #[inline]
    fn of_entry<O: KeyOrder>(text: &'a [u8]) -> Self {
        let text = &text[KEY_OPEN.len()..];
        let (len, has_escape) = quoted_len(text);
        Self { text: O::name(&text[..len]), has_escape }
    }

    /// The bytes that the text stands for. The writer escapes ASCII only.
    fn bytes(self) -> impl Iterator<Item = u8> + 'a {
        let mut rest = self.text;
        iter::from_fn(move || {
            let (byte, len) = match *rest.first()? {
                b'\\' => decode_escape(rest).map(|(escaped, len)| (escaped as u8, len)).ok()?,
                plain => (plain, 1),
            };
            rest = &rest[len..];
            Some(byte)
        })
    }

    #[inline]
    fn len(self) -> usize {
        if self.has_escape { self.bytes().count() } else { self.text.len() }
    }

    pub(super) fn unescaped(self) -> String {
        String::from_utf8_lossy(&self.bytes().collect::<Vec<_>>()).into_owned()
    }

    #[inline]
    pub(super) fn compare<O: KeyOrder>(self, other: Self) -> Ordering {
        if self.has_escape || other.has_escape {
            self.compare_escaped::<O>(other)
        } else {
            O::compare(self.text, other.text)
        }
    }

    #[cold]
    fn compare_escaped<O: KeyOrder>(self, other: Self) -> Ordering {
        let by_length = if O::SHORTER_FIRST { self.len().cmp(&other.len()) } else { Ordering::Equal };
        by_length.then_with(|| self.bytes().cmp(other.bytes()))
    }

    /// A number that orders keys as far as it can, given that all share their first `shared` bytes.
    #[inline]
    fn rank<O: KeyOrder>(self, shared: usize) -> u64 {
        let rest = Self { text: &self.text[shared..], ..self };
        let head = match rest.text.first_chunk() {
            Some(&head) if !self.has_escape => u64::from_be_bytes(head),
            _ => rest.bytes().zip((0..8).rev()).fold(0, |head, (byte, place)| head | u64::from(byte) << (8 * place)),
        };
        if !O::SHORTER_FIRST {
            return head;
        }
        match u16::try_from(self.len()) {
            Ok(len) => u64::from(len) << 48 | head >> 16,
            Err(_) => u64::MAX,
        }
    }
}

/// An entry's rank, and its place from the start of its map.
#[derive(Clone, Copy)]
pub(super) struct Member {
    rank: u64,
    start: u32,
    end: u32,
}

/// Sorts the entries from number `first` on, of the map at `start`.
#[inline(never)]
pub(super) fn sort_entries<O: KeyOrder>(writer: &mut Writer, start: usize, first: usize) -> Result<()> {
    let Ok(len) = u32::try_from(writer.out.len() - start) else {
        let message = "a map of more than 4 GiB must have its keys in the format's order already";
        return Err(Error::new(ErrorKind::SizeLimit, message));
    };
    writer.out.trim_for(start);
    let map = &writer.out[start..];
    let key_at = |offset: u32| WrittenKey::of_entry::<O>(&map[offset as usize..]);

    let offsets = &writer.entry_offsets[first..];
    let shared = shared_prefix_len(offsets.iter().map(|&offset| key_at(offset).text));
    let mut members = mem::take(&mut writer.sorted_members);
    members.reserve_exact(offsets.len());
    let ends = offsets.iter().copied().skip(1).chain([len]);
    members.extend(offsets.iter().zip(ends).map(|(&start, end)| Member {
        rank: key_at(start).rank::<O>(shared),
        start,
        end,
    }));

    members.sort_unstable_by_key(|member| member.rank);
    for ties in members.chunk_by_mut(|a, b| a.rank == b.rank).filter(|ties| ties.len() > 1) {
        let compare = |a: &Member, b: &Member| key_at(a.start).compare::<O>(key_at(b.start));
        ties.sort_unstable_by(compare);
        if let Some(twins) = ties.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
            return Err(Error::duplicate_key(&key_at(twins[0].start).unescaped()));
        }
    }

    let piece = |(from, to): (u32, u32)| start + from as usize..start + to as usize;
    if members.len() <= MANY {
        writer.out.reorder(start, writer.depth, members.iter().map(|member| piece((member.start, member.end))));
        members.clear();
        writer.sorted_members = members;
    } else {
        // Reordering holds the text twice, so the ranks and offsets go first.
        writer.entry_offsets.truncate(first);
        writer.entry_offsets.shrink_to(first * 2);
        let mut places: Vec<_> = members.into_iter().map(|member| (member.start, member.end)).collect();
        places.shrink_to_fit();
        writer.out.reorder(start, writer.depth, places.iter().copied().map(piece));
    }
    Ok(())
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
