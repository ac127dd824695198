//! Any `Serialize` type to a value.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::{string::String, vec::Vec};
use core::fmt::Display;
use core::mem;

use serde::ser::{Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, SerializeTupleVariant, Serializer};

use super::Value;
use super::key::with_key_text;
use crate::error::{Error, Result};
use crate::foreign::is_json_number_key;
use crate::marker::{Link, Marker, is_json_number, write_json_number};
use crate::text::Base;
use crate::write::{displayed, serialize_by_widening, serialize_elements};

/// A length hint is believed up to this many elements.
const TRUSTED_LEN: usize = 1 << 15;

/// Turns any `Serialize` type into a [`Value`], markers included.
///
/// `None`, `()` and unit structs become null and tuples become lists, whatever format the value goes to next.
///
/// ```
/// let pair = richjson_core::to_value(&("id", 7))?;
/// assert_eq!(pair[1], 7);
/// # Ok::<(), richjson_core::Error>(())
/// ```
///
/// # Errors
///
/// If a map has a key that cannot be text or two keys with the same text, if a marker holds an invalid value, or
/// if `T`'s own `Serialize` fails.
pub fn to_value<T: Serialize>(value: T) -> Result<Value> {
    value.serialize(Builder(Marker::None))
}

pub(super) struct Builder(pub(super) Marker);

macro_rules! scalars {
    ($($method:ident($scalar:ty))*) => {$(
        #[inline]
        fn $method(self, scalar: $scalar) -> Result<Value> {
            Ok(scalar.into())
        }
    )*};
}

impl Serializer for Builder {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = ListBuilder;
    type SerializeTuple = ListBuilder;
    type SerializeTupleStruct = ListBuilder;
    type SerializeTupleVariant = VariantBuilder<ListBuilder>;
    type SerializeMap = MapBuilder;
    type SerializeStruct = MapBuilder;
    type SerializeStructVariant = VariantBuilder<MapBuilder>;

    serialize_by_widening!();

    scalars! {
        serialize_bool(bool) serialize_f64(f64)
        serialize_i64(i64) serialize_i128(i128) serialize_u64(u64) serialize_u128(u128)
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<Value> {
        match self.0 {
            Marker::Timestamp => text.parse().map(Value::Timestamp),
            marker if marker.is_spelt() => self.serialize_bytes(&marker.decode(text, Base::decode_base64)?),
            _ => Ok(text.into()),
        }
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<Value> {
        self.serialize_str(&displayed(&value)?)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Value> {
        Ok(match self.0.link_version(bytes)? {
            Some(_) => Value::Link(Link::from_checked(bytes)),
            None => Value::Bytes(bytes.to_vec()),
        })
    }

    fn serialize_none(self) -> Result<Value> {
        Ok(Value::Null)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<Value> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Value> {
        Ok(Value::Null)
    }

    fn serialize_unit_struct(self, _name: &'static str) -> Result<Value> {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(self, _name: &'static str, _index: u32, variant: &'static str) -> Result<Value> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<Value> {
        let marker = Marker::around::<T>(name);
        Marker::classify(marker, value.serialize(Self(marker.unwrap_or(self.0))))
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Value> {
        if self.0.is_spelt() {
            return value.serialize(self);
        }
        Ok(Value::from_iter([(variant, Error::in_key(to_value(value), variant)?)]))
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<ListBuilder> {
        let elements = Vec::with_capacity(len.unwrap_or(0).min(TRUSTED_LEN));
        Ok(ListBuilder { elements, is_set: self.0 == Marker::Set, parts: Parts::default() })
    }

    #[inline]
    fn serialize_tuple(self, len: usize) -> Result<ListBuilder> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        Ok(VariantBuilder { name, data: Self(Marker::None).serialize_tuple(len)? })
    }

    fn serialize_map(self, _len: Option<usize>) -> Result<MapBuilder> {
        Ok(MapBuilder::default())
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _len: usize) -> Result<MapBuilder> {
        Ok(MapBuilder { is_json_number: is_json_number(name)?, ..MapBuilder::default() })
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        Ok(VariantBuilder { name, data: MapBuilder::default() })
    }
}

/// Watches the parts of a list or a map, so that swallowing an error or catching a panic cannot drop data.
#[derive(Default)]
struct Parts {
    unfinished: usize,
    failure: Option<Error>,
}

impl Parts {
    #[inline]
    fn build<T>(&mut self, part: impl FnOnce() -> Result<T>) -> Result<T> {
        self.unfinished += 1;
        let built = part().map_err(|error| self.fail(error))?;
        self.unfinished -= 1;
        Ok(built)
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.failure.get_or_insert_with(|| error.duplicate());
        error
    }

    #[inline]
    fn check(&mut self) -> Result<()> {
        if self.unfinished == 0 { Ok(()) } else { Err(self.failure.take().unwrap_or_else(Error::caught_panic)) }
    }
}

pub(super) struct ListBuilder {
    elements: Vec<Value>,
    is_set: bool,
    parts: Parts,
}

impl ListBuilder {
    #[inline]
    fn element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let index = self.elements.len();
        self.parts.build(|| Error::in_index(to_value(value).map(|element| self.elements.push(element)), index))
    }

    #[inline]
    fn close(&mut self) -> Result<Value> {
        let elements = mem::take(&mut self.elements);
        self.parts.check().map(|()| if self.is_set { Value::Set(elements) } else { Value::List(elements) })
    }
}

serialize_elements!([] ListBuilder => Value);

#[derive(Default)]
pub(super) struct MapBuilder {
    members: BTreeMap<String, Value>,
    key: Option<String>,
    is_json_number: bool,
    parts: Parts,
}

impl SerializeMap for MapBuilder {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.is_json_number |= is_json_number_key::<T>();
        self.parts.build(|| match &mut self.key {
            Some(_) => Err(Error::unpaired_entry()),
            none => with_key_text(key, |text| *none = Some(text.into())),
        })
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.parts.build(|| match self.members.entry(self.key.take().ok_or_else(Error::unpaired_entry)?) {
            Entry::Occupied(entry) => Err(Error::duplicate_key(entry.key())),
            Entry::Vacant(entry) => Error::in_key(to_value(value), entry.key()).map(|value| _ = entry.insert(value)),
        })
    }

    fn end(mut self) -> Result<Value> {
        self.parts.check()?;
        if self.key.is_some() {
            return Err(Error::unpaired_entry());
        }
        if self.is_json_number {
            let only_field = self.members.values().next().filter(|_| self.members.len() == 1);
            return write_json_number(only_field.and_then(Value::as_str), Builder(Marker::None));
        }
        Ok(Value::Map(self.members))
    }
}

impl SerializeStruct for MapBuilder {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.serialize_entry(name, value)
    }

    fn end(self) -> Result<Value> {
        SerializeMap::end(self)
    }
}

pub(super) struct VariantBuilder<B> {
    name: &'static str,
    data: B,
}

impl SerializeTupleVariant for VariantBuilder<ListBuilder> {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        Error::in_key(self.data.element(value), self.name)
    }

    fn end(mut self) -> Result<Value> {
        Ok(Value::from_iter([(self.name, self.data.close()?)]))
    }
}

impl SerializeStructVariant for VariantBuilder<MapBuilder> {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        Error::in_key(self.data.serialize_entry(name, value), self.name)
    }

    fn end(self) -> Result<Value> {
        Ok(Value::from_iter([(self.name, SerializeMap::end(self.data)?)]))
    }
}
