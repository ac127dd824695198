//! Where one member of an open object stands.

use alloc::vec::Vec;
use core::ops::Range;

/// What comes before a member's name: the comma and the opening quote.
pub(super) const BEFORE_NAME: &[u8] = b",\"";

/// A member's text, from its comma on.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) name_len: usize,
    pub(super) len: usize,
}

impl Span {
    pub(super) fn text(self) -> Range<usize> {
        self.start..self.start + self.len
    }

    pub(super) fn name(self) -> Range<usize> {
        self.start + BEFORE_NAME.len()..self.start + BEFORE_NAME.len() + self.name_len
    }
}

/// A member's rank and its [`Span`] in one word, since the member may have only seven bytes of its own.
///
/// From the top: 16 bits of rank, 32 of start, 8 of the name's length and 8 of the whole length. A span that does not
/// fit has a length of 0, and in place of its start its number in a list of long spans.
#[derive(Clone, Copy)]
pub(super) struct Member(u64);

impl Member {
    #[inline]
    pub(super) fn short(rank: u16, Span { start, name_len, len }: Span) -> Option<Self> {
        let word = u64::from(rank) << 48 | (start as u64) << 16 | (name_len as u64) << 8 | len as u64;
        ((start >> 24 | len) < 256).then_some(Self(word))
    }

    pub(super) fn long(rank: u16, span: Span, long: &mut Vec<Span>) -> Self {
        let number = u32::try_from(long.len()).expect("no memory holds so many open members");
        long.push(span);
        Self(u64::from(number) << 16).with_rank(rank)
    }

    /// Of two members, the one with the lower rank comes first. If the ranks are equal, the names decide.
    pub(super) fn rank(self) -> u16 {
        (self.0 >> 48) as u16
    }

    pub(super) fn with_rank(self, rank: u16) -> Self {
        Self(u64::from(rank) << 48 | self.0 << 16 >> 16)
    }

    #[inline]
    pub(super) fn span(self, long: &[Span]) -> Span {
        let (start, name_len, len) = ((self.0 >> 16) as u32 as usize, (self.0 >> 8) as u8, self.0 as u8);
        if len == 0 { long[start] } else { Span { start, name_len: name_len.into(), len: len.into() } }
    }
}
