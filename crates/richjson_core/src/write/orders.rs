//! The orders of wide structs, each learnt once. Without this, "twitter, to_vec" takes 60% longer.

use alloc::vec::Vec;

use super::member::{Member, Span};
use super::sort::{Names, Order};
use super::{Output, Position};
use crate::error::Result;

const SLOTS: usize = 31;
/// A full table learns from one miss in so many, since a struct that leaves fields out may never come twice alike.
const MISSES_FOR_A_LESSON: usize = 32;

/// The address and the length of a name. It is `'static`, so those prove it without reading it.
pub(super) type FieldName = [usize; 2];

/// The last order found for each of a few sets of field names.
#[derive(Default)]
pub(super) struct Orders {
    learnt: Vec<Learnt>,
    misses: usize,
}

struct Learnt {
    /// The sum of the names' addresses, to find it by.
    sum: usize,
    /// The names as they were declared.
    fields: Vec<FieldName>,
    order: Order,
    /// For each place in the sorted struct, the place that its field was declared at.
    sources: Vec<u8>,
}

impl Orders {
    /// Checks that the plain names `fields` are unique, and puts their `members` in `order`, or says that it has not.
    #[inline(never)]
    pub(super) fn arrange(
        &mut self,
        fields: &[FieldName],
        members: &[Member],
        long: &[Span],
        order: Order,
        out: &mut Output,
    ) -> Result<bool> {
        let sum = fields.iter().fold(order as usize, |sum, name| sum.wrapping_add(name[0]));
        let is_same = |learnt: &Learnt| learnt.sum == sum && learnt.order == order && learnt.fields == fields;
        let start_of = |member: &Member| member.span(long).start;
        let slot = match self.learnt.iter().position(is_same) {
            Some(slot) => slot,
            None => {
                self.misses = (self.misses + 1) % MISSES_FOR_A_LESSON;
                if members.len() > u8::MAX.into() || (self.learnt.len() == SLOTS && self.misses > 0) {
                    return Ok(false);
                }
                let mut sorted = members.to_vec();
                Names::new(out.names(), long, order).sort(&mut sorted, true)?;
                let source = |member| members.partition_point(|other| start_of(other) < start_of(member)) as u8;
                if self.learnt.len() == SLOTS {
                    self.learnt.swap_remove(sum % SLOTS);
                }
                self.learnt.push(Learnt {
                    sum,
                    fields: fields.into(),
                    order,
                    sources: sorted.iter().map(source).collect(),
                });
                self.learnt.len() - 1
            }
        };
        let sources = self.learnt[slot].sources.iter().map(|&source| usize::from(source));
        let in_place = sources.clone().enumerate().take_while(|(place, source)| place == source).count();
        if in_place < members.len() && order != Order::AsDeclared {
            let pieces = sources.skip(in_place).map(|source| members[source].span(long).text());
            out.reorder(Position(start_of(&members[in_place])), pieces);
        }
        Ok(true)
    }
}
