//! Sorts the members of an object after they have been written, and rejects duplicate names.
//!
//! `object.rs` writes each member as it arrives and adds a [`MemberRecord`] that says where the member's text is. When
//! the object closes, the records are sorted by name. Only if that changes their order is the text moved:
//!
//! ```text
//! as written        ,"id":7,"age":30      records: id at 0..7, age at 7..16
//! records sorted    ,"id":7,"age":30      records: age at 7..16, id at 0..7
//! text moved        ,"age":30,"id":7
//! brackets added    {"age":30,"id":7}
//! ```
//!
//! The formats order names by their unescaped bytes. So names are written unescaped, where they can be compared
//! directly, and the few that need escapes get them while the text is moved.

use alloc::vec::Vec;
use core::{cmp::Ordering, ops::Range};

use super::field_order::{FieldNameId, FieldOrderCache};
use super::output::{EditableOutput, OutputPosition};
use crate::error::{Error, Result};
use crate::kernel::{append_escaped, valid_utf8_prefix};

/// The text of a member starts with a comma and the opening quote of its name.
pub(super) const BEFORE_NAME: &[u8] = b",\"";

/// The sorted order of a struct's fields is cached only if the struct has at least this many fields. With fewer,
/// sorting is about as fast as a cache lookup. The value is an estimate, not a measured optimum.
const MIN_CACHED_FIELDS: usize = 9;
/// Limits the total number of field names that nested structs may collect in order to look up their sorted order in the
/// cache. A struct that would exceed it is sorted without the cache. This bounds memory, and is far more than ordinary
/// types need.
const MAX_CACHED_FIELDS: usize = 1024;
/// An object with up to this many members is sorted by comparing names. A larger one is first sorted by a `u64` made
/// from each name's first bytes. The limit is 20 because the standard library sorts up to 20 items by insertion sort,
/// which is fast even with full comparisons.
const FEW_MEMBERS: usize = 20;
/// How many bytes of a member's name are sure to fit in its `u64` sort key. The eighth byte may hold the name's length.
const NAME_BYTES_PER_KEY: usize = 7;
/// Long member names are sorted a few bytes at a time, recursively. Names whose common prefix is longer than this are
/// compared whole instead, which bounds the recursion.
const MAX_KEY_OFFSET: usize = 128;

/// The order in which an object's members are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MemberOrder {
    /// Members are sorted by the bytes of their names.
    Bytewise,
    /// Members are sorted by the length of their names, and then by the bytes.
    ShorterFirst,
    /// A struct's fields stay in declared order. Their names are sorted only to find duplicates.
    Declared,
}

/// Packs the bytes of `name` from `offset` on into a `u64` key that is cheap to compare. If two keys differ, their
/// names are in the same order as the keys. If they are equal, the names themselves have to be compared.
///
/// The key is eight bytes of the name in big-endian order, padded with zeros, so `"id"` has `0x6964_0000_0000_0000`.
/// If shorter names come first, the name's length goes in front: `0x0269_6400_0000_0000`.
#[inline(always)]
fn sort_key(name: &[u8], offset: usize, order: MemberOrder) -> u64 {
    let rest = name.get(offset..).unwrap_or_default();
    let bytes = match rest.first_chunk() {
        Some(&chunk) => u64::from_be_bytes(chunk),
        // Fewer than eight bytes are left, so pack them big-endian and pad with zeros: `"id"` gives `0x6964_00…00`.
        None => rest.iter().rfold(0, |later, &byte| u64::from(byte) << 56 | later >> 8),
    };

    match order {
        // The name's length becomes the key's highest byte. Names of 255 bytes or more all get the same, greatest key.
        MemberOrder::ShorterFirst if name.len() < 255 => (name.len() as u64) << 56 | bytes >> 8,
        MemberOrder::ShorterFirst => u64::MAX,
        _ => bytes,
    }
}

/// Says where one member of an open object is in the output buffer.
#[derive(Clone, Copy)]
pub(super) struct MemberRecord {
    /// The first bytes of the member's name, packed into a number. Most comparisons need only this, and not the name.
    sort_key: u64,
    /// The offset of the comma before the member.
    pub(super) start: usize,
    name_end: usize,
    /// The offset just after the member's value.
    pub(super) end: usize,
}

impl MemberRecord {
    /// Returns the range of the buffer that holds the member's unescaped name.
    pub(super) fn name(&self) -> Range<usize> {
        self.start + BEFORE_NAME.len()..self.name_end
    }

    fn text(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// The sorting state of an object that is being written: whether its member names have arrived in order so far, and
/// where its entries start in the [`MemberStack`] that all unfinished objects share.
///
/// A derived struct has constant field names, so the compiler can see whether they are in order, and then omits the
/// sort. That saves 19% of the instructions for writing the benchmark file `citm_catalog.json`.
#[derive(Clone, Copy)]
pub(super) struct OpenObject {
    order: MemberOrder,
    first_record: usize,
    /// The index of this struct's first field in `MemberStack::field_names`. It is `None` for a map, and for a struct
    /// whose sorted order is not cached.
    first_field_name: Option<usize>,
    last_sort_key: Option<u64>,
    /// Whether the sort key of each name (its first bytes as a number) was greater than that of the name before. If so,
    /// the names are already sorted and unique.
    are_keys_increasing: bool,
    /// Whether any name contains a byte that JSON has to escape.
    pub(super) needs_escapes: bool,
}

impl OpenObject {
    /// Notes whether `name` arrives in sorted order, and returns the record of a member whose text starts at `start`.
    /// The caller sets the record's `end` once the member's value is written.
    #[inline(always)]
    pub(super) fn begin_member(&mut self, OutputPosition(start): OutputPosition, name: &[u8]) -> MemberRecord {
        let sort_key = sort_key(name, 0, self.order);
        self.are_keys_increasing &= self.last_sort_key < Some(sort_key);
        self.last_sort_key = Some(sort_key);
        MemberRecord { sort_key, start, name_end: start + BEFORE_NAME.len() + name.len(), end: start }
    }
}

/// Records where each member of every unfinished object is in the output. The innermost object's members come last. All
/// objects share this one stack, so that writing an object needs no allocation of its own.
#[derive(Default)]
pub(super) struct MemberStack {
    records: Vec<MemberRecord>,
    /// The field names of the unfinished structs that use `cache`. A struct's list of names is its key in the cache.
    field_names: Vec<FieldNameId>,
    cache: FieldOrderCache,
}

impl MemberStack {
    /// Starts an object. `field_count` is the length that was passed to `serialize_struct`, or 0 for a map.
    #[inline]
    pub(super) fn open(&self, order: MemberOrder, field_count: usize) -> OpenObject {
        let name_count = self.field_names.len();
        let is_cached = field_count >= MIN_CACHED_FIELDS && field_count.saturating_add(name_count) <= MAX_CACHED_FIELDS;
        OpenObject {
            order,
            first_record: self.records.len(),
            first_field_name: is_cached.then_some(name_count),
            last_sort_key: None,
            are_keys_increasing: true,
            needs_escapes: false,
        }
    }

    /// Records a `member` of `object` that has been written completely. `field` is its name if the object is a struct.
    #[inline(always)]
    pub(super) fn push(&mut self, object: OpenObject, member: MemberRecord, field: Option<&'static str>) {
        if let Some(name) = field
            && object.first_field_name.is_some()
        {
            self.field_names.push([name.as_ptr().addr(), name.len()]);
        }
        self.records.push(member);
    }

    /// Pops the member records of `object`, which must be the innermost object, and returns how many there were.
    #[inline]
    pub(super) fn discard(&mut self, object: OpenObject) -> usize {
        let count = self.records.len() - object.first_record;
        self.records.truncate(object.first_record);
        if let Some(first) = object.first_field_name {
            self.field_names.truncate(first);
        }
        count
    }

    /// Finishes `object`, whose members were written to `out` from `start` on. This sorts them in place, and escapes
    /// their names where necessary. Fails if a name occurs twice.
    #[inline(always)]
    pub(super) fn close(&mut self, object: OpenObject, start: OutputPosition, out: &mut EditableOutput) -> Result<()> {
        if object.needs_escapes || !object.are_keys_increasing {
            self.rearrange(object, start, out)?;
        }
        self.discard(object);
        Ok(())
    }

    /// Sorts the members of `object` by name, or looks up their order in `self.cache`. Then rewrites their text, which
    /// begins at `start`, if the order has changed or a name needs escapes.
    #[inline(never)]
    fn rearrange(&mut self, object: OpenObject, start: OutputPosition, out: &mut EditableOutput) -> Result<()> {
        let members = &mut self.records[object.first_record..];
        let sorter = MemberSorter { text: out.buffer(), order: object.order };
        let keeps_order = object.order == MemberOrder::Declared;

        if object.needs_escapes {
            // Fields that must stay in declared order are sorted too, but in a copy, and only to detect duplicate
            // names.
            if keeps_order {
                sorter.sort(&mut members.to_vec())?;
            } else {
                sorter.sort(members)?;
            }
            rewrite_with_escapes(members, start, out);
            return Ok(());
        }

        if let Some(first) = object.first_field_name
            && let Some(indexes) =
                self.cache.get_or_insert_with(&self.field_names[first..], || sorter.sorted_indexes(members))?
        {
            if !keeps_order && !indexes.is_sorted() {
                out.reorder(start, indexes.iter().map(|&index| members[index].text()));
            }
            return Ok(());
        }

        // If the names are strictly increasing, they are already sorted and unique. Otherwise sort them, which also
        // detects duplicates, and move their text unless they must stay in declared order.
        if !members.is_sorted_by(|a, b| sorter.compare(a, b).is_lt()) {
            sorter.sort(members)?;
            if !keeps_order {
                out.reorder(start, members.iter().map(MemberRecord::text));
            }
        }
        Ok(())
    }
}

/// Replaces the text from `start` on with the text of `members`, in their order and with their names escaped.
fn rewrite_with_escapes(members: &[MemberRecord], start: OutputPosition, out: &mut EditableOutput) {
    let end = out.position();
    out.edit(start, |edit| {
        for member in members {
            // The name is copied out because the buffer cannot be borrowed while it is appended to.
            let buffer = edit.skip_until(end).buffer();
            let name = buffer[member.name()].to_vec();
            buffer.extend(BEFORE_NAME);
            append_escaped(buffer, &name);
            edit.keep(member.name_end..member.end);
        }
    });
}

/// Sorts the records of an object's members by the names that they point to in `text`.
struct MemberSorter<'a> {
    text: &'a [u8],
    order: MemberOrder,
}

impl MemberSorter<'_> {
    /// Returns the indexes that would put `members` in sorted order. Fails if a name occurs twice.
    fn sorted_indexes(&self, members: &[MemberRecord]) -> Result<Vec<usize>> {
        let mut sorted = members.to_vec();
        self.sort(&mut sorted)?;
        // `members` is in the order of the text, so a binary search by offset finds a member's index.
        Ok(sorted.iter().map(|member| members.partition_point(|other| other.start < member.start)).collect())
    }

    /// Sorts `members` by name. Fails if a name occurs twice.
    fn sort(&self, members: &mut [MemberRecord]) -> Result<()> {
        if self.order == MemberOrder::ShorterFirst && members.len() > FEW_MEMBERS {
            // Sort by length first. A `BTreeMap` delivers its keys in bytewise order, so this stable sort already
            // yields the final order, and `sort_from` only has to confirm it. That saves 26% of the instructions in the
            // benchmark that writes a `BTreeMap` as MemoDB JSON.
            members.sort_by_key(|member| member.name().len());
        }
        self.sort_from(members, 0)
    }

    /// Sorts `members` by name, and fails on a duplicate. All the names must have the same first `offset` bytes, and
    /// each `sort_key` must hold the bytes of its name that follow those.
    fn sort_from(&self, members: &mut [MemberRecord], offset: usize) -> Result<()> {
        if members.len() <= FEW_MEMBERS || offset > MAX_KEY_OFFSET {
            members.sort_by(|a, b| self.compare(a, b));
            return match members.windows(2).find(|pair| self.compare(&pair[0], &pair[1]).is_eq()) {
                Some(pair) => Err(Error::duplicate_key(valid_utf8_prefix(self.name(&pair[0])))),
                None => Ok(()),
            };
        }

        // Sort by `sort_key`, which holds a few bytes of each name. Then sort each group of equal keys recursively by
        // the next few bytes. Comparing whole names takes 2.5 times the instructions for URLs, which share long
        // prefixes.
        members.sort_by_key(|member| member.sort_key);
        let next_offset = offset + NAME_BYTES_PER_KEY;
        for group in members.chunk_by_mut(|a, b| a.sort_key == b.sort_key).filter(|group| group.len() > 1) {
            for member in &mut *group {
                member.sort_key = sort_key(self.name(member), next_offset, self.order);
            }
            self.sort_from(group, next_offset)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn compare(&self, a: &MemberRecord, b: &MemberRecord) -> Ordering {
        a.sort_key.cmp(&b.sort_key).then_with(|| self.compare_names(a, b))
    }

    #[inline(never)]
    fn compare_names(&self, a: &MemberRecord, b: &MemberRecord) -> Ordering {
        match a.name().len().cmp(&b.name().len()) {
            by_length if by_length.is_ne() && self.order == MemberOrder::ShorterFirst => by_length,
            _ => self.name(a).cmp(self.name(b)),
        }
    }

    fn name(&self, member: &MemberRecord) -> &[u8] {
        &self.text[member.name()]
    }
}
