//! The serializer for sequences, tuples and sets, which `value.rs` returns from `serialize_seq` and `serialize_tuple`.
//!
//! Each element is written with a comma before it. Closing the list turns the first comma into the opening bracket, so
//! `,1,2` becomes `[1,2]`.

use serde::Serialize;

use super::format::{CompoundSerializer, Format, ListHooks, SequenceKind, ValuePlace, ValueSerializer, WriteContext};
use super::macros::serialize_elements;
use super::output::OutputPosition;
use crate::error::{Error, Result};
use crate::marker::Marker;

/// Writes a sequence, a tuple or a set as a JSON array.
pub struct ListSerializer<'a, F: Format> {
    context: &'a mut WriteContext<F>,
    format_state: F::List,
    start: OutputPosition,
    started_count: usize,
    /// The number of elements that were written completely. If an element fails or panics, this stays behind
    /// `started_count`, so closing the list fails even if the caller ignored the error.
    finished_count: usize,
}

impl<'a, F: Format> ListSerializer<'a, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(mut serializer: ValueSerializer<'a, F>, kind: SequenceKind, len: Option<usize>) -> Result<Self> {
        let kind = if serializer.marker == Marker::Set { SequenceKind::Set } else { kind };
        let format_state = F::List::open(&mut serializer, kind, len)?;
        let start = serializer.context.writer.enter()?;
        Ok(Self { context: serializer.context, format_state, start, started_count: 0, finished_count: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let index = self.started_count;
        self.started_count += 1;

        let start = self.context.writer.out.position();
        self.context.writer.out.buffer().push(b',');
        let result = match value.serialize(ValueSerializer::new(self.context, ValuePlace::Element)) {
            Ok(shape) => self.format_state.add_element(&mut self.context.format, start, shape),
            Err(error) => Err(error),
        };

        // Check the output's length against `max_bytes` after every element, because an iterator may never end.
        let writer = &mut self.context.writer;
        Error::in_index(result, index).and_then(|()| writer.check_len()).map_err(|error| writer.record_error(error))?;
        self.finished_count += 1;
        Ok(())
    }
}

impl<F: Format> CompoundSerializer for ListSerializer<'_, F> {
    type Format = F;

    fn context(&mut self) -> &mut WriteContext<F> {
        self.context
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<F::Shape> {
        if self.finished_count != self.started_count {
            return Err(self.context.writer.incomplete_item_error());
        }
        self.context.writer.out.add_brackets(self.start, b'[', b']');
        let shape = self.format_state.close(self.context, self.start)?;
        self.context.writer.leave().map(|()| shape)
    }
}

serialize_elements!([F: Format] ListSerializer<'_, F> => F::Shape);
