//! The orders of wide structs, each learnt once. Without this, "twitter, write" takes 60% longer.

use alloc::vec::Vec;

use super::member::{Member, Span};
use super::sort::{Names, Order};
use super::{Output, Position};
use crate::error::Result;

const SLOTS: usize = 31;

/// The address and the length of a name. It is `'static`, so those prove it without reading it.
pub(super) type FieldName = [usize; 2];

/// The last order found for each of a few sets of field names.
#[derive(Default)]
pub(super) struct Orders(Vec<Learnt>);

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
    /// Checks that the plain names `fields` are unique, and puts their `members`, 255 at most, in `order`.
    pub(super) fn arrange(
        &mut self,
        fields: &[FieldName],
        members: &[Member],
        long: &[Span],
        order: Order,
        out: &mut Output,
    ) -> Result<()> {
        let sum = fields.iter().fold(order as usize, |sum, name| sum.wrapping_add(name[0]));
        let is_same = |learnt: &Learnt| learnt.sum == sum && learnt.order == order && learnt.fields == fields;
        let start_of = |member: &Member| member.span(long).start;
        let slot = match self.0.iter().position(is_same) {
            Some(slot) => slot,
            None => {
                let mut sorted = members.to_vec();
                Names::new(out.names(), long, order).sort(&mut sorted)?;
                let source = |member| members.partition_point(|other| start_of(other) < start_of(member)) as u8;
                if self.0.len() == SLOTS {
                    self.0.swap_remove(sum % SLOTS);
                }
                self.0.push(Learnt { sum, fields: fields.into(), order, sources: sorted.iter().map(source).collect() });
                self.0.len() - 1
            }
        };
        let sources = self.0[slot].sources.iter().map(|&source| usize::from(source));
        let in_place = sources.clone().enumerate().take_while(|(place, source)| place == source).count();
        if in_place < members.len() && order != Order::AsDeclared {
            let pieces = sources.skip(in_place).map(|source| members[source].span(long).text());
            out.reorder(Position(start_of(&members[in_place])), pieces);
        }
        Ok(())
    }
}
