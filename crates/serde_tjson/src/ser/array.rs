//! Computes the tag of an array, a set or a tuple from its elements. The core calls it through `ListHooks`.
//!
//! The tag comes before the elements that determine it. So a provisional tag is written first, the types of the
//! elements are merged as they arrive, and the tag is corrected when the array closes:
//!
//! ```text
//! opened           "v:A<O>":                  the provisional tag, for an array of objects
//! elements added   "v:A<O>":["1","-2"]        `u` merged with `i` is `i`
//! closed           "v:A<i>":["1","-2"]        one byte is overwritten
//! ```
//!
//! A tag of another length, such as `A<A<i>>`, needs an edit that moves the elements. If the elements have no common
//! type, `rewrite.rs` first turns them into objects.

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
    /// `{"0:s":"x","1:i":"2"}`. The option `envelopes` turns that off by treating every tuple as a list.
    kind: SequenceKind,
    is_top_level: bool,
    /// The tag in the array's key. It is `None` if the array has no key, as inside another array.
    tag: Option<ProvisionalTag>,
    /// The common type of the elements so far.
    elements: Shape,
    /// The serializer logs the positions that it would have to edit if an array's elements had mixed types. This is
    /// where the entries for this array start in that log.
    log_at_open: TrailCheckpoint,
    /// The end of the log of positions to edit, just after the entry for this array's previous element.
    log_after_element: TrailCheckpoint,
}

/// The tag that is written for an array before its elements are known. It is `A<O>`, or `A<>` if serde announced no
/// elements. A set has `S` in place of `A`.
#[derive(Clone, Copy)]
struct ProvisionalTag {
    start: OutputPosition,
    /// The position of the `O`, if the tag has one.
    element_letter: Option<OutputPosition>,
}

impl ListHooks<TjsonFormat> for OpenArray {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(serializer: &mut TjsonSerializer<'_>, mut kind: SequenceKind, len: Option<usize>) -> Result<Self> {
        if kind == SequenceKind::Tuple && serializer.context.format.has_envelopes {
            kind = SequenceKind::List;
        }
        // A document must be an object. A top-level tuple is rewritten as one when it closes.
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

    /// Merges the type of an `element` into the array's element type. `start` is the position of the comma before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_element(&mut self, format: &mut TjsonFormat, start: OutputPosition, element: Shape) -> Result<()> {
        // Mixed types are allowed if each element can get a tag of its own: as a member of an object that replaces a
        // tuple, or inside an envelope such as `{"$:u":"1"}`. Log the element's position and type for that edit.
        let allows_mixed_types = self.kind == SequenceKind::Tuple || format.has_envelopes;
        if allows_mixed_types {
            // If this array is rewritten, the element gets a tag but its own text stays as it is. So drop any positions
            // that were logged inside the element, and log only its start.
            format.edit_points.truncate(self.log_after_element);
            EditPoint::Element(element.as_written).log(start, &mut format.edit_points);
            self.log_after_element = format.edit_points.checkpoint();
        }

        // Skip the merge if the common type already covers this element, or if the types are already mixed, so that
        // each element will get a tag of its own.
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

        // Drop the positions that were logged for rewriting this array, unless an enclosing array may still need them.
        // That happens only if this array is unchanged, is not an object's member, and `envelopes` is off.
        if needs_rewrite || self.tag.is_some() || format.has_envelopes {
            format.edit_points.truncate(self.log_at_open);
        }
        if self.kind == SequenceKind::Set {
            close_set(context, start, shape.as_written)?;
        }

        if let Some(tag) = self.tag {
            match (tag.element_letter, self.elements.as_written.unnested_tag()) {
                // The provisional tag `A<>` is right for an empty array, and `A<O>` needs at most another letter.
                (None, Some([])) if !became_object => {}
                (Some(position), Some(&[letter])) if !became_object => context.writer.out.overwrite(position, letter),
                _ => replace_tag(context, tag.start, start, shape.as_written),
            }
        }
        Ok(shape)
    }
}

impl OpenArray {
    /// Edits the text of the array at `start` so that its elements have one type, and returns that type. If the array
    /// is a tuple, the tuple itself becomes an object instead.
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

/// Returns the common type of an array's `earlier` elements and its `next` one. Unless `allows_mixed_types` is set,
/// this fails if there is none, not even with tuples and unit variants rewritten as objects.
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

/// Completes the set whose text begins at `start`. The outermost set is read back to reject duplicate
/// members. That also checks the sets inside it, so nested sets are read only once.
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

/// Replaces the provisional tag, which runs from `tag_start` to the array at `array_start`, with the tag of `actual`.
#[inline(never)]
fn replace_tag(
    WriteContext { writer, format }: &mut WriteContext<TjsonFormat>,
    tag_start: OutputPosition,
    array_start: OutputPosition,
    actual: ValueType,
) {
    writer.out.edit(tag_start, |edit| format.nestings.write_key_end(actual, edit.skip_until(array_start).buffer()));
}
