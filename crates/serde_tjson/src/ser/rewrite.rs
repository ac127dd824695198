//! Rewrites the text of an array whose elements have no common type. `array.rs` calls it when such an array closes.
//!
//! A TJSON array holds values of one type, but all objects count as the same type. So the values that can be written
//! as objects are turned into objects:
//!
//! | value | as first written | rewritten |
//! |---|---|---|
//! | a tuple | `["x","2"]` | `{"0:s":"x","1:i":"2"}` |
//! | a unit variant | `"Empty"` | `{"Empty:O":{}}` |
//! | any other value that is no object, with the option `envelopes` | `"2"` | `{"$:i":"2"}` |
//!
//! The text does not show where a tuple is, or whether `"2"` is a string or an integer. So the serializer logs an
//! [`EditPoint`] at each position that a rewrite may have to change.

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::write_u64;
use richjson_core::__private::write::{OutputEdit, OutputPosition, Trail, TrailCheckpoint};

use super::shape::{NestingTable, Shape, ValueType};
use super::state::TjsonFormat;

/// A position in the text that has to change if an array's elements are rewritten as objects.
#[derive(Clone, Copy)]
pub(super) enum EditPoint {
    /// The `[` or `,` before an element of this type. The element belongs to a tuple or, with the option `envelopes`,
    /// to any array.
    Element(ValueType),
    /// The position just after a tuple's `]`.
    TupleEnd,
    /// The opening quote of a unit variant's name.
    UnitVariantStart,
    /// The position just after the closing quote of a unit variant's name.
    UnitVariantEnd,
}

impl EditPoint {
    /// Adds this edit point to `trail`, a log that stores one number with each position.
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

    /// Decodes the number that [`EditPoint::log`] stored.
    fn from_number(number: u64) -> Self {
        match number {
            0 => Self::TupleEnd,
            1 => Self::UnitVariantStart,
            2 => Self::UnitVariantEnd,
            _ => Self::Element(ValueType::from_number(number - 3)),
        }
    }
}

/// Rewrites each tuple and unit variant that was logged after `checkpoint` as an object. `["x","2"]` becomes
/// `{"0:s":"x","1:i":"2"}`, and `"Empty"` becomes `{"Empty:O":{}}`.
pub(super) fn rewrite_as_objects(checkpoint: TrailCheckpoint, format: &TjsonFormat, edit: &mut OutputEdit<'_>) {
    // `index` counts the elements of the current tuple. Logged tuples never nest, because a tuple removes the log
    // entries of any tuple inside it.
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
/// elements were logged after `checkpoint`, and the array ends at `end`.
pub(super) fn wrap_in_envelopes(
    checkpoint: TrailCheckpoint,
    end: OutputPosition,
    format: &TjsonFormat,
    edit: &mut OutputEdit<'_>,
) {
    // The log has only the start of each element, so an element's wrapper is closed when the next element is reached.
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

/// Appends `{"$:TAG":`, the start of the object that wraps a value of `value_type`.
pub(super) fn open_envelope(value_type: ValueType, nestings: &NestingTable, out: &mut Buffer) {
    out.extend(b"{\"$:");
    nestings.write_key_end(value_type, out);
}
