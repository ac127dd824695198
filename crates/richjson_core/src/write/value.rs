//! The `serde::Serializer` of all three formats.

use core::fmt::Display;

use serde::ser::{Serialize, Serializer};

use super::list::List;
use super::object::{Kind, Object};
use super::string::{write_displayed, write_string};
use super::variant::Variant;
use super::{Format, Null, Place, Sequence, ValueSerializer, serialize_by_widening};
use crate::error::{Error, Result};
use crate::marker::{Marker, is_json_number};

impl<F: Format> ValueSerializer<'_, F> {
    /// What is inside `Some` or a newtype, which is no longer directly a field: `Some(None)` is not `None`.
    #[inline]
    fn inside(self) -> Self {
        Self { place: if self.place == Place::Field.into() { Place::Member.into() } else { self.place }, ..self }
    }

    /// Writes the link or the bytes that `text` spells.
    #[cold]
    fn spelt(self, text: &str) -> Result<F::Shape> {
        let bytes = self.marker.decode(text, |text, out| self.context.format.decode_bytes(text, out))?;
        // With the text and the bytes both held, the usual growth would pass three times the output.
        self.context.writer.out.end().reserve_sparingly(text.len() + 64);
        self.serialize_bytes(&bytes)
    }
}

impl<'a, F: Format> Serializer for ValueSerializer<'a, F> {
    type Ok = F::Shape;
    type Error = Error;
    type SerializeSeq = List<'a, F>;
    type SerializeTuple = List<'a, F>;
    type SerializeTupleStruct = List<'a, F>;
    type SerializeTupleVariant = Variant<List<'a, F>>;
    type SerializeMap = Object<'a, F>;
    type SerializeStruct = Object<'a, F>;
    type SerializeStructVariant = Variant<Object<'a, F>>;

    serialize_by_widening!();

    #[inline]
    fn serialize_bool(self, boolean: bool) -> Result<F::Shape> {
        F::boolean(self, boolean)
    }

    #[inline]
    fn serialize_i64(self, integer: i64) -> Result<F::Shape> {
        F::signed(self, integer)
    }

    #[inline]
    fn serialize_u64(self, integer: u64) -> Result<F::Shape> {
        F::unsigned(self, integer)
    }

    fn serialize_i128(self, integer: i128) -> Result<F::Shape> {
        match (integer.try_into(), integer.try_into()) {
            (Ok(signed), _) => F::signed(self, signed),
            (_, Ok(unsigned)) => self.serialize_u128(unsigned),
            _ => F::wide_integer(self, itoa::Buffer::new().format(integer)),
        }
    }

    fn serialize_u128(self, integer: u128) -> Result<F::Shape> {
        match integer.try_into() {
            Ok(unsigned) => F::unsigned(self, unsigned),
            Err(_) => F::wide_integer(self, itoa::Buffer::new().format(integer)),
        }
    }

    #[inline]
    fn serialize_f64(self, float: f64) -> Result<F::Shape> {
        F::float(self, float)
    }

    #[inline]
    fn serialize_str(mut self, text: &str) -> Result<F::Shape> {
        if self.marker.is_spelt() {
            return self.spelt(text);
        }
        let shape = F::open_string(&mut self)?;
        write_string(text, self.out());
        Ok(shape)
    }

    fn collect_str<T: ?Sized + Display>(mut self, value: &T) -> Result<F::Shape> {
        let shape = F::open_string(&mut self)?;
        write_displayed(&value, &mut self.context.writer).map(|()| shape)
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<F::Shape> {
        match self.marker.link_version(bytes)? {
            Some(version) => F::link(self, bytes, version),
            None => F::bytes(self, bytes),
        }
    }

    #[inline]
    fn serialize_none(self) -> Result<F::Shape> {
        F::null(self, Null::None)
    }

    #[inline]
    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<F::Shape> {
        value.serialize(self.inside())
    }

    #[inline]
    fn serialize_unit(self) -> Result<F::Shape> {
        F::null(self, Null::Unit)
    }

    #[inline]
    fn serialize_unit_struct(self, _name: &'static str) -> Result<F::Shape> {
        F::null(self, Null::UnitStruct)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<F::Shape> {
        F::unit_variant(self, variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<F::Shape> {
        let marker = Marker::around::<T>(name);
        let inner = match marker {
            // A marker is no layer of the data: a marked `Option` is left out as a bare one is.
            Some(marker) => Self { marker, ..self },
            None => self.inside(),
        };
        Marker::classify(marker, value.serialize(inner))
    }

    #[inline]
    fn serialize_newtype_variant<T>(self, _: &str, _: u32, variant: &'static str, value: &T) -> Result<F::Shape>
    where
        T: ?Sized + Serialize,
    {
        if self.marker.is_spelt() { value.serialize(self) } else { Variant::newtype(self, variant, value) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, len: Option<usize>) -> Result<List<'a, F>> {
        List::open(self, Sequence::List, len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, len: usize) -> Result<List<'a, F>> {
        List::open(self, Sequence::Tuple, Some(len))
    }

    #[inline]
    fn serialize_tuple_variant(self, _: &str, _: u32, name: &'static str, len: usize) -> Result<Variant<List<'a, F>>> {
        Variant::open(self, name, |data| data.serialize_tuple(len))
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Object<'a, F>> {
        // A map of unknown length is how `flatten` writes a struct.
        Object::open(self, Kind::Map(if len.is_none() { Place::Field } else { Place::Member }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Object<'a, F>> {
        Object::open(self, if is_json_number(name)? { Kind::JsonNumber } else { Kind::Struct(len) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(self, _: &str, _: u32, name: &'static str, n: usize) -> Result<Variant<Object<'a, F>>> {
        Variant::open(self, name, |data| Object::open(data, Kind::Struct(n)))
    }
}
