//! How TJSON is written.
//!
//! A tag stands before its value, yet an array's tag depends on all of its elements, and may even change their
//! form. So each value is written in its usual form and returns its [`Shape`]. An array merges the shapes of its
//! elements and mends its tag when it closes. Only if they disagreed does it edit its text, at the [`Mark`]s that
//! they left.

mod array;
mod marks;
mod shape;
mod state;

use core::marker::PhantomData;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, WholeFloat, write_bool, write_finite_float, write_i64, write_u64};
use richjson_core::__private::write::{Format, Null, Place, Position, Sequence, WriteContext};
use richjson_core::__private::{Bytewise, ErrorExt, Marker};
use richjson_core::cid::Version;
use serde::ser::{SerializeStruct, Serializer};

use crate::de::needs_escape;
use crate::{Error, ErrorKind, Result};
use array::Array;
use marks::{Mark, open_envelope};
use shape::{Leaf, Shape};
pub use state::TjsonFormat;
use state::{AFTER_TAG, Value, envelop_top, needs_envelopes};

impl Format for TjsonFormat {
    type Order = Bytewise;
    type Place = Place;
    type Shape = Shape;
    type List = Array;
    const NAME_SUFFIX: &[u8] = b":";
    const SORTS_FIELDS: bool = false;

    #[inline]
    fn null(value: Value<'_>, null: Null) -> Result<Shape> {
        match null {
            _ if value.context.format.has_envelopes => {
                write_tag(value.place, Leaf::OBJECT, value.context.writer.out.end());
                value.out().extend(br#"{"$null:b":true}"#);
                Ok(Shape::OBJECT)
            }
            Null::None if value.place == Place::Field => Ok(Shape::NONE),
            Null::None => Err(no_null("`None` here")),
            Null::Unit => Err(no_null("null or `()`")),
            Null::UnitStruct => value.serialize_struct("", 0)?.end(),
        }
    }

    #[inline]
    fn boolean(mut value: Value<'_>, boolean: bool) -> Result<Shape> {
        let shape = open_scalar(&mut value, Leaf::BOOL)?;
        write_bool(boolean, value.out());
        Ok(shape)
    }

    #[inline]
    fn signed(value: Value<'_>, integer: i64) -> Result<Shape> {
        quoted(value, Leaf::signed(integer), move |out| write_i64(integer, out))
    }

    #[inline]
    fn unsigned(value: Value<'_>, integer: u64) -> Result<Shape> {
        quoted(value, Leaf::unsigned(integer), move |out| write_u64(integer, out))
    }

    fn wide_integer(_value: Value<'_>, digits: &str) -> Result<Shape> {
        Err(Error::new(
            ErrorKind::OutOfRange,
            format_args!("{digits} is out of range for TJSON, whose integers have 64 bits"),
        ))
    }

    #[inline]
    fn float(mut value: Value<'_>, float: f64) -> Result<Shape> {
        let shape = open_scalar(&mut value, Leaf::FLOAT)?;
        write_finite_float(float, WholeFloat::WithPoint, "TJSON", value.out()).map(|()| shape)
    }

    fn bytes(value: Value<'_>, bytes: &[u8]) -> Result<Shape> {
        let (leaf, base) = match value.marker {
            Marker::Base16 => (Leaf::BASE16, Base::Base16),
            Marker::Base32 => (Leaf::BASE32, Base::Base32),
            _ => (Leaf::BASE64, Base::Base64Url),
        };
        quoted(value, leaf, |out| base.encode(bytes, out))
    }

    fn link(value: Value<'_>, cid: &[u8], _version: Version) -> Result<Shape> {
        Self::bytes(value, cid)
    }

    #[inline]
    fn open_string(value: &mut Value<'_>) -> Result<Shape> {
        open_scalar(value, if value.marker == Marker::Timestamp { Leaf::TIMESTAMP } else { Leaf::STRING })
    }

    fn unit_variant(Value { context, place, .. }: Value<'_>, name: &'static str) -> Result<Shape> {
        let has_object_form = !context.format.has_envelopes;
        match place {
            Place::Top if has_object_form => {
                Value::new(context, place).serialize_newtype_variant("", 0, name, &PhantomData::<()>)
            }
            Place::Element if has_object_form => {
                Mark::UnitVariant.note(context.writer.out.position(), &mut context.format.marks);
                Value::new(context, place).serialize_str(name)?;
                Ok(Shape::unit_variant(context.writer.levels_left()))
            }
            _ => Value::new(context, place).serialize_str(name),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_list(value: &mut Value<'_>, sequence: Sequence, len: Option<usize>) -> Result<Array> {
        Array::open(value, sequence, len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_element(&mut self, array: &mut Array, start: Position, element: Shape) -> Result<()> {
        array.add(self, start, element)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_list(context: &mut WriteContext<Self>, array: &mut Array, start: Position, _len: usize) -> Result<Shape> {
        array.close(context, start)
    }

    #[inline]
    fn open_object(place: Place, out: &mut Buffer) {
        write_tag(place, Leaf::OBJECT, out);
    }

    #[inline]
    fn is_left_out(value: Shape) -> bool {
        value.usual == Shape::NONE.usual
    }

    /// Envelopes take the names `$` and `$null`, so those, and all that they could be confused with, move up one.
    #[inline(always)]
    fn name_prefix(&self, name: &[u8]) -> Option<u8> {
        (name.first() == Some(&b'$') && self.has_envelopes && needs_escape(name)).then_some(b'$')
    }

    fn reset(&mut self) {
        *self = Self::new(self.has_envelopes);
    }

    #[inline]
    fn finish(WriteContext { writer, format }: &mut WriteContext<Self>, top: Shape) -> Result<()> {
        if let Some(start) = format.top {
            writer.out.edit(start, |edit| open_envelope(top.usual, &format.nestings, edit.insert()));
            writer.out.end().push(b'}');
        }
        Ok(())
    }
}

/// Ends a member's key with the tag of `leaf`. Elsewhere a value has no tag of its own.
#[inline(always)]
fn write_tag(place: Place, leaf: Leaf, out: &mut Buffer) {
    if matches!(place, Place::Member | Place::Field) {
        match leaf.text() {
            &[letter] => out.extend(&[letter, b'"', b':']),
            tag => out.extend_all([tag, AFTER_TAG]),
        }
    }
}

#[inline(always)]
fn open_scalar(value: &mut Value<'_>, leaf: Leaf) -> Result<Shape> {
    if value.place == Place::Top {
        envelop_top(value.context, "a scalar")?;
    }
    write_tag(value.place, leaf, value.context.writer.out.end());
    Ok(Shape::of(leaf))
}

#[inline(always)]
fn quoted(mut value: Value<'_>, leaf: Leaf, write: impl FnOnce(&mut Buffer)) -> Result<Shape> {
    let shape = open_scalar(&mut value, leaf)?;
    put_in_quotes(value.out(), write);
    Ok(shape)
}

/// Out of line, so that its caller is small enough to inline where the place is known.
#[inline(never)]
fn put_in_quotes(out: &mut Buffer, write: impl FnOnce(&mut Buffer)) {
    out.push(b'"');
    write(out);
    out.push(b'"');
}

#[cold]
fn no_null(found: &str) -> Error {
    needs_envelopes(format_args!(
        "TJSON has no null, so it cannot hold {found}; only a struct's field that is `None` is left out"
    ))
}
