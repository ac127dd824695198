//! Where the members of the open objects stand, so that each object can be put in order when it closes.

use alloc::vec::Vec;

use super::member::{BEFORE_NAME, Member, Span};
use super::orders::{FieldName, Orders};
use super::output::{Edit, Output, Position};
use super::sort::{Names, Order, first_rank};
use crate::error::Result;
use crate::kernel::{append_escaped, plain_len};

/// The order of a struct with this many fields is worth learning.
const WIDE: usize = 9;
/// The records of more members than this count towards the peak of memory.
const MANY: usize = 512;
/// Members of this many bytes on average leave room below that peak for a copy of their records, or of their text.
const ROOMY: usize = 13;

/// Stacks that all open objects share, so that an object allocates nothing.
#[derive(Default)]
pub(super) struct Members {
    stack: Vec<Member>,
    long: Vec<Span>,
    /// The names of the fields of wide structs.
    fields: Vec<FieldName>,
    orders: Orders,
}

/// One object's share of [`Members`], and what its names have shown. For a derived struct the compiler knows that.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    first: usize,
    first_long: usize,
    /// `None` unless it is a wide struct.
    first_field: Option<usize>,
    last_rank: Option<u16>,
    /// Whether the ranks alone prove the names sorted and unique.
    are_ranks_rising: bool,
    are_names_plain: bool,
}

impl Scope {
    /// Takes note of a member's name, and returns its span but for the length.
    #[inline]
    pub(super) fn begin(&mut self, start: Position, name: &[u8], is_plain: bool, is_shorter_first: bool) -> Span {
        let rank = Some(first_rank(name, is_shorter_first));
        self.are_ranks_rising &= self.last_rank < rank;
        self.are_names_plain &= is_plain;
        self.last_rank = rank;
        Span { start: start.0, name_len: name.len(), len: 0 }
    }
}

impl Members {
    /// Starts an object that claims to have `len` fields, or 0 for a map.
    #[inline]
    pub(super) fn open(&self, len: usize) -> Scope {
        let (first, first_long) = (self.stack.len(), self.long.len());
        let first_field = (len >= WIDE).then_some(self.fields.len());
        Scope { first, first_long, first_field, last_rank: None, are_ranks_rising: true, are_names_plain: true }
    }

    /// Records the member that `scope` began last.
    #[inline(always)]
    pub(super) fn add(&mut self, scope: Scope, span: Span, field: Option<&'static str>) {
        if let (Some(_), Some(name)) = (scope.first_field, field) {
            self.fields.push([name.as_ptr().addr(), name.len()]);
        }
        let rank = scope.last_rank.unwrap_or_default();
        match Member::short(rank, span) {
            Some(member) if self.stack.len() < self.stack.capacity() => self.stack.push(member),
            _ => self.add_with_care(rank, span.start, span.name_len, span.len),
        }
    }

    #[inline(never)]
    fn add_with_care(&mut self, rank: u16, start: usize, name_len: usize, len: usize) {
        if self.stack.len() == self.stack.capacity() {
            self.stack.reserve_exact(64 + self.stack.len() / 4);
        }
        let span = Span { start, name_len, len };
        self.stack.push(Member::short(rank, span).unwrap_or_else(|| Member::long(rank, span, &mut self.long)));
    }

    /// Forgets an object's members, and says how many there were.
    #[inline]
    pub(super) fn discard(&mut self, scope: Scope) -> usize {
        let count = self.stack.len() - scope.first;
        self.stack.truncate(scope.first);
        self.long.truncate(scope.first_long);
        self.fields.truncate(scope.first_field.unwrap_or(usize::MAX));
        count
    }

    /// Checks that the names of an object are unique, escapes them, and puts them in `order`.
    #[inline(always)]
    pub(super) fn close(&mut self, scope: Scope, order: Order, out: &mut Output) -> Result<()> {
        if !(scope.are_names_plain && scope.are_ranks_rising) {
            self.arrange(scope.first, scope.first_field, scope.are_names_plain, order, out)?;
        }
        self.discard(scope);
        Ok(())
    }

    #[inline(never)]
    fn arrange(
        &mut self,
        first: usize,
        field: Option<usize>,
        is_plain: bool,
        order: Order,
        out: &mut Output,
    ) -> Result<()> {
        let (members, long) = (&mut self.stack[first..], &self.long);
        if let Some(field) = field
            && is_plain
            && self.orders.arrange(&self.fields[field..], members, long, order, out)?
        {
            return Ok(());
        }
        let Some(start) = members.first().map(|member| Position(member.span(long).start)) else { return Ok(()) };
        let mut copy = (order == Order::AsDeclared && !is_plain).then(|| members.to_vec());
        let has_room = members.len() <= MANY || out.position().0 - start.0 >= ROOMY * members.len();
        let names = Names::new(out.names(), long, order);
        let was_unsorted = names.sort(copy.as_deref_mut().unwrap_or(members), has_room && is_plain)?;
        let must_move = !is_plain || (was_unsorted && order != Order::AsDeclared);
        let is_lean = !is_plain || !has_room;
        if must_move && !is_lean {
            out.reorder(start, members.iter().map(|member| member.span(long).text()));
        }
        if is_lean || members.len() > MANY {
            self.drain(first, (must_move && is_lean).then_some((start, out)));
        }
        Ok(())
    }

    /// Frees the records from `first` on. Any `text` is rewritten meanwhile, so they shrink as its second copy grows.
    #[inline(never)]
    fn drain(&mut self, first: usize, text: Option<(Position, &mut Output)>) {
        let trim = |stack: &mut Vec<Member>| {
            if stack.capacity() - stack.len() > MANY.max(stack.len() / 3) {
                stack.shrink_to_fit();
            }
        };
        if let Some((start, out)) = text {
            self.stack[first..].reverse();
            let end = out.position();
            out.edit(start, |edit| {
                while let Some(member) = self.stack[first..].last() {
                    keep_escaped(member.span(&self.long), edit.skip_until(end));
                    self.stack.pop();
                    trim(&mut self.stack);
                }
            });
        }
        self.stack.truncate(first);
        trim(&mut self.stack);
    }
}

fn keep_escaped(member: Span, edit: &mut Edit<'_>) {
    let name = member.name();
    if plain_len(&edit.insert()[name.start..]) >= name.len() {
        return edit.keep(member.text());
    }
    edit.insert().extend(BEFORE_NAME);
    // A part at a time, so that a long name is never held three times.
    for start in name.clone().step_by(256) {
        let part = &mut [0; 256][..256.min(name.end - start)];
        part.copy_from_slice(&edit.insert()[start..name.end.min(start + 256)]);
        edit.insert().reserve_sparingly(8 * 256);
        append_escaped(edit.insert(), part);
    }
    edit.keep(name.end..member.text().end);
}
