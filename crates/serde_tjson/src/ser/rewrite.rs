//! Rewrites the text of an array whose elements have no common type. `array.rs` calls it when such an array closes.
//!
//! The elements of a TJSON array must all have one type, but all objects count as the same type. So elements are turned
//! into objects where that is possible:
//!
//! | value | as first written | rewritten |
//! |---|---|---|
//! | a tuple | `["x","2"]` | `{"0:s":"x","1:i":"2"}` |
//! | a unit variant | `"Empty"` | `{"Empty:O":{}}` |
//! | any other value that is no object, with the option `envelopes` | `"2"` | `{"$:i":"2"}` |
//!
//! The text alone does not show which arrays are tuples, or whether `"2"` is a string or an integer. So while it
//! writes, the serializer records an [`EditPoint`] for each position that a rewrite may have to edit.

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::write_u64;
use richjson_core::__private::write::{OutputEdit, OutputPosition, Trail, TrailCheckpoint};

use super::shape::{NestingTable, Shape, ValueType};
use super::state::TjsonFormat;

/// A place in the output that must be edited if an array turns out to have elements of mixed types. TJSON does not
/// allow such an array, so its elements are then rewritten as objects.
#[derive(Clone, Copy)]
pub(super) enum EditPoint {
    /// The `[` or `,` before an element, together with the element's type. This is recorded for the elements of tuples,
    /// and for those of all arrays if `Options::envelopes` is on.
    Element(ValueType),
    /// The position just after a tuple's `]`.
    TupleEnd,
    /// The opening quote of a unit variant's name.
    UnitVariantStart,
    /// The position just after the closing quote of a unit variant's name.
    UnitVariantEnd,
}

impl EditPoint {
    /// Appends this edit point and its `position` to `trail`. A `Trail` is a list of output positions with one number
    /// for each, so the variant is encoded as a number.
    #[inline]
    pub(super) fn log(self, position: OutputPosition, trail: &mut Trail) {
        let number = match self {
            Self::TupleEnd => 0,
            Self::UnitVariantStart => 1,
            Self::UnitVariantEnd => 2,
            Self::Element(element_type) => element_type.to_number() + 3,
        };
        trail.push(position, number);
    }

    /// Converts a number that [`EditPoint::log`] stored back into an `EditPoint`.
    fn from_number(number: u64) -> Self {
        match number {
            0 => Self::TupleEnd,
            1 => Self::UnitVariantStart,
            2 => Self::UnitVariantEnd,
            _ => Self::Element(ValueType::from_number(number - 3)),
        }
    }
}

/// Rewrites tuples and unit variants as objects: `["x","2"]` becomes `{"0:s":"x","1:i":"2"}`, and `"Empty"` becomes
/// `{"Empty:O":{}}`. Their positions are the entries of `format.edit_points` after `checkpoint`.
pub(super) fn rewrite_as_objects(checkpoint: TrailCheckpoint, format: &TjsonFormat, edit: &mut OutputEdit<'_>) {
    // `index` counts the elements of the current tuple. One counter is enough, because `edit_points` never holds nested
    // tuples: an outer tuple removes the entries of any tuple inside it.
    let mut index = 0;
    for (position, number) in format.edit_points.since(checkpoint) {
        match EditPoint::from_number(number) {
            EditPoint::Element(element_type) => {
                // Replace the `[` or `,` before the element with the start of a member, such as `{"0:s":`.
                let out = edit.keep_until(position).skip_byte().buffer();
                out.extend(if index == 0 { b"{\"" } else { b",\"" });
                write_u64(index, out);
                out.push(b':');
                format.nestings.write_key_end(element_type, out);
                index += 1;
            }
            EditPoint::TupleEnd if index == 0 => edit.replace_suffix(position, b"[]").extend(b"{}"),
            EditPoint::TupleEnd => {
                edit.replace_suffix(position, b"]").push(b'}');
                index = 0;
            }
            EditPoint::UnitVariantStart => edit.keep_until(position).buffer().push(b'{'),
            EditPoint::UnitVariantEnd => edit.replace_suffix(position, b"\"").extend(b":O\":{}}"),
        }
    }
}

/// Wraps each element of an array in an object, unless it is one already: `["1",{}]` becomes `[{"$:u":"1"},{}]`. The
/// elements' positions are the entries of `format.edit_points` after `checkpoint`, and the array ends at `end`.
pub(super) fn wrap_in_envelopes(
    checkpoint: TrailCheckpoint,
    end: OutputPosition,
    format: &TjsonFormat,
    edit: &mut OutputEdit<'_>,
) {
    // `edit_points` has only the start of each element. So the `}` that ends a wrapped element is written as part of
    // the `separator` before the next element.
    let mut separator: &[u8] = b"[";
    for (position, number) in format.edit_points.since(checkpoint) {
        let out = edit.keep_until(position).skip_byte().buffer();
        out.extend(separator);
        separator = b",";
        if let EditPoint::Element(element_type) = EditPoint::from_number(number)
            && element_type != Shape::OBJECT.as_written
        {
            open_envelope(element_type, &format.nestings, out);
            separator = b"},";
        }
    }
    edit.replace_suffix(end, b"]").extend(if separator == b"}," { b"}]" } else { b"]" });
}

/// Appends `{"$:TAG":`, where `TAG` is the type tag of `value_type`. This starts an object that wraps one value, such
/// as `{"$:s":"Hi"}`.
pub(super) fn open_envelope(value_type: ValueType, nestings: &NestingTable, out: &mut Buffer) {
    out.extend(b"{\"$:");
    nestings.write_key_end(value_type, out);
}
