//! Sorts an object's members by their names.

use core::{cmp::Ordering, mem::replace, ops::Range};

use super::member::{Member, Span};
use super::work;
use crate::error::{Error, Result};
use crate::kernel::valid_prefix;

/// An object of up to this many members is sorted by insertion, and so is a third as many whose ranks tie.
const FEW: usize = 24;
/// The first rank of a name whose length does not fit in it.
const LONG_NAME: u16 = u16::MAX;

/// How an object's members are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Bytewise,
    ShorterFirst,
    /// They are sorted only to prove their names unique.
    AsDeclared,
}

/// The rank that a member starts with: its first two bytes, or its length and its first byte.
#[inline]
pub(super) fn first_rank(name: &[u8], is_shorter_first: bool) -> u16 {
    let bytes = Digit::Bytes(0).of(name);
    if is_shorter_first {
        u8::try_from(name.len()).map_or(LONG_NAME, |len| u16::from(len) << 8 | bytes >> 8)
    } else {
        bytes
    }
}

/// The 16 bits of a name that a round of sorting goes by.
#[derive(Clone, Copy)]
enum Digit {
    /// Those of [`first_rank`].
    First,
    /// Those of its length from this bit up.
    Length(u32),
    /// Two bytes from this offset on, each plus one, which UTF-8 has room for. A byte past the end is 0.
    Bytes(usize),
}

impl Digit {
    #[inline]
    fn of(self, name: &[u8]) -> u16 {
        let byte = |index| name.get(index).map_or(0, |byte: &u8| u16::from(*byte) + 1);
        match self {
            Self::Length(shift) => (name.len() >> shift) as u16,
            Self::Bytes(offset) => byte(offset) << 8 | byte(offset + 1),
            Self::First => unreachable!("no digit leads back to the first"),
        }
    }

    /// The next digit for names that tie at `rank`, unless they have ended.
    fn after(self, rank: u16, is_shorter_first: bool) -> Option<Self> {
        Some(match self {
            Self::Length(0) => Self::Bytes(0),
            Self::Length(shift) => Self::Length(shift - 16),
            _ if rank & 0xff == 0 => return None,
            Self::First if rank == LONG_NAME => Self::Length(usize::BITS - 16),
            Self::First => Self::Bytes(if is_shorter_first { 1 } else { 2 }),
            Self::Bytes(offset) => Self::Bytes(offset + 2),
        })
    }
}

/// The names of one object's members.
pub(super) struct Names<'a> {
    text: &'a [u8],
    long: &'a [Span],
    is_shorter_first: bool,
}

impl<'a> Names<'a> {
    #[inline]
    pub(super) fn new(text: &'a [u8], long: &'a [Span], order: Order) -> Self {
        Self { text, long, is_shorter_first: order == Order::ShorterFirst }
    }

    /// Sorts `members`, whose names must be unique, and says whether that moved any. It may copy them if `has_room`.
    #[inline(always)]
    pub(super) fn sort(&self, members: &mut [Member], has_room: bool) -> Result<bool> {
        if members.len() <= FEW { self.sort_few(members) } else { self.sort_many(members, has_room) }
    }

    /// A large map usually comes sorted, if only by its numbers, or by its bytes where lengths come first.
    #[inline(never)]
    fn sort_many(&self, members: &mut [Member], has_room: bool) -> Result<bool> {
        let mut sorted = self.run_len(members);
        if sorted == members.len() {
            return Ok(false);
        }
        if has_room && self.is_shorter_first {
            group_by_length(members);
            sorted = self.run_len(members);
        }
        // Numbers make a run for each length. Merging gives way to sorting before it has cost much.
        let mut allowance = if has_room { 2 * members.len() } else { 0 };
        while sorted < members.len() {
            let run = self.run_len(&members[sorted..]);
            match allowance.checked_sub((sorted + run).max(members.len() / 16)) {
                Some(rest) if run > 1 || sorted + run == members.len() => allowance = rest,
                _ => return self.sort_by_digits(members, Digit::First).map(|()| true),
            }
            self.merge(&mut members[..sorted + run], sorted)?;
            sorted += run;
        }
        Ok(true)
    }

    /// How many of `members`, from the first on, each come after the one before.
    fn run_len(&self, members: &[Member]) -> usize {
        let mut last = members[0].span(self.long).name();
        let is_after_last = |member: &&Member| {
            let name = member.span(self.long).name();
            self.compare_names(replace(&mut last, name.clone()), name).is_lt()
        };
        1 + members[1..].iter().take_while(is_after_last).count()
    }

    /// Merges the runs before and from `next`.
    fn merge(&self, members: &mut [Member], mut next: usize) -> Result<()> {
        let (earlier, mut place) = (members[..next].to_vec(), 0);
        for member in earlier {
            while let Some(&other) = members.get(next) {
                match self.compare(other, member) {
                    Ordering::Less => (members[place], place, next) = (other, place + 1, next + 1),
                    Ordering::Equal => return Err(self.duplicate(member)),
                    Ordering::Greater => break,
                }
            }
            (members[place], place) = (member, place + 1);
        }
        Ok(())
    }

    #[inline(always)]
    fn sort_few(&self, members: &mut [Member]) -> Result<bool> {
        let mut has_moved = false;
        for next in 1..members.len() {
            let (member, mut place) = (members[next], next);
            while place > 0 {
                match self.compare(members[place - 1], member) {
                    Ordering::Less => break,
                    Ordering::Equal => return Err(self.duplicate(member)),
                    Ordering::Greater => (members[place], place, has_moved) = (members[place - 1], place - 1, true),
                }
            }
            members[place] = member;
        }
        Ok(has_moved)
    }

    /// Sorts by the ranks, which are each name's `digit`, and then ranks again those that tie.
    fn sort_by_digits(&self, mut members: &mut [Member], mut digit: Digit) -> Result<()> {
        loop {
            members.sort_unstable_by_key(|member| member.rank());
            let (half, mut most) = (members.len() / 2, None);
            for ties in members.chunk_by_mut(|a, b| a.rank() == b.rank()) {
                if ties.len() <= FEW / 3 {
                    self.sort_few(ties)?;
                } else {
                    let next =
                        digit.after(ties[0].rank(), self.is_shorter_first).ok_or_else(|| self.duplicate(ties[0]))?;
                    work::count(2 * ties.len());
                    ties.iter_mut().for_each(|member| *member = member.with_rank(next.of(self.name(*member))));
                    // Only the smaller groups recurse, so the stack stays shallow however long the names are.
                    if ties.len() > half {
                        most = Some((ties, next));
                    } else {
                        self.sort_by_digits(ties, next)?;
                    }
                }
            }
            let Some(rest) = most else { return Ok(()) };
            (members, digit) = rest;
        }
    }

    #[inline(always)]
    fn compare(&self, a: Member, b: Member) -> Ordering {
        a.rank().cmp(&b.rank()).then_with(|| self.compare_tied(a, b))
    }

    #[inline(never)]
    fn compare_tied(&self, a: Member, b: Member) -> Ordering {
        self.compare_names(a.span(self.long).name(), b.span(self.long).name())
    }

    /// Compares 16 bytes at a time. With `memcmp`, "`BTreeMap`, to_vec" takes a quarter longer.
    #[inline(always)]
    fn compare_names(&self, a: Range<usize>, b: Range<usize>) -> Ordering {
        let (a_len, b_len) = (a.end - a.start, b.end - b.start);
        if self.is_shorter_first && a_len != b_len {
            return a_len.cmp(&b_len);
        }
        let block_at = |start| self.text.get(start..start + 16)?.first_chunk::<16>();
        let mut offset = 0;
        while let (Some(left), Some(right)) = (block_at(a.start + offset), block_at(b.start + offset)) {
            let same = (u128::from_le_bytes(*left) ^ u128::from_le_bytes(*right)).trailing_zeros() as usize / 8;
            work::count(same + 1);
            offset += same;
            if offset >= a_len.min(b_len) {
                return a_len.cmp(&b_len);
            } else if same < 16 {
                return left[same].cmp(&right[same]);
            }
        }
        self.text[a].cmp(&self.text[b])
    }

    #[inline]
    fn name(&self, member: Member) -> &[u8] {
        &self.text[member.span(self.long).name()]
    }

    #[cold]
    fn duplicate(&self, member: Member) -> Error {
        Error::duplicate_key(valid_prefix(self.name(member)))
    }
}

/// Sorts by the lengths in the first ranks, and keeps the order within each.
fn group_by_length(members: &mut [Member]) {
    let length = |member: &Member| usize::from(member.rank() >> 8);
    let mut places = [0; 257];
    members.iter().for_each(|member| places[length(member) + 1] += 1);
    (1..members.iter().map(length).max().unwrap_or(0)).for_each(|len| places[len + 1] += places[len]);
    let as_written = members.to_vec();
    for member in as_written {
        members[places[length(&member)]] = member;
        places[length(&member)] += 1;
    }
}
