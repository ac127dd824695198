//! Computes the type tag of an array, a set or a tuple, such as `A<i>` for an array of signed integers.
//!
//! The tag is part of the key, so it is written before the elements that determine it. The serializer therefore writes
//! a provisional tag, merges the types of the elements as they arrive, and corrects the tag when the array closes:
//!
//! ```text
//! opened           "v:A<O>":                  the provisional tag, for an array of objects
//! elements added   "v:A<O>":["1","-2"]        `u` (unsigned) merged with `i` (signed) is `i`
//! closed           "v:A<i>":["1","-2"]        one byte is overwritten
//! ```
//!
//! If the final tag has another length, such as `A<A<i>>`, the elements have to be moved. If the elements have no
//! common type, `rewrite.rs` first turns them into objects.

use alloc::string::String;

use richjson_core::__private::Quoted;
use richjson_core::__private::write::{
    ListHooks, OutputPosition, SequenceKind, TrailCheckpoint, ValuePlace, WriteContext,
};

use super::rewrite::{EditPoint, rewrite_as_objects, wrap_in_envelopes};
use super::shape::{AFTER_TAG, NestingTable, Shape, ValueType};
use super::state::{TjsonFormat, TjsonSerializer, needs_envelopes, plan_top_level_envelope};
use crate::Result;
use crate::de::check_written;

/// The state of an array, a set or a tuple while its elements are written.
#[derive(Clone, Copy, Default)]
pub struct OpenArray {
    /// Whether this is a list, a set or a tuple. A tuple of mixed types is rewritten as an object, such as
    /// `{"0:s":"x","1:i":"2"}`. With `Options::envelopes`, every tuple is treated as a list instead.
    kind: SequenceKind,
    is_top_level: bool,
    /// The type tag that was written in the array's key. It is `None` if the array has no key, such as inside another
    /// array.
    tag: Option<ProvisionalTag>,
    /// The common type of the elements so far.
    elements: Shape,
    /// The end of `TjsonFormat::edit_points` when this array was opened. The entries after it are the output positions
    /// to edit if this array's elements turn out to have mixed types.
    log_at_open: TrailCheckpoint,
    /// The end of `TjsonFormat::edit_points` after the previous element of this array was added. Any later entries come
    /// from inside the current element.
    log_after_element: TrailCheckpoint,
}

/// A placeholder for an array's type tag, written before the type of the elements is known. It is `A<O>` (an array of
/// objects), or `A<>` (an empty array) if serde passed a length of 0. A set has `S` in place of `A`.
#[derive(Clone, Copy)]
struct ProvisionalTag {
    start: OutputPosition,
    /// The output position of the `O` in the placeholder tag `A<O>`. It is overwritten once the type of the elements is
    /// known. This is `None` for `A<>`, the tag of an empty array.
    element_letter: Option<OutputPosition>,
}

impl ListHooks<TjsonFormat> for OpenArray {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(serializer: &mut TjsonSerializer<'_>, mut kind: SequenceKind, len: Option<usize>) -> Result<Self> {
        if kind == SequenceKind::Tuple && serializer.context.format.has_envelopes {
            kind = SequenceKind::List;
        }
        // A TJSON document must be an object. A top-level tuple is rewritten as an object when it closes. Any other
        // top-level array is an error, unless the `envelopes` option allows wrapping it in an object.
        let is_top_level = serializer.place == ValuePlace::TopLevel;
        if is_top_level && kind != SequenceKind::Tuple {
            plan_top_level_envelope(serializer.context, "an array")?;
        }

        let out = &mut serializer.context.writer.out;
        let mut tag = None;
        if matches!(serializer.place, ValuePlace::Member | ValuePlace::Field) {
            let start = out.position();
            let mut element_letter = None;
            out.buffer().extend(if kind == SequenceKind::Set { b"S<" } else { b"A<" });
            if len != Some(0) {
                element_letter = Some(out.position());
                out.buffer().push(b'O');
            }
            out.buffer().extend_all([b">", AFTER_TAG]);
            tag = Some(ProvisionalTag { start, element_letter });
        }

        let format = &mut serializer.context.format;
        if kind == SequenceKind::Set {
            format.open_set_count += 1;
        }
        let log_at_open = format.edit_points.checkpoint();
        Ok(Self { kind, is_top_level, tag, elements: Shape::NONE, log_at_open, log_after_element: log_at_open })
    }

    /// Merges the type of the `element` that was just written into the common type of the array's elements. `start` is
    /// the position of the `[` or `,` before the element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_element(&mut self, format: &mut TjsonFormat, start: OutputPosition, element: Shape) -> Result<()> {
        // The elements may have different types in two cases. A tuple can be rewritten as an object, such as
        // `{"0:s":"x","1:i":"2"}`. With the `envelopes` option, each element can be wrapped, as in `{"$:u":"1"}`.
        let allows_mixed_types = self.kind == SequenceKind::Tuple || format.has_envelopes;
        if allows_mixed_types {
            // If this array turns out to mix types, each element is later wrapped as a whole. So drop the positions
            // that `edit_points` holds for the element's contents, and record the element's own position and type.
            format.edit_points.truncate(self.log_after_element);
            EditPoint::Element(element.as_written).log(start, &mut format.edit_points);
            self.log_after_element = format.edit_points.checkpoint();
        }

        // Return early if this element would not change the common type. Also return if the types are already mixed,
        // because each element will then be given its own type tag and no common type is needed.
        if self.elements.includes(element) || (allows_mixed_types && self.elements.as_written.is_mixed()) {
            return Ok(());
        }
        self.elements = if self.elements == Shape::NONE {
            element
        } else {
            merge_shapes(&format.nestings, self.elements, element, allows_mixed_types)?
        };
        Ok(())
    }

    /// Completes the array whose opening bracket is at `start`, and returns its type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, context: &mut WriteContext<TjsonFormat>, start: OutputPosition) -> Result<Shape> {
        let is_tuple = self.kind == SequenceKind::Tuple;
        if is_tuple {
            EditPoint::TupleEnd.log(context.writer.out.position(), &mut context.format.edit_points);
        }
        let needs_rewrite = self.elements.as_written.is_mixed() || (is_tuple && self.is_top_level);
        if needs_rewrite {
            self.elements = self.rewrite(context, start)?;
        }

        let format = &mut context.format;
        let became_object = is_tuple && needs_rewrite;
        let shape = if became_object { Shape::OBJECT } else { format.nestings.wrap(self.kind, self.elements) };

        // Discard the positions that were recorded for rewriting this array. Keep them only if an enclosing array may
        // still rewrite this one: that is, if it was not rewritten here, has no key, and the `envelopes` option is off.
        if needs_rewrite || self.tag.is_some() || format.has_envelopes {
            format.edit_points.truncate(self.log_at_open);
        }
        if self.kind == SequenceKind::Set {
            close_set(context, start, shape.as_written)?;
        }

        if let Some(tag) = self.tag {
            match (tag.element_letter, self.elements.as_written.unnested_tag()) {
                // Correct the placeholder type tag in the array's key. `A<>` is already right for an empty array. In
                // `A<O>`, a one-letter element type can overwrite the `O`. Otherwise the whole tag is replaced.
                (None, Some([])) if !became_object => {}
                (Some(position), Some(&[letter])) if !became_object => context.writer.out.overwrite(position, letter),
                _ => replace_tag(context, tag.start, start, shape.as_written),
            }
        }
        Ok(shape)
    }
}

impl OpenArray {
    /// Rewrites the array at `start`, whose elements have mixed types, by turning elements into objects. Returns the
    /// new common type of the elements. A tuple is instead rewritten as one object, such as `{"0:s":"x","1:i":"2"}`.
    #[inline(never)]
    fn rewrite(self, context: &mut WriteContext<TjsonFormat>, start: OutputPosition) -> Result<Shape> {
        let WriteContext { writer, format } = context;
        writer.check_len()?;
        if format.has_envelopes {
            let end = writer.out.position();
            writer.out.edit(start, |edit| wrap_in_envelopes(self.log_at_open, end, format, edit));
            return Ok(Shape::OBJECT);
        }

        if self.kind != SequenceKind::Tuple && self.elements.as_objects.is_too_deep() {
            return Err(writer.limits.too_deep());
        }
        writer.out.edit(start, |edit| rewrite_as_objects(self.log_at_open, format, edit));
        Ok(Shape { as_written: self.elements.as_objects, ..self.elements })
    }
}

/// Returns the common type of an array's `earlier` elements and its `next` one. Fails if the types conflict even after
/// tuples and unit variants are rewritten as objects, unless `allows_mixed_types` is true.
#[inline(never)]
fn merge_shapes(nestings: &NestingTable, earlier: Shape, next: Shape, allows_mixed_types: bool) -> Result<Shape> {
    let as_written = nestings.merge(earlier.as_written, next.as_written);
    let as_objects = nestings.merge(earlier.as_objects, next.as_objects);
    if allows_mixed_types || !as_written.is_mixed() || !as_objects.is_mixed() {
        return Ok(Shape { as_written, as_objects });
    }

    let earlier_type = if earlier.as_written.is_mixed() { earlier.as_objects } else { earlier.as_written };
    Err(needs_envelopes(format_args!(
        "a TJSON array holds one type, but this element is {} and those before it are {}; use a struct or an enum",
        Quoted(&String::from_utf8_lossy(&nestings.tag(next.as_written))),
        Quoted(&String::from_utf8_lossy(&nestings.tag(earlier_type))),
    )))
}

/// Finishes the set that was written at `start`. If it is not inside another set, this parses its text and fails on
/// duplicate members. That check covers all the sets nested in it, so each is parsed only once.
#[inline(never)]
fn close_set(context: &mut WriteContext<TjsonFormat>, start: OutputPosition, set: ValueType) -> Result<()> {
    let WriteContext { writer, format } = context;
    writer.check_len()?;
    format.open_set_count -= 1;
    if format.open_set_count > 0 {
        return Ok(());
    }

    let mut tagged_set = format.nestings.tag(set);
    let tag_len = tagged_set.len();
    writer.out.copy_text(start, &mut tagged_set);
    check_written(&tagged_set, tag_len, format.has_envelopes, format.set_checker.get_or_insert_default())
}

/// Replaces the placeholder type tag in an array's key with the tag of the type `actual`. The text to replace runs from
/// `tag_start` to `array_start`, the position of the `[`.
#[inline(never)]
fn replace_tag(
    WriteContext { writer, format }: &mut WriteContext<TjsonFormat>,
    tag_start: OutputPosition,
    array_start: OutputPosition,
    actual: ValueType,
) {
    writer.out.edit(tag_start, |edit| format.nestings.write_key_end(actual, edit.skip_until(array_start).buffer()));
}
