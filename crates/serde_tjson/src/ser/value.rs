//! The `serde::Serializer` of TJSON.

use core::fmt::Display;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, WholeFloat, write_finite_float, write_i64, write_u64};
use richjson_core::__private::write::{Context, Variant, write_bool, write_string};
use richjson_core::__private::{ErrorExt, Marker};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::Writing;
use super::array::Array;
use super::marks::Mark;
use super::object::{Map, Struct, open_variant};
use super::shape::{Leaf, Sequence, Shape, Type};
use crate::{Error, ErrorKind, Result};

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// The whole document, which must be an object.
    Top,
    /// In an array, whose tag speaks for it.
    Element,
    /// After a name and its colon: the value writes the tag and ends the key.
    Member,
    /// The same, where `None` means that there is no such member.
    OptionalMember,
}

impl Place {
    #[inline(always)]
    pub(super) fn is_member(self) -> bool {
        matches!(self, Self::Member | Self::OptionalMember)
    }

    #[inline(always)]
    pub(super) fn write_tag(self, leaf: Leaf, out: &mut Buffer) {
        if self.is_member() {
            match leaf.tag() {
                &[letter] => out.extend(&[letter, b'"', b':']),
                tag => out.extend_all([tag, b"\":"]),
            }
        }
    }

    /// The place of what a wrapper holds: `Some(None)` is not `None`.
    #[inline(always)]
    fn inside_wrapper(self) -> Self {
        if self == Self::OptionalMember { Self::Member } else { self }
    }

    #[cold]
    pub(super) fn not_an_object(found: &str) -> Error {
        let message = format_args!("a TJSON document must be an object, found {found}; put it in a struct or a map");
        Error::new(ErrorKind::Unsupported, message)
    }
}

/// Writes one value, and leaves its shape in the context.
pub struct ValueWriter<'a> {
    context: &'a mut Context<Writing>,
    place: Place,
    marker: Marker,
}

impl<'a> ValueWriter<'a> {
    #[inline(always)]
    pub(super) fn new(context: &'a mut Context<Writing>, place: Place) -> Self {
        Self { context, place, marker: Marker::None }
    }

    /// Writes a scalar's tag, and returns where its text goes.
    #[inline(always)]
    fn scalar(self, leaf: Leaf) -> Result<&'a mut Buffer> {
        if self.place == Place::Top {
            return Err(Place::not_an_object("a scalar"));
        }
        self.context.format.shape = Shape::of(leaf);
        self.place.write_tag(leaf, &mut self.context.writer.out);
        Ok(&mut self.context.writer.out)
    }

    #[inline(always)]
    fn quoted(self, leaf: Leaf, write: impl FnOnce(&mut Buffer)) -> Result<()> {
        let out = self.scalar(leaf)?;
        out.push(b'"');
        write(out);
        out.push(b'"');
        Ok(())
    }

    #[inline(always)]
    fn sequence(&self) -> Sequence {
        if self.marker == Marker::Set { Sequence::Set } else { Sequence::Array }
    }
}

#[cold]
fn no_null(found: &str) -> Error {
    let message =
        format_args!("TJSON has no null, so it cannot hold {found}; only a struct's field that is `None` is left out");
    Error::new(ErrorKind::Unsupported, message)
}

#[cold]
fn too_wide(integer: impl Display) -> Error {
    Error::new(ErrorKind::OutOfRange, format_args!("{integer} is out of range for TJSON, whose integers have 64 bits"))
}

impl<'a> Serializer for ValueWriter<'a> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Array<'a, false>;
    type SerializeTuple = Array<'a, true>;
    type SerializeTupleStruct = Array<'a, true>;
    type SerializeTupleVariant = Variant<Array<'a, true>>;
    type SerializeMap = Map<'a>;
    type SerializeStruct = Struct<'a>;
    type SerializeStructVariant = Variant<Struct<'a>>;

    richjson_core::serialize_by_widening!();

    #[inline]
    fn serialize_bool(self, boolean: bool) -> Result<()> {
        self.scalar(Leaf::BOOL).map(|out| write_bool(boolean, out))
    }

    #[inline]
    fn serialize_i64(self, integer: i64) -> Result<()> {
        self.quoted(Leaf::signed(integer), |out| write_i64(integer, out))
    }

    #[inline]
    fn serialize_u64(self, integer: u64) -> Result<()> {
        self.quoted(Leaf::unsigned(integer), |out| write_u64(integer, out))
    }

    fn serialize_i128(self, integer: i128) -> Result<()> {
        match (integer.try_into(), integer.try_into()) {
            (Ok(signed), _) => self.serialize_i64(signed),
            (_, Ok(unsigned)) => self.serialize_u64(unsigned),
            _ => Err(too_wide(integer)),
        }
    }

    fn serialize_u128(self, integer: u128) -> Result<()> {
        self.serialize_u64(integer.try_into().map_err(|_| too_wide(integer))?)
    }

    #[inline]
    fn serialize_f64(self, float: f64) -> Result<()> {
        write_finite_float(float, WholeFloat::WithPoint, "TJSON", self.scalar(Leaf::FLOAT)?)
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<()> {
        let leaf = if self.marker == Marker::Timestamp { Leaf::TIMESTAMP } else { Leaf::STRING };
        self.scalar(leaf).map(|out| write_string(text, out))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        self.marker.link_version(bytes)?;
        let (leaf, base) = match self.marker {
            Marker::Base16 => (Leaf::BASE16, Base::Base16),
            Marker::Base32 => (Leaf::BASE32, Base::Base32),
            _ => (Leaf::BASE64, Base::Base64Url),
        };
        self.quoted(leaf, |out| base.encode(bytes, out))
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.context.format.shape = Shape::NONE;
        if self.place == Place::OptionalMember { Ok(()) } else { Err(no_null("`None` here")) }
    }

    #[inline]
    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<()> {
        value.serialize(Self { place: self.place.inside_wrapper(), ..self })
    }

    fn serialize_unit(self) -> Result<()> {
        Err(no_null("null or `()`"))
    }

    fn serialize_unit_struct(self, _name: &'static str) -> Result<()> {
        Struct::open(self.context, self.place)?.end()
    }

    fn serialize_unit_variant(self, name: &'static str, index: u32, variant: &'static str) -> Result<()> {
        if self.place == Place::Top {
            return self.serialize_newtype_variant(name, index, variant, &core::marker::PhantomData::<()>);
        }
        let Self { context, place, .. } = self;
        let start = context.writer.out.len();
        ValueWriter::new(context, place).serialize_str(variant)?;
        if place == Place::Element {
            let Context { writer, format } = context;
            let has_room = writer.limits().max_depth - writer.depth() >= 2;
            format.marks.push(if has_room { Mark::Unit } else { Mark::UnitTooDeep }, start);
            format.marks.push(Mark::UnitEnd, writer.out.len() - 1);
            format.shape.as_objects = Type::OBJECT;
        }
        Ok(())
    }

    #[inline]
    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<()> {
        let marker = Marker::around::<T>(name);
        let inner = match marker {
            // A marker is no layer of the data: a marked `Option` is left out as a bare one is.
            Some(marker) => Self { marker, ..self },
            None => Self { place: self.place.inside_wrapper(), ..self },
        };
        Marker::classify(marker, value.serialize(inner))
    }

    #[inline]
    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        let mut object = Struct::open(self.context, self.place)?;
        object.member(variant, value, Place::Member)?;
        object.end()
    }

    #[inline(always)]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq> {
        let sequence = self.sequence();
        Array::open(self.context, self.place, sequence, len)
    }

    #[inline(always)]
    fn serialize_tuple(self, len: usize) -> Result<Self::SerializeTuple> {
        let sequence = self.sequence();
        Array::open(self.context, self.place, sequence, Some(len))
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        let start = open_variant(self.context, self.place, variant)?;
        Variant::new(variant, start, Array::open(self.context, Place::Member, Sequence::Array, Some(len)))
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Map<'a>> {
        Map::open(self.context, self.place, len)
    }

    #[inline(always)]
    fn serialize_struct(self, _name: &'static str, _len: usize) -> Result<Struct<'a>> {
        Struct::open(self.context, self.place)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<Self::SerializeStructVariant> {
        let start = open_variant(self.context, self.place, variant)?;
        Variant::new(variant, start, Struct::open(self.context, Place::Member))
    }
}
