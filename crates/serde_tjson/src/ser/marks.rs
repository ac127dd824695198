//! The edits that make an array's elements agree, and the marks that say where to make them.

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::write_u64;
use richjson_core::__private::write::{Checkpoint, Edit, Position, Trail};

use super::shape::{Nestings, Shape, Type};
use super::state::{AFTER_TAG, TjsonFormat};

/// A place that the other form of an array spells otherwise.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// The `[` or `,` before an element of a tuple or, with envelopes, of any array.
    Element(Type),
    /// Just after a tuple's `]`.
    TupleEnd,
    /// The opening quote of a unit variant.
    UnitVariant,
}

impl Mark {
    #[inline]
    pub(super) fn note(self, position: Position, trail: &mut Trail) {
        let number = match self {
            Self::TupleEnd => 0,
            Self::UnitVariant => 1,
            Self::Element(tag) => tag.to_number() + 2,
        };
        trail.push(position, number);
    }

    fn since(checkpoint: Checkpoint, trail: &Trail) -> impl Iterator<Item = (Position, Self)> {
        trail.since(checkpoint).map(|(position, number)| match number {
            0 => (position, Self::TupleEnd),
            1 => (position, Self::UnitVariant),
            _ => (position, Self::Element(Type::from_number(number - 2))),
        })
    }
}

/// Turns each marked tuple and unit variant into an object.
pub(super) fn put_in_object_form(
    from: Checkpoint,
    TjsonFormat { marks, nestings, .. }: &TjsonFormat,
    edit: &mut Edit<'_>,
) {
    let mut index = 0;
    for (position, mark) in Mark::since(from, marks) {
        match mark {
            Mark::Element(tag) => {
                let text = edit.keep_until(position).skip_punctuation().insert();
                text.extend(if index == 0 { b"{\"" } else { b",\"" });
                write_u64(index, text);
                text.push(b':');
                nestings.write_tag(tag, text);
                text.extend(AFTER_TAG);
                index += 1;
            }
            Mark::TupleEnd if index == 0 => edit.replace_before(position, b"[]").extend(b"{}"),
            Mark::TupleEnd => {
                edit.replace_before(position, b"]").push(b'}');
                index = 0;
            }
            Mark::UnitVariant => {
                edit.keep_until(position).insert().push(b'{');
                edit.keep_open_string().skip_punctuation().insert().extend(b":O\":{}}");
            }
        }
    }
}

/// Puts each element that is no object in an envelope. The array ends at `end`.
pub(super) fn put_in_envelopes(from: Checkpoint, end: Position, format: &TjsonFormat, edit: &mut Edit<'_>) {
    let (mut separator, mut closer) = (b'[', &b""[..]);
    for (position, mark) in Mark::since(from, &format.marks) {
        let text = edit.keep_until(position).skip_punctuation().insert();
        text.extend_all([closer, &[separator]]);
        (separator, closer) = (b',', b"");
        if let Mark::Element(tag) = mark
            && tag != Shape::OBJECT.usual
        {
            open_envelope(tag, &format.nestings, text);
            closer = b"}";
        }
    }
    edit.replace_before(end, b"]").extend_all([closer, b"]"]);
}

/// Appends an envelope up to its value.
pub(super) fn open_envelope(tag: Type, nestings: &Nestings, out: &mut Buffer) {
    out.extend(b"{\"$:");
    nestings.write_tag(tag, out);
    out.extend(AFTER_TAG);
}
