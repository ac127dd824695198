//! The fields of a struct, whose order is worked out once for each set of names.

use alloc::vec::Vec;
use core::ptr;

use super::Writer;
use crate::error::{Error, Result};
use crate::order::KeyOrder;

const SLOTS: usize = 64;
const PROBES: usize = 4;
/// The learnt orders are dropped when they hold more names than this.
const MAX_LEARNT: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Field {
    name: &'static str,
    /// Where the comma before the field stands.
    start: usize,
}

/// Tracks the fields of one struct.
pub struct Fields {
    start: usize,
    first: usize,
    last_name: Option<&'static str>,
    is_in_order: bool,
}

impl Fields {
    /// Opens a struct.
    #[inline(always)]
    pub fn open(writer: &mut Writer) -> Result<Self> {
        Ok(Self { start: writer.enter()?, first: writer.fields.len(), last_name: None, is_in_order: true })
    }

    /// Where the struct starts.
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Records the field that was written from `start` on.
    ///
    /// In a derived `Serialize` both names are literals, so the compiler makes the comparison.
    #[inline(always)]
    pub fn add<O: KeyOrder>(&mut self, writer: &mut Writer, name: &'static str, start: usize) {
        if self.is_in_order {
            self.is_in_order = self.last_name.is_none_or(|last| O::compare(last.as_bytes(), name.as_bytes()).is_lt());
            self.last_name = Some(name);
        }
        writer.fields.push(Field { name, start });
    }

    /// Sorts the fields, which must be unique, and puts braces around them.
    #[inline(always)]
    pub fn close_sorted<O: KeyOrder>(&self, writer: &mut Writer) -> Result<()> {
        self.close(writer, sort::<O>)
    }

    /// Puts braces around the fields, which must be unique, as they stand.
    #[inline(always)]
    pub fn close_as_declared<O: KeyOrder>(&self, writer: &mut Writer) -> Result<()> {
        self.close(writer, check_unique::<O>)
    }

    #[inline(always)]
    fn close(&self, writer: &mut Writer, settle: impl FnOnce(&mut Writer, usize) -> Result<()>) -> Result<()> {
        if !self.is_in_order {
            settle(writer, self.first)?;
        }
        writer.fields.truncate(self.first);
        writer.bracket(self.start, b'{', b'}');
        Ok(())
    }
}

#[inline(never)]
fn check_unique<O: KeyOrder>(writer: &mut Writer, first: usize) -> Result<()> {
    writer.check()?;
    let learnt = writer.orders.of::<O>(&writer.fields[first..]).map(drop);
    learnt.map_err(|error| writer.fail(error))
}

#[inline(never)]
fn sort<O: KeyOrder>(writer: &mut Writer, first: usize) -> Result<()> {
    writer.check()?;
    let fields = &writer.fields[first..];
    let order = match writer.orders.of::<O>(fields) {
        Ok(order) => order,
        Err(error) => return Err(writer.fail(error)),
    };
    let end = writer.out.len();
    let start_of = |index: usize| fields.get(index).map_or(end, |field| field.start);
    let in_place = order.iter().enumerate().take_while(|&(place, ranked)| ranked.index == place).count();
    let pieces = order[in_place..].iter().map(|ranked| start_of(ranked.index)..start_of(ranked.index + 1));
    writer.out.reorder(start_of(in_place), writer.depth, pieces);
    Ok(())
}

/// A name, and where among its struct's fields it was written.
struct Ranked {
    name: &'static str,
    index: usize,
}

/// The sorted orders of the sets of names seen so far.
///
/// Names are `'static`, so the same address and length prove the same name without reading it.
pub(super) struct Orders {
    /// One run for each set of names.
    learnt: Vec<Ranked>,
    /// The start and length of a run, by a hash of its names' addresses.
    slots: [(u16, u16); SLOTS],
}

impl Default for Orders {
    #[inline]
    fn default() -> Self {
        Self { learnt: Vec::new(), slots: [(0, 0); SLOTS] }
    }
}

impl Orders {
    #[inline(always)]
    fn of<O: KeyOrder>(&mut self, fields: &[Field]) -> Result<&[Ranked]> {
        let sum = fields.iter().fold(0u64, |sum, field| sum.wrapping_add(field.name.as_ptr().addr() as u64));
        let home = (sum.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2())) as usize;
        let mut free = home;
        for slot in (home..home + PROBES).map(|slot| slot % SLOTS) {
            let (start, len) = (usize::from(self.slots[slot].0), usize::from(self.slots[slot].1));
            let is_same =
                |ranked: &Ranked| fields.get(ranked.index).is_some_and(|field| ptr::eq(field.name, ranked.name));
            if len == fields.len() && self.learnt[start..][..len].iter().all(is_same) {
                return Ok(&self.learnt[start..][..len]);
            }
            if len == 0 {
                free = slot;
                break;
            }
        }
        self.learn::<O>(fields, free)
    }

    #[inline(never)]
    fn learn<O: KeyOrder>(&mut self, fields: &[Field], slot: usize) -> Result<&[Ranked]> {
        if self.learnt.len() > MAX_LEARNT {
            self.learnt.clear();
            self.slots = [(0, 0); SLOTS];
        }
        let start = self.learnt.len();
        self.learnt.extend(fields.iter().enumerate().map(|(index, field)| Ranked { name: field.name, index }));
        let run = &mut self.learnt[start..];
        run.sort_unstable_by(|a, b| O::compare(a.name.as_bytes(), b.name.as_bytes()));
        if let Some(twins) = run.windows(2).find(|pair| pair[0].name == pair[1].name) {
            return Err(Error::duplicate_key(twins[0].name));
        }
        if let (Ok(start), Ok(len)) = (start.try_into(), run.len().try_into()) {
            self.slots[slot] = (start, len);
        }
        Ok(run)
    }
}
