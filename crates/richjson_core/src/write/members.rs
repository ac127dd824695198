//! Where the members of the open objects stand, so that each object can be put in order when it closes.

use alloc::vec::Vec;
use core::ops::Range;

use super::output::{Output, Position, Rewrite};
use super::sort::{Hints, Keys};
use crate::error::Result;
use crate::kernel::{append_escaped, plain_len};
use crate::order::KeyOrder;

/// What comes before a member's name: the comma and the opening quote.
pub(super) const BEFORE_NAME: &[u8] = b",\"";
/// The records of more members than this count towards the peak of memory.
const MANY: usize = 512;

/// A member whose name has been written.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub(super) start: Position,
    len: usize,
    rank: u16,
    is_plain: bool,
}

impl Key {
    #[inline]
    pub(super) fn new<O: KeyOrder>(start: Position, name: &[u8], is_plain: bool) -> Self {
        let byte = |index| name.get(index).copied().unwrap_or(0);
        let rank = match u8::try_from(name.len()) {
            _ if !O::SHORTER_FIRST => [byte(0), byte(1)],
            Ok(len) => [len, byte(0)],
            Err(_) => [u8::MAX; 2],
        };
        Self { start, len: name.len(), rank: u16::from_be_bytes(rank), is_plain }
    }

    pub(super) fn name(self) -> Range<usize> {
        Span { start: self.start.0, name_len: self.len, len: 0 }.name()
    }
}

/// Where a member's text is, from its comma on.
#[derive(Clone, Copy)]
pub(super) struct Span {
    start: usize,
    name_len: usize,
    len: usize,
}

impl Span {
    #[inline]
    pub(super) fn name(self) -> Range<usize> {
        self.start + BEFORE_NAME.len()..self.start + BEFORE_NAME.len() + self.name_len
    }
}

/// A [`Span`] in eight bytes, since a member may have only seven of its own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(8))]
pub(super) struct Member {
    /// Of two members, the one with the lower rank comes first. If the ranks are equal, the names decide.
    pub(super) rank: u16,
    name_len: u8,
    /// Zero if the span does not fit. `start` is then its place among the long spans.
    len: u8,
    start: u32,
}

impl Member {
    #[inline]
    pub(super) fn span(self, long: &[Span]) -> Span {
        let Self { start, name_len, len, .. } = self;
        if len == 0 {
            long[start as usize]
        } else {
            Span { start: start as usize, name_len: name_len.into(), len: len.into() }
        }
    }
}

/// A stack that all open objects share, so that an object allocates nothing.
#[derive(Default)]
pub(super) struct Members {
    stack: Vec<Member>,
    long: Vec<Span>,
    hints: Hints,
}

/// One object's share of [`Members`].
#[derive(Clone, Copy)]
pub(super) struct Scope {
    first: usize,
    first_long: usize,
    last_rank: Option<u16>,
    /// Whether the ranks alone prove the names sorted and unique. For a derived struct the compiler knows.
    are_ranks_rising: bool,
    are_names_plain: bool,
}

impl Members {
    pub(super) const fn new() -> Self {
        Self { stack: Vec::new(), long: Vec::new(), hints: Hints::new() }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.stack.clear();
        self.long.clear();
    }

    #[inline]
    pub(super) fn open(&self) -> Scope {
        let (first, first_long) = (self.stack.len(), self.long.len());
        Scope { first, first_long, last_rank: None, are_ranks_rising: true, are_names_plain: true }
    }

    /// Records the member that stands from `key` up to `end`.
    #[inline(always)]
    pub(super) fn add(&mut self, scope: &mut Scope, key: Key, end: Position) {
        scope.are_ranks_rising &= scope.last_rank < Some(key.rank);
        scope.last_rank = Some(key.rank);
        scope.are_names_plain &= key.is_plain;
        let (start, len) = (key.start.0, end.0 - key.start.0);
        match (start.try_into(), len.try_into()) {
            (Ok(start), Ok(len)) if self.stack.len() < self.stack.capacity() => {
                self.stack.push(Member { rank: key.rank, name_len: key.len as u8, len, start });
            }
            _ => self.add_with_care(key.rank, start, key.len, len),
        }
    }

    #[inline(never)]
    fn add_with_care(&mut self, rank: u16, start: usize, name_len: usize, len: usize) {
        if self.stack.len() == self.stack.capacity() {
            self.stack.reserve_exact(64 + self.stack.len() / 4);
        }
        self.stack.push(match (start.try_into(), len.try_into()) {
            (Ok(start), Ok(len)) => Member { rank, name_len: name_len as u8, len, start },
            _ => {
                let place = self.long.len().try_into().expect("more open members than any memory holds");
                self.long.push(Span { start, name_len, len });
                Member { rank, name_len: 0, len: 0, start: place }
            }
        });
    }

    /// Forgets an object's members, and says how many there were.
    #[inline]
    pub(super) fn discard(&mut self, scope: Scope) -> usize {
        let count = self.stack.len() - scope.first;
        self.stack.truncate(scope.first);
        self.long.truncate(scope.first_long);
        count
    }

    /// Checks that an object's names are unique, escapes them, and sorts its text if it `is_sorted`.
    #[inline(always)]
    pub(super) fn close(
        &mut self,
        scope: Scope,
        out: &mut Output,
        is_shorter_first: bool,
        is_sorted: bool,
    ) -> Result<()> {
        if !(scope.are_ranks_rising && scope.are_names_plain) {
            self.arrange(scope.first, scope.are_names_plain, out, is_shorter_first, is_sorted)?;
        }
        self.discard(scope);
        Ok(())
    }

    #[inline(never)]
    fn arrange(
        &mut self,
        first: usize,
        are_names_plain: bool,
        out: &mut Output,
        is_shorter_first: bool,
        is_sorted: bool,
    ) -> Result<()> {
        let Self { stack, long, hints } = self;
        let members = &mut stack[first..];
        let start = Position(members[0].span(long).start);
        let keys = Keys { text: out.keys(), long, is_shorter_first };
        let has_moved = match (is_sorted, are_names_plain) {
            (true, _) => keys.sort(members, hints)?,
            (false, true) => return keys.sort(members, hints).map(drop),
            (false, false) => keys.sort(&mut members.to_vec(), hints)?,
        };
        if members.len() > MANY || !are_names_plain {
            self.arrange_with_care(first, has_moved || !are_names_plain, start, out);
        } else if has_moved {
            out.rewrite(start, |rewrite| {
                for span in members.iter().map(|member| member.span(long)) {
                    rewrite.keep(span.start..span.start + span.len);
                }
            });
        }
        Ok(())
    }

    /// Escapes the names as the members move, and frees their records as the second copy of the text grows.
    fn arrange_with_care(&mut self, first: usize, must_move: bool, start: Position, out: &mut Output) {
        if must_move {
            self.stack[first..].reverse();
            out.rewrite(start, |rewrite| {
                while self.stack.len() > first
                    && let Some(member) = self.stack.pop()
                {
                    keep_escaped(member.span(&self.long), rewrite);
                    self.trim();
                }
            });
        }
        self.stack.truncate(first);
        self.trim();
    }

    fn trim(&mut self) {
        if self.stack.capacity() - self.stack.len() > MANY.max(self.stack.len() / 3) {
            self.stack.shrink_to_fit();
        }
    }
}

fn keep_escaped(span: Span, rewrite: &mut Rewrite<'_>) {
    let (name, end) = (span.name(), span.start + span.len);
    if plain_len(&rewrite.end()[name.start..]) >= name.len() {
        return rewrite.keep(span.start..end);
    }
    rewrite.end().extend(BEFORE_NAME);
    // A part at a time, so that a long name is never held three times.
    for start in name.clone().step_by(256) {
        let mut part = [0; 256];
        let part = &mut part[..256.min(name.end - start)];
        part.copy_from_slice(&rewrite.end()[start..][..part.len()]);
        rewrite.end().reserve_sparingly(8 * 256);
        append_escaped(rewrite.end(), part);
    }
    rewrite.keep(name.end..end);
}
