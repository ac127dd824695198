//! Where tuples and unit variants stand, so that they can be rewritten in their object forms.

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::write_u64;
use richjson_core::__private::write::Writer;

use super::shape::{Nestings, Type};
use crate::Result;

/// A byte of the usual form that the object form spells otherwise.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// The `[` or `,` before a tuple's element. The element's type follows in the log.
    Element,
    /// The `[` of a tuple with no elements.
    EmptyTuple,
    /// The `]` of a tuple.
    TupleEnd,
    /// The opening quote of a unit variant.
    Unit,
    /// The same, where the two levels of the object form would pass the limit.
    UnitTooDeep,
    /// The closing quote of a unit variant.
    UnitEnd,
}

const MARKS: [Mark; 6] =
    [Mark::Element, Mark::EmptyTuple, Mark::TupleEnd, Mark::Unit, Mark::UnitTooDeep, Mark::UnitEnd];
const MARK_BITS: u32 = 3;

/// The marks in the open arrays, in the order of the text.
///
/// An array may be all small tuples, so the log is kept in varints, each mark as its distance from the one before,
/// and stays smaller than the text.
#[derive(Default)]
pub(super) struct Marks {
    log: Buffer,
    last_offset: usize,
}

/// A state of the log to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    len: usize,
    last_offset: usize,
}

impl Marks {
    #[inline(always)]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { len: self.log.len(), last_offset: self.last_offset }
    }

    /// Drops the marks made since `checkpoint`.
    #[inline(always)]
    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        self.log.truncate(checkpoint.len);
        self.last_offset = checkpoint.last_offset;
    }

    #[inline(always)]
    pub(super) fn push(&mut self, mark: Mark, offset: usize) {
        // It wraps only after a swallowed error, and the log is then never read.
        let distance = offset.wrapping_sub(self.last_offset) as u64;
        self.last_offset = offset;
        self.push_varint(distance << MARK_BITS | mark as u64);
    }

    #[inline(always)]
    pub(super) fn push_element(&mut self, offset: usize, element: Type) {
        self.push(Mark::Element, offset);
        self.push_varint(element.to_bits());
    }

    #[inline(always)]
    fn push_varint(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.log.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.log.push(number as u8);
    }

    /// Rewrites the text from `start` on with the object form at each mark since `checkpoint`, and drops those.
    pub(super) fn convert(
        &mut self,
        checkpoint: Checkpoint,
        start: usize,
        nestings: &Nestings,
        writer: &mut Writer,
    ) -> Result<()> {
        let mut log = self.log[checkpoint.len..].iter();
        let mut varint = || {
            let mut number = 0;
            for (index, byte) in log.by_ref().enumerate() {
                number |= u64::from(byte & 0x7f) << (7 * index);
                if byte & 0x80 == 0 {
                    return Some(number);
                }
            }
            None
        };
        let (end, mut is_too_deep) = (writer.out.len(), false);
        let depth = writer.depth();
        writer.out.rewrite(start, depth, |rewrite| {
            let (mut offset, mut kept, mut index) = (checkpoint.last_offset, start, 0);
            while let Some(entry) = varint() {
                offset += (entry >> MARK_BITS) as usize;
                rewrite.keep(kept..offset);
                kept = offset + 1;
                let text = rewrite.text();
                match MARKS[entry as usize % (1 << MARK_BITS)] {
                    Mark::Element => {
                        text.extend(if index == 0 { b"{\"" } else { b",\"" });
                        write_u64(index, text);
                        text.push(b':');
                        nestings.write_tag(Type::from_bits(varint().unwrap_or_default()), text);
                        text.extend(b"\":");
                        index += 1;
                    }
                    Mark::EmptyTuple => text.push(b'{'),
                    Mark::TupleEnd => {
                        text.push(b'}');
                        index = 0;
                    }
                    Mark::Unit => text.extend(b"{\""),
                    Mark::UnitTooDeep => is_too_deep = true,
                    Mark::UnitEnd => text.extend(b":O\":{}}"),
                }
            }
            rewrite.keep(kept..end);
        });
        self.restore(checkpoint);
        if is_too_deep { Err(writer.limits().too_deep()) } else { Ok(()) }
    }
}
