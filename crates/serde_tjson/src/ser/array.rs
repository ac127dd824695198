//! Arrays, sets and tuples.

use alloc::{format, string::String};

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::write::{Context, Payload};
use richjson_core::__private::{ErrorExt, Quoted};
use serde::Serialize;

use super::Writing;
use super::marks::{Checkpoint, Mark};
use super::object::close_variant;
use super::shape::{Sequence, Shape, Type};
use super::value::{Place, ValueWriter};
use crate::de::check_written;
use crate::{Error, ErrorKind, Result};

/// What follows a tag: the end of the key.
const AFTER_TAG: &[u8] = b"\":";

/// Writes a sequence or, with `IS_TUPLE`, a tuple.
pub struct Array<'a, const IS_TUPLE: bool> {
    context: &'a mut Context<Writing>,
    place: Place,
    sequence: Sequence,
    /// Where a member's tag starts. A guess stands there until the elements are known.
    tag_start: usize,
    start: usize,
    count: usize,
    /// The merged shape of the elements so far.
    elements: Shape,
    marks: Checkpoint,
}

impl<'a, const IS_TUPLE: bool> Array<'a, IS_TUPLE> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(
        context: &'a mut Context<Writing>,
        place: Place,
        sequence: Sequence,
        len: Option<usize>,
    ) -> Result<Self> {
        let Context { writer, format } = context;
        let tag_start = writer.out.len();
        match place {
            Place::Top if !IS_TUPLE || sequence == Sequence::Set => {
                return Err(writer.fail(Place::not_an_object("an array")));
            }
            Place::Top | Place::Element => {}
            _ if len == Some(0) => writer.out.extend_all([&[sequence.letter()], b"<>", AFTER_TAG]),
            _ => writer.out.extend_all([&[sequence.letter()], b"<O>", AFTER_TAG]),
        }
        if sequence == Sequence::Set {
            format.open_sets += 1;
        }
        let (start, marks) = (writer.enter()?, format.marks.checkpoint());
        Ok(Self { context, place, sequence, tag_start, start, count: 0, elements: Shape::NONE, marks })
    }

    /// A tuple marked as a set is a set like any other.
    #[inline(always)]
    fn is_tuple(&self) -> bool {
        IS_TUPLE && self.sequence == Sequence::Array
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let (offset, marks) = (self.context.writer.out.len(), self.context.format.marks.checkpoint());
        self.context.writer.out.push(b',');
        let written = value.serialize(ValueWriter::new(self.context, Place::Element));
        written.map_err(|error| self.context.writer.fail_at_index(error, self.count))?;

        let shape = self.context.format.shape;
        if self.is_tuple() {
            // Nothing inside a tuple changes its form for the sake of an array outside.
            self.context.format.marks.restore(marks);
            self.context.format.marks.push_element(offset, shape.usual);
        }
        if self.count == 0 {
            self.elements = shape;
        } else if !self.elements.covers(shape) {
            self.elements = merge(self.context, self.elements, shape, self.count, self.is_tuple())?;
        }
        self.count += 1;
        self.context.writer.check()
    }

    /// Rewrites this tuple, or the tuples and unit variants in this array, as objects.
    #[inline(never)]
    fn convert(&mut self) -> Result<()> {
        let Context { writer, format } = self.context;
        writer.check()?;
        format.marks.convert(self.marks, self.start, &format.nestings, writer).map_err(|error| writer.fail(error))?;
        self.elements.usual = self.elements.as_objects;
        Ok(())
    }

    /// Checks the outermost set, and with it all those inside.
    #[inline(never)]
    fn close_set(&mut self) -> Result<()> {
        let Context { writer, format } = self.context;
        writer.check()?;
        format.open_sets -= 1;
        if format.open_sets > 0 {
            return Ok(());
        }
        writer.out.trim_for(self.start);
        let set = format.nestings.wrap(Sequence::Set, self.elements.usual);
        format.tag.truncate(0);
        format.nestings.write_tag(set, &mut format.tag);
        let checked =
            check_written(&format.tag, &writer.out.text_from(self.start), self.count, false, &mut format.identities);
        checked.map_err(|error| writer.fail(error))
    }

    /// Puts the real tag in place of the guess.
    #[inline(always)]
    fn mend_tag(&mut self, is_object: bool) {
        let guess_len = self.start - self.tag_start - AFTER_TAG.len();
        match self.elements.usual.bare_tag() {
            Some([]) if !is_object && guess_len == "A<>".len() => {}
            Some(&[letter]) if !is_object && guess_len == "A<O>".len() => {
                self.context.writer.out[self.tag_start + 2] = letter
            }
            _ => self.replace_tag(is_object),
        }
    }

    #[inline(never)]
    fn replace_tag(&mut self, is_object: bool) {
        let Context { writer, format } = self.context;
        let whole = if is_object { Type::OBJECT } else { format.nestings.wrap(self.sequence, self.elements.usual) };
        let (value, depth) = (self.start - AFTER_TAG.len()..writer.out.len(), writer.depth());
        writer.out.rewrite(self.tag_start, depth, |rewrite| {
            format.nestings.write_tag(whole, rewrite.text());
            rewrite.keep(value);
        });
    }
}

impl<const IS_TUPLE: bool> Payload for Array<'_, IS_TUPLE> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        self.context.writer.bracket(self.start, b'[', b']');
        if self.is_tuple() {
            if self.count == 0 {
                self.context.format.marks.push(Mark::EmptyTuple, self.start);
            }
            self.context.format.marks.push(Mark::TupleEnd, self.context.writer.out.len() - 1);
        }
        let must_convert = self.elements.usual.is_conflict() || self.place == Place::Top;
        if must_convert {
            self.convert()?;
        }
        if self.sequence == Sequence::Set {
            self.close_set()?;
        }

        let is_object = must_convert && self.is_tuple();
        if self.place.is_member() {
            self.mend_tag(is_object);
            self.context.format.marks.restore(self.marks);
            // All that a member's object asks of it is that it is there.
            self.context.format.shape = Shape::OBJECT;
        } else if is_object {
            self.context.format.shape = Shape::OBJECT;
        } else {
            let is_tuple = self.is_tuple();
            let Writing { shape, nestings, .. } = &mut self.context.format;
            shape.usual = nestings.wrap(self.sequence, self.elements.usual);
            shape.as_objects =
                if is_tuple { Type::OBJECT } else { nestings.wrap(self.sequence, self.elements.as_objects) };
        }
        self.context.writer.leave()
    }

    #[inline]
    fn close_variant(&mut self, start: usize) -> Result<()> {
        close_variant(self.context, start)
    }
}

richjson_core::serialize_elements!([const IS_TUPLE: bool] Array<'_, IS_TUPLE> => ());

/// The shape of the elements so far together with `next`, which is element number `index`.
#[inline(never)]
fn merge(
    Context { writer, format }: &mut Context<Writing>,
    so_far: Shape,
    next: Shape,
    index: usize,
    is_tuple: bool,
) -> Result<Shape> {
    let nestings = &format.nestings;
    let usual = nestings.merge(so_far.usual, next.usual);
    let as_objects = nestings.merge(so_far.as_objects, next.as_objects);
    if is_tuple || !usual.is_conflict() || !as_objects.is_conflict() {
        return Ok(Shape { usual, as_objects });
    }
    let tag = |of: Type| {
        let mut text = Buffer::default();
        nestings.write_tag(of, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    };
    let earlier = tag(if so_far.usual.is_conflict() { so_far.as_objects } else { so_far.usual });
    let message = format!(
        "a TJSON array holds one type, but this element is {} and those before it are {}; use a struct or an enum",
        Quoted(&tag(next.usual)),
        Quoted(&earlier),
    );
    Err(writer.fail_at_index(Error::new(ErrorKind::Unsupported, message), index))
}
