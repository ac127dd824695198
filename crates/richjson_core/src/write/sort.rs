//! Sorts an object's members by their names.

use core::cmp::Ordering;

use super::member::{Member, Span};
use crate::error::{Error, Result};
use crate::kernel::{Buffer, valid_prefix};
use crate::steps;

/// Up to this many members are sorted by insertion.
pub(super) const FEW: usize = 8;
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
    text: &'a Buffer,
    long: &'a [Span],
    is_shorter_first: bool,
}

impl<'a> Names<'a> {
    #[inline]
    pub(super) fn new(text: &'a Buffer, long: &'a [Span], order: Order) -> Self {
        Self { text, long, is_shorter_first: order == Order::ShorterFirst }
    }

    /// Sorts `members`, whose names must be unique, and says whether that moved any.
    #[inline(always)]
    pub(super) fn sort(&self, members: &mut [Member]) -> Result<bool> {
        match members.len() {
            len if len <= FEW => self.sort_few(members),
            _ if self.are_in_order(members) => Ok(false),
            _ => self.sort_by_digits(members, Digit::First).map(|()| true),
        }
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
            // A map that comes sorted by its bytes is in order within each length, if ties stay as they were written.
            let keeps_ties = matches!(digit, Digit::First) && self.is_shorter_first;
            members.sort_unstable_by_key(|member| member.sort_key(keeps_ties));
            let (half, mut most) = (members.len() / 2, None);
            for ties in members.chunk_by_mut(|a, b| a.rank() == b.rank()) {
                if ties.len() <= FEW {
                    self.sort_few(ties)?;
                } else if !(keeps_ties && self.are_in_order(ties)) {
                    let next =
                        digit.after(ties[0].rank(), self.is_shorter_first).ok_or_else(|| self.duplicate(ties[0]))?;
                    steps::count(2 * ties.len());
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

    /// Whether each name comes before the next, so that no member is there twice either.
    fn are_in_order(&self, members: &[Member]) -> bool {
        // Ranks that tie at random are mispredicted. Going by eight bytes gains a quarter on "`BTreeMap`, write".
        let heads = members.iter().map(|&member| {
            let name = member.span(self.long).name();
            let head =
                self.word_at(name.start).map(|word| word & !u64::MAX.unbounded_shr(8 * name.len().min(8) as u32));
            (member, if self.is_shorter_first { name.len() } else { 0 }, head)
        });
        heads.is_sorted_by(|&(a, a_len, a_head), &(b, b_len, b_head)| match (a_head, b_head) {
            (Some(a_head), Some(b_head)) if a_len == b_len && a_head != b_head => a_head < b_head,
            _ => self.compare_names(a, b).is_lt(),
        })
    }

    #[inline(always)]
    fn compare(&self, a: Member, b: Member) -> Ordering {
        if a.rank() == b.rank() { self.compare_names(a, b) } else { a.rank().cmp(&b.rank()) }
    }

    /// Compares eight bytes at a time. With `memcmp`, "`BTreeMap`, write" takes a quarter longer.
    fn compare_names(&self, a: Member, b: Member) -> Ordering {
        let (a, b) = (a.span(self.long).name(), b.span(self.long).name());
        let (by_length, shorter) = (a.len().cmp(&b.len()), a.len().min(b.len()));
        if self.is_shorter_first && by_length.is_ne() {
            return by_length;
        }
        let mut offset = 0;
        while let (Some(left), Some(right)) = (self.word_at(a.start + offset), self.word_at(b.start + offset)) {
            steps::count(8);
            offset += (left ^ right).leading_zeros() as usize / 8;
            if offset >= shorter {
                return by_length;
            } else if left != right {
                return left.cmp(&right);
            }
        }
        self.text[a].cmp(&self.text[b])
    }

    #[inline]
    fn word_at(&self, start: usize) -> Option<u64> {
        self.text.get(start..)?.first_chunk().map(|&word| u64::from_be_bytes(word))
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
