//! A value to any `Deserialize` type, which gets what it would get from a document of any of the three formats.

use alloc::string::ToString;

use serde::de::{DeserializeOwned, Deserializer, Error as _, Expected, Unexpected, Visitor};

use super::Value;
use super::children::{Variant, visit_elements, visit_members};
use super::rich::{self, Rich};
use crate::error::{Error, Result};
use crate::marker::{Marker, visit_link};
use crate::read::{KeyReader, Text, visit_f32, visit_f64, visit_i128, visit_integer, visit_number, visit_u128};
use crate::text::{Number, cid, timestamp};

/// Turns a [`Value`] into any `Deserialize` type.
///
/// It accepts what reading the value's document would, including TJSON's object forms and its bytes for a `Cid`.
/// To borrow from a value, or to keep it, call `T::deserialize(&value)`.
///
/// ```
/// let sizes: (u8, f64) = richjson_core::from_value([3, 5].into())?;
/// assert_eq!(sizes, (3, 5.0));
/// # Ok::<(), richjson_core::Error>(())
/// ```
///
/// # Errors
///
/// If the value does not fit `T`. The error has a path, but no position.
pub fn from_value<T: DeserializeOwned>(value: Value) -> Result<T> {
    T::deserialize(&value)
}

impl Value {
    fn number(&self, expected: &dyn Expected) -> Result<Number> {
        match self {
            Self::Integer(integer) => Ok(integer.to_number()),
            Self::Float(float) => Ok(Number::Float(*float)),
            _ => Err(self.mismatch(expected)),
        }
    }

    #[cold]
    fn mismatch(&self, expected: &dyn Expected) -> Error {
        let found = match self {
            Self::Null => Unexpected::Unit,
            Self::Bool(boolean) => Unexpected::Bool(*boolean),
            Self::Integer(integer) => integer.to_number().unexpected(),
            Self::Float(float) => Unexpected::Float(*float),
            Self::String(text) => Unexpected::Str(text),
            Self::Bytes(bytes) => Unexpected::Bytes(bytes),
            Self::Link(_) => Unexpected::NewtypeStruct,
            Self::Timestamp(_) => Unexpected::Other("a timestamp"),
            Self::List(_) => Unexpected::Seq,
            Self::Set(_) => Unexpected::Other("a set"),
            Self::Map(_) => Unexpected::Map,
        };
        Error::invalid_type(found, expected)
    }
}

macro_rules! numbers {
    ($($visit:ident: $($method:ident)+;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            $visit(self.number(&visitor)?, visitor)
        }
    )+)*};
}

macro_rules! only_kinds {
    ($($kinds:pat => $($method:ident)+;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            if matches!(self, $kinds) { self.deserialize_any(visitor) } else { Err(self.mismatch(&visitor)) }
        }
    )+)*};
}

impl<'de> Deserializer<'de> for &'de Value {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Value::Null => visitor.visit_unit(),
            Value::Bool(boolean) => visitor.visit_bool(*boolean),
            Value::Integer(integer) => match integer.as_u128() {
                Some(unsigned) if integer.is_unsigned_type() && rich::is_wanted_by(&visitor) => {
                    visitor.visit_enum(Rich::unsigned(unsigned))
                }
                _ => visit_number(integer.as_u64().map_or(integer.to_number(), Number::Unsigned), visitor),
            },
            Value::Float(float) => visitor.visit_f64(*float),
            Value::String(text) => visitor.visit_borrowed_str(text),
            Value::Bytes(bytes) => visitor.visit_borrowed_bytes(bytes),
            Value::Link(link) => visit_link(link.as_bytes(), visitor),
            Value::Timestamp(time) if rich::is_wanted_by(&visitor) => {
                visitor.visit_enum(Rich::timestamp((*time).into()))
            }
            Value::Timestamp(time) => visitor.visit_str(timestamp::Text::new(&(*time).into())?.as_str()),
            Value::Set(_) if rich::is_wanted_by(&visitor) => visitor.visit_enum(Rich::set(self)),
            Value::List(_) | Value::Set(_) => self.deserialize_seq(visitor),
            Value::Map(members) => visit_members(members, visitor),
        }
    }

    numbers! {
        visit_integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64;
        visit_integer: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        visit_i128: deserialize_i128;
        visit_u128: deserialize_u128;
        visit_f32: deserialize_f32;
        visit_f64: deserialize_f64;
    }

    only_kinds! {
        Value::Null => deserialize_unit;
        Value::Bool(_) => deserialize_bool;
        Value::String(_) | Value::Timestamp(_) => deserialize_char deserialize_str deserialize_string deserialize_identifier;
        Value::Bytes(_) => deserialize_bytes deserialize_byte_buf;
        Value::Map(_) => deserialize_map;
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _name: &'static str, visitor: V) -> Result<V::Value> {
        match self {
            Value::Map(members) if members.is_empty() => visitor.visit_unit(),
            _ => self.deserialize_unit(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        match (Marker::named(name), self) {
            (Some(Marker::Link), Value::Link(link)) => visit_link(link.as_bytes(), visitor),
            (Some(Marker::Link), Value::Bytes(bytes)) => cid::check(bytes).and_then(|_| visit_link(bytes, visitor)),
            (Some(Marker::Link), _) => Err(self.mismatch(&"a link")),
            (marker, _) => Marker::classify(marker, visitor.visit_newtype_struct(self)),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Value::List(elements) | Value::Set(elements) => {
                visit_elements(elements.len(), |index| elements.get(index), visitor)
            }
            Value::Bytes(_) => Err(Error::bytes_for_list(&visitor)),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _len: usize, visitor: V) -> Result<V::Value> {
        match self {
            Value::Map(members) => visit_elements(members.len(), |index| members.get(&index.to_string()), visitor),
            _ => self.deserialize_seq(visitor),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if self.is_array() { self.deserialize_seq(visitor) } else { self.deserialize_map(visitor) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self {
            Value::String(name) => visitor.visit_enum(KeyReader(Text::Borrowed(name))),
            Value::Map(members) => match members.first_key_value() {
                Some((name, data)) if members.len() == 1 => visitor.visit_enum(Variant { name, data }),
                _ => Err(Error::invalid_length(members.len(), &"a map with one variant")),
            },
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }
}
