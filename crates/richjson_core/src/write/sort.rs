//! Sorts an object's members by their names.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::members::{Member, Span};
use crate::error::{Error, Result};
use crate::kernel::valid_prefix;

/// Up to this many members are sorted faster than a hint is tried.
const FEW: usize = 8;
const HINT_LEN: usize = 64;
const HINT_SLOTS: usize = 32;

/// The names of one object's members.
pub(super) struct Keys<'a> {
    pub(super) text: &'a [u8],
    pub(super) long: &'a [Span],
    pub(super) is_shorter_first: bool,
}

/// The last order found for objects with the same ranks, as the place that each member comes from.
///
/// A hint is checked before it is believed, so a wrong one costs only time.
#[derive(Default)]
pub(super) struct Hints(Vec<[u8; HINT_LEN]>);

impl Hints {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    fn slot_for(&mut self, members: &[Member]) -> &mut [u8] {
        let sum = members.iter().map(|member| u64::from(member.rank)).sum::<u64>();
        self.0.resize(HINT_SLOTS, [0; HINT_LEN]);
        &mut self.0[(sum.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - HINT_SLOTS.ilog2())) as usize][..members.len()]
    }
}

impl Keys<'_> {
    /// Sorts `members`, whose names must be unique, and says whether that moved any.
    #[inline]
    pub(super) fn sort(&self, members: &mut [Member], hints: &mut Hints) -> Result<bool> {
        if members.len() <= FEW {
            return self.sort_few(members);
        }
        if self.are_in_order(members) {
            return Ok(false);
        }
        if members.len() <= HINT_LEN { self.sort_by_hint(members, hints) } else { self.sort_any(members) }
            .map(|()| true)
    }

    #[inline]
    fn sort_few(&self, members: &mut [Member]) -> Result<bool> {
        let mut has_moved = false;
        for next in 1..members.len() {
            let (member, mut place) = (members[next], next);
            while place > 0 && !self.is_before(members[place - 1], member) {
                if members[place - 1].rank == member.rank && !self.is_before(member, members[place - 1]) {
                    members[place] = member;
                    return self.sort_any(members).map(|()| true);
                }
                (members[place], has_moved) = (members[place - 1], true);
                place -= 1;
            }
            members[place] = member;
        }
        Ok(has_moved)
    }

    fn sort_by_hint(&self, members: &mut [Member], hints: &mut Hints) -> Result<()> {
        let hint = hints.slot_for(members);
        let mut written = [Member::default(); HINT_LEN];
        written[..members.len()].copy_from_slice(members);
        let written = &written[..members.len()];
        for (member, &from) in members.iter_mut().zip(&*hint) {
            *member = *written.get(usize::from(from)).unwrap_or(&written[0]);
        }
        if !self.are_in_order(members) {
            members.copy_from_slice(written);
            self.sort_any(members)?;
            for (from, member) in hint.iter_mut().zip(members) {
                *from = written.iter().take_while(|&other| other != member).count() as u8;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn sort_any(&self, members: &mut [Member]) -> Result<()> {
        members.sort_unstable_by(|&a, &b| self.compare(a, b));
        match members.windows(2).find(|pair| !self.is_before(pair[0], pair[1])) {
            Some(twins) => Err(Error::duplicate_key(valid_prefix(&self.text[twins[0].span(self.long).name()]))),
            None => Ok(()),
        }
    }

    /// Whether each name comes before the next, so that no member is there twice either.
    fn are_in_order(&self, members: &[Member]) -> bool {
        members.is_sorted_by(|&a, &b| self.is_before(a, b))
    }

    #[inline]
    fn is_before(&self, a: Member, b: Member) -> bool {
        self.compare(a, b).is_lt()
    }

    #[inline]
    fn compare(&self, a: Member, b: Member) -> Ordering {
        if a.rank == b.rank { self.compare_names(a, b) } else { a.rank.cmp(&b.rank) }
    }

    /// Reads no more of either name than the shorter one has.
    fn compare_names(&self, a: Member, b: Member) -> Ordering {
        let (a, b) = (a.span(self.long).name(), b.span(self.long).name());
        if self.is_shorter_first && a.len() != b.len() {
            return a.len().cmp(&b.len());
        }
        match (self.head(&a), self.head(&b)) {
            (Some(a), Some(b)) if a != b => a.cmp(&b),
            _ => self.text[a].cmp(&self.text[b]),
        }
    }

    /// The first eight bytes of a name, padded with zeros, unless the text ends too soon to read them at once.
    #[inline]
    fn head(&self, name: &Range<usize>) -> Option<u64> {
        let word = u64::from_be_bytes(*self.text.get(name.start..)?.first_chunk()?);
        Some(word & !u64::MAX.unbounded_shr(8 * name.len().min(8) as u32))
    }
}
