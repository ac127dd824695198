//! Arrays, sets and tuples.

use alloc::{string::String, vec::Vec};

use richjson_core::__private::Quoted;
use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::write::{Checkpoint, Place, Position, Sequence, WriteContext};

use super::marks::{Mark, put_in_envelopes, put_in_object_form};
use super::shape::{Shape, Type};
use super::state::{AFTER_TAG, TjsonFormat, Value, envelop_top, needs_envelopes};
use crate::Result;
use crate::de::check_written;

/// An open array.
#[derive(Clone, Copy, Default)]
pub struct Array {
    /// With envelopes a tuple has no object form, and counts as a list.
    sequence: Sequence,
    is_top: bool,
    tag: Option<Guess>,
    /// The merged shape of the elements so far.
    elements: Shape,
    /// The marks before the array, and after the last element that the array itself marked.
    marks: (Checkpoint, Checkpoint),
}

/// A member's tag, as it stands until the elements are known: `A<>` or `A<O>`, or the same for a set.
#[derive(Clone, Copy)]
struct Guess {
    start: Position,
    parameter: Option<Position>,
}

impl Array {
    #[inline(always)]
    pub(super) fn open(value: &mut Value<'_>, sequence: Sequence, len: Option<usize>) -> Result<Self> {
        let has_object_form = sequence == Sequence::Tuple && !value.context.format.has_envelopes;
        let sequence = if sequence == Sequence::Tuple && !has_object_form { Sequence::List } else { sequence };
        let is_top = value.place == Place::Top;
        if is_top && !has_object_form {
            envelop_top(value.context, "an array")?;
        }
        let WriteContext { writer, format } = value.context;
        let tag = matches!(value.place, Place::Member | Place::Field).then(|| {
            let start = writer.out.position();
            writer.out.end().extend(if sequence == Sequence::Set { b"S<" } else { b"A<" });
            let parameter = (len != Some(0)).then(|| writer.out.position());
            writer.out.end().extend_from_block(*b"O", parameter.is_some().into());
            writer.out.end().extend_all([b">", AFTER_TAG]);
            Guess { start, parameter }
        });
        format.open_sets += usize::from(sequence == Sequence::Set);
        let marks = format.marks.checkpoint();
        Ok(Self { sequence, is_top, tag, elements: Shape::NONE, marks: (marks, marks) })
    }

    #[inline(always)]
    pub(super) fn add(&mut self, format: &mut TjsonFormat, start: Position, element: Shape) -> Result<()> {
        let may_wrap_each = self.sequence == Sequence::Tuple || format.has_envelopes;
        if may_wrap_each {
            // Nothing inside such an element changes its form for the sake of an array outside.
            format.marks.back_to(self.marks.1);
            Mark::Element(element.usual).note(start, &mut format.marks);
            self.marks.1 = format.marks.checkpoint();
        }
        // Once such elements disagree, nothing more depends on their shapes.
        if !(self.elements.covers(element) || may_wrap_each && self.elements.usual.is_conflict()) {
            let is_first = self.elements == Shape::NONE;
            self.elements = if is_first { element } else { merge(format, self.elements, element, may_wrap_each)? };
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn close(&mut self, context: &mut WriteContext<TjsonFormat>, start: Position) -> Result<Shape> {
        let is_tuple = self.sequence == Sequence::Tuple;
        if is_tuple {
            Mark::TupleEnd.note(context.writer.out.position(), &mut context.format.marks);
        }
        let is_converted = self.elements.usual.is_conflict() || (is_tuple && self.is_top);
        if is_converted {
            self.elements = convert(context, start, *self)?;
        }
        let format = &mut context.format;
        let shape = match self.sequence {
            Sequence::Tuple if is_converted => Shape::OBJECT,
            sequence => format.nestings.wrap(sequence, self.elements),
        };
        // Only an array around this one can still have a use for its marks.
        if is_converted || self.tag.is_some() || format.has_envelopes {
            format.marks.back_to(self.marks.0);
        }
        if self.sequence == Sequence::Set {
            close_set(context, start, shape.usual)?;
        }
        if let Some(guess) = self.tag {
            match (guess.parameter, self.elements.usual.bare_tag()) {
                _ if is_tuple && is_converted => replace_tag(context, guess.start, start, shape.usual),
                (None, Some([])) => {}
                (Some(parameter), Some(&[letter])) => context.writer.out.overwrite(parameter, letter),
                _ => replace_tag(context, guess.start, start, shape.usual),
            }
        }
        Ok(shape)
    }
}

/// The shape of the elements so far together with `next`, unless no form makes them agree.
#[inline(never)]
fn merge(TjsonFormat { nestings, .. }: &TjsonFormat, so_far: Shape, next: Shape, may_disagree: bool) -> Result<Shape> {
    let usual = nestings.merge(so_far.usual, next.usual);
    let as_objects = nestings.merge(so_far.as_objects, next.as_objects);
    if may_disagree || !usual.is_conflict() || !as_objects.is_conflict() {
        return Ok(Shape { usual, as_objects });
    }
    let tag = |of: Type| {
        let mut text = Buffer::new();
        nestings.write_tag(of, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    };
    let earlier = tag(if so_far.usual.is_conflict() { so_far.as_objects } else { so_far.usual });
    Err(needs_envelopes(format_args!(
        "a TJSON array holds one type, but this element is {} and those before it are {}; use a struct or an enum",
        Quoted(&tag(next.usual)),
        Quoted(&earlier),
    )))
}

/// Edits the `array` at `start`, whose elements disagree, and returns the shape that they then have.
#[inline(never)]
fn convert(
    WriteContext { writer, format }: &mut WriteContext<TjsonFormat>,
    start: Position,
    array: Array,
) -> Result<Shape> {
    let (elements, (marks, _), end) = (array.elements, array.marks, writer.out.position());
    writer.check_len()?;
    if format.has_envelopes {
        writer.out.edit(start, |edit| put_in_envelopes(marks, end, format, edit));
        return Ok(Shape::OBJECT);
    }
    if array.sequence != Sequence::Tuple && elements.as_objects.is_too_deep() {
        return Err(writer.limits.too_deep());
    }
    writer.out.edit(start, |edit| put_in_object_form(marks, format, edit));
    Ok(Shape { usual: elements.as_objects, ..elements })
}

/// Checks the outermost set, and with it all those inside.
#[inline(never)]
fn close_set(
    WriteContext { writer, format }: &mut WriteContext<TjsonFormat>,
    start: Position,
    set: Type,
) -> Result<()> {
    writer.check_len()?;
    format.open_sets -= 1;
    if format.open_sets > 0 {
        return Ok(());
    }
    let text = writer.out.text_from(start);
    // Leave room for a tag of the usual length, so that the buffer is allocated only once.
    let mut tagged_set = Buffer::from(Vec::with_capacity(16 + text.len()));
    format.nestings.write_tag(set, &mut tagged_set);
    let tag_len = tagged_set.len();
    tagged_set.extend(&text);
    check_written(&tagged_set, tag_len, format.has_envelopes, format.set_checker.get_or_insert_default())
}

/// Puts the real tag in place of the guess, which stands from `guess` up to the array at `start`.
#[inline(never)]
fn replace_tag(
    WriteContext { writer, format }: &mut WriteContext<TjsonFormat>,
    guess: Position,
    start: Position,
    real: Type,
) {
    writer.out.edit(guess, |edit| {
        let text = edit.skip_until(start).insert();
        format.nestings.write_tag(real, text);
        text.extend(AFTER_TAG);
    });
}
