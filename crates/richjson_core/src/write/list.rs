//! Sequences, tuples and sets.

use serde::Serialize;

use super::{Compound, Format, Place, Position, Sequence, ValueSerializer, WriteContext, serialize_elements};
use crate::error::{Error, Result};
use crate::marker::Marker;

/// Writes a list.
pub struct List<'a, F: Format> {
    context: &'a mut WriteContext<F>,
    state: F::List,
    start: Position,
    started: usize,
    /// It falls behind when an element fails or panics, whatever the caller makes of that.
    finished: usize,
}

impl<'a, F: Format> List<'a, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(mut list: ValueSerializer<'a, F>, sequence: Sequence, len: Option<usize>) -> Result<Self> {
        let sequence = if list.marker == Marker::Set { Sequence::Set } else { sequence };
        let state = F::open_list(&mut list, sequence, len)?;
        Ok(Self { start: list.context.writer.enter()?, context: list.context, state, started: 0, finished: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let (start, index) = (self.context.writer.out.position(), self.started);
        self.started += 1;
        self.context.writer.out.end().push(b',');
        let element = value.serialize(ValueSerializer::new(self.context, Place::Element));
        let added = element.and_then(
            #[inline(always)]
            |element| self.context.format.add_element(&mut self.state, start, element),
        );
        let writer = &mut self.context.writer;
        Error::in_index(added, index).and_then(|()| writer.check_len()).map_err(|error| writer.fail(error))?;
        self.finished += 1;
        Ok(())
    }
}

impl<F: Format> Compound for List<'_, F> {
    type Format = F;

    fn context(&mut self) -> &mut WriteContext<F> {
        self.context
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<F::Shape> {
        if self.finished != self.started {
            return Err(self.context.writer.unfinished());
        }
        self.context.writer.out.bracket(self.start, b'[', b']');
        let shape = F::close_list(self.context, &mut self.state, self.start, self.finished)?;
        self.context.writer.leave().map(|()| shape)
    }
}

serialize_elements!([F: Format] List<'_, F> => F::Shape);
