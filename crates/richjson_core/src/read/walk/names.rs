//! A stack of names that starts without the heap, which saves a fifth of the row "small message".

use alloc::vec::Vec;
use core::ops::Deref;

use crate::read::token::Span;

#[derive(Default)]
pub(super) struct Names {
    len: usize,
    first_slots: [Span; 12],
    /// Takes the place of `first_slots` once those are too few.
    more_slots: Vec<Span>,
}

impl Names {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Adds `name` if there is room, and says whether there was.
    #[inline]
    pub(super) fn try_push(&mut self, name: Span) -> bool {
        let slots = if self.more_slots.is_empty() { &mut self.first_slots[..] } else { &mut self.more_slots };
        let Some(slot) = slots.get_mut(self.len) else { return false };
        *slot = name;
        self.len += 1;
        true
    }

    #[inline]
    pub(super) fn push(&mut self, name: Span) {
        while !self.try_push(name) {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        if self.more_slots.is_empty() {
            self.more_slots.reserve_exact(64);
            self.more_slots.extend(self.first_slots);
        } else {
            self.more_slots.reserve(1);
        }
        self.more_slots.resize(self.more_slots.capacity(), Span::default());
    }

    /// Keeps the first `len` names, of at least as many.
    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = len;
    }
}

impl Deref for Names {
    type Target = [Span];

    #[inline]
    fn deref(&self) -> &[Span] {
        &(if self.more_slots.is_empty() { &self.first_slots[..] } else { &self.more_slots })[..self.len]
    }
}
