//! TJSON's rules for writing, which the serializer in `richjson_core` calls through the [`Format`] trait.
//!
//! In TJSON every key ends with a tag that states the type of the value, such as `u` (unsigned integer) in
//! `{"id:u":"7"}`. `richjson_core` writes the key up to the tag, `"id:`, and this module writes the rest, `u":"7"`. The
//! elements of an array have no tags of their own, because the array's tag states their type: `{"ids:A<u>":["7","8"]}`.
//!
//! This file writes scalars. Writing a value returns its type as a [`Shape`], from which `array.rs` computes the tag of
//! the enclosing array. If an array's elements have no common type, `rewrite.rs` turns them into objects.

mod array;
mod rewrite;
mod shape;
mod state;

use core::marker::PhantomData;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, WholeFloat, write_bool, write_finite_float, write_i64, write_u64};
use richjson_core::__private::write::{Format, NullKind, ValuePlace, WriteContext};
use richjson_core::__private::{Bytewise, ErrorExt, Marker};
use richjson_core::cid::Version;
use serde::ser::{SerializeStruct, Serializer};

use crate::de::needs_escape;
use crate::{Error, ErrorKind, Result};
use array::OpenArray;
use rewrite::{EditPoint, open_envelope};
use shape::{AFTER_TAG, BaseType, Shape};
pub use state::TjsonFormat;
use state::{TjsonSerializer, needs_envelopes, plan_top_level_envelope};

impl Format for TjsonFormat {
    type Order = Bytewise;
    type Shape = Shape;
    type List = OpenArray;
    const NAME_SUFFIX: &[u8] = b":";
    const SORTS_FIELDS: bool = false;

    #[inline]
    fn null(serializer: TjsonSerializer<'_>, kind: NullKind) -> Result<Shape> {
        match kind {
            _ if serializer.context.format.has_envelopes => {
                write_member_tag(serializer.place, BaseType::OBJECT, serializer.context.writer.out.buffer());
                serializer.append(|out| out.extend(br#"{"$null:b":true}"#))
            }
            NullKind::None if serializer.place == ValuePlace::Field => Ok(Shape::NONE),
            NullKind::None => Err(null_error("`None` here")),
            NullKind::Unit => Err(null_error("null or `()`")),
            NullKind::UnitStruct => serializer.serialize_struct("", 0)?.end(),
        }
    }

    #[inline]
    fn boolean(mut serializer: TjsonSerializer<'_>, boolean: bool) -> Result<Shape> {
        let shape = open_scalar(&mut serializer, BaseType::BOOL)?;
        write_bool(boolean, serializer.out());
        Ok(shape)
    }

    #[inline]
    fn signed(serializer: TjsonSerializer<'_>, integer: i64) -> Result<Shape> {
        write_quoted_scalar(serializer, BaseType::signed(integer), move |out| write_i64(integer, out))
    }

    #[inline]
    fn unsigned(serializer: TjsonSerializer<'_>, integer: u64) -> Result<Shape> {
        write_quoted_scalar(serializer, BaseType::unsigned(integer), move |out| write_u64(integer, out))
    }

    fn wide_integer(_serializer: TjsonSerializer<'_>, digits: &str) -> Result<Shape> {
        Err(Error::new(
            ErrorKind::OutOfRange,
            format_args!("{digits} is out of range for TJSON, whose integers have 64 bits"),
        ))
    }

    #[inline]
    fn float(mut serializer: TjsonSerializer<'_>, float: f64) -> Result<Shape> {
        let shape = open_scalar(&mut serializer, BaseType::FLOAT)?;
        write_finite_float(float, WholeFloat::WithPoint, "TJSON", serializer.out())?;
        Ok(shape)
    }

    fn bytes(serializer: TjsonSerializer<'_>, bytes: &[u8]) -> Result<Shape> {
        let (base_type, encoding) = match serializer.marker {
            Marker::Base16 => (BaseType::BASE16, Base::Base16),
            Marker::Base32 => (BaseType::BASE32, Base::Base32),
            _ => (BaseType::BASE64, Base::Base64Url),
        };
        write_quoted_scalar(serializer, base_type, |out| encoding.encode(bytes, out))
    }

    /// TJSON has no type for links, so a link is written as the bytes of its CID.
    fn link(serializer: TjsonSerializer<'_>, cid: &[u8], _version: Version) -> Result<Shape> {
        Self::bytes(serializer, cid)
    }

    #[inline]
    fn open_string(serializer: &mut TjsonSerializer<'_>) -> Result<Shape> {
        let base_type = if serializer.marker == Marker::Timestamp { BaseType::TIMESTAMP } else { BaseType::STRING };
        open_scalar(serializer, base_type)
    }

    fn unit_variant(TjsonSerializer { context, place, .. }: TjsonSerializer<'_>, name: &'static str) -> Result<Shape> {
        // A unit variant is normally the string `"Name"`. At the top level, or in an array of objects, it must be an
        // object, so it becomes `{"Name:O":{}}`. The `envelopes` option instead wraps the string: `{"$:s":"Name"}`.
        let has_object_form = !context.format.has_envelopes;
        match place {
            // A document must be an object, so write `{"Name:O":{}}`. `PhantomData` is a unit struct, and supplies the
            // `{}`.
            ValuePlace::TopLevel if has_object_form => {
                TjsonSerializer::new(context, place).serialize_newtype_variant("", 0, name, &PhantomData::<()>)
            }
            // Write the variant as a string, and record its start and end in `edit_points`. If the array turns out to
            // contain objects too, the string is then rewritten as an object, so that all the elements have one type.
            ValuePlace::Element if has_object_form => {
                EditPoint::UnitVariantStart.log(context.writer.out.position(), &mut context.format.edit_points);
                TjsonSerializer::new(context, place).serialize_str(name)?;
                EditPoint::UnitVariantEnd.log(context.writer.out.position(), &mut context.format.edit_points);
                Ok(Shape::unit_variant(context.writer.levels_left()))
            }
            _ => TjsonSerializer::new(context, place).serialize_str(name),
        }
    }

    #[inline]
    fn open_object(place: ValuePlace, out: &mut Buffer) {
        write_member_tag(place, BaseType::OBJECT, out);
    }

    #[inline]
    fn is_omitted(value: Shape) -> bool {
        value.as_written == Shape::NONE.as_written
    }

    /// Returns the `$` with which `name` must be escaped, if any. The `envelopes` option reserves the names `$` and
    /// `$null`, so they are written as `$$` and `$$null`. To keep that reversible, `$$`, `$$null` and so on are escaped
    /// too.
    #[inline(always)]
    fn name_prefix(&self, name: &[u8]) -> Option<u8> {
        // `needs_escape` tests for the `$` too, but testing it inline lets the compiler remove this whole check when
        // `name` is a constant field name.
        let is_reserved = name.first() == Some(&b'$') && self.has_envelopes && needs_escape(name);
        is_reserved.then_some(b'$')
    }

    fn reset(&mut self) {
        *self = Self::new(self.has_envelopes);
    }

    /// A TJSON document must be an object, so this wraps any other top-level value as `{"$:TAG":VALUE}`. That has to
    /// wait until the end, because the value's type tag is known only then.
    #[inline]
    fn finish(WriteContext { writer, format }: &mut WriteContext<Self>, top_level: Shape) -> Result<()> {
        if let Some(start) = format.top_level_envelope {
            writer.out.edit(start, |edit| open_envelope(top_level.as_written, &format.nestings, edit.buffer()));
            writer.out.buffer().push(b'}');
        }
        Ok(())
    }
}

/// If the value at `place` is a member of an object, completes the member's key with the type tag of `base_type`. For
/// example, `"name:` becomes `"name:s":` for a string.
#[inline(always)]
fn write_member_tag(place: ValuePlace, base_type: BaseType, out: &mut Buffer) {
    if matches!(place, ValuePlace::Member | ValuePlace::Field) {
        out.extend_all([base_type.tag(), AFTER_TAG]);
    }
}

/// Starts a scalar of `base_type`: writes its type tag if it has a key, and returns its type. Fails for a top-level
/// scalar, unless the `envelopes` option allows wrapping it in an object.
#[inline(always)]
fn open_scalar(serializer: &mut TjsonSerializer<'_>, base_type: BaseType) -> Result<Shape> {
    if serializer.place == ValuePlace::TopLevel {
        plan_top_level_envelope(serializer.context, "a scalar")?;
    }
    write_member_tag(serializer.place, base_type, serializer.context.writer.out.buffer());
    Ok(Shape::of(base_type))
}

/// Writes an integer or bytes, which TJSON encodes as a JSON string. `write_content` appends the string's content.
#[inline]
fn write_quoted_scalar(
    mut serializer: TjsonSerializer<'_>,
    base_type: BaseType,
    write_content: impl FnOnce(&mut Buffer),
) -> Result<Shape> {
    let shape = open_scalar(&mut serializer, base_type)?;
    let out = serializer.out();
    out.push(b'"');
    write_content(out);
    out.push(b'"');
    Ok(shape)
}

#[cold]
fn null_error(found: &str) -> Error {
    needs_envelopes(format_args!(
        "TJSON has no null, so it cannot hold {found}; only a struct's field that is `None` is left out"
    ))
}
