//! The one deserializer behind `Value` and `&Value`. A type gets from it what it would get from a document of any of
//! the three formats.

use alloc::{borrow::Cow, string::ToString};
use core::mem;

use chrono::{DateTime, Timelike, Utc};
use serde::de::{Deserializer, Error as _, Expected, Unexpected, Visitor};

use super::children::{Members, visit_elements};
use super::{Index, Value};
use crate::error::{Error, Result};
use crate::marker::{Marker, visit_link};
use crate::read::rich::{self, Rich};
use crate::read::{KeyReader, Text, visit_f32, visit_f64, visit_i128, visit_integer, visit_number, visit_u128};
use crate::text::{Number, cid, timestamp};

/// A value that is either lent or given.
pub(super) struct Held<'de>(pub(super) Cow<'de, Value>);

impl<'de> Held<'de> {
    /// Takes out a member or an element.
    fn child(&mut self, index: impl Index) -> Option<Self> {
        Some(Self(match &mut self.0 {
            Cow::Borrowed(value) => Cow::Borrowed(value.get(index)?),
            Cow::Owned(value) => Cow::Owned(mem::take(value.get_mut(index)?)),
        }))
    }

    /// Apart from `deserialize_any`, whose frame is on the stack once for every level.
    fn visit_scalar<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0 {
            Cow::Owned(Value::String(text)) => visitor.visit_string(text),
            Cow::Owned(Value::Bytes(bytes)) => visitor.visit_byte_buf(bytes),
            Cow::Borrowed(Value::String(text)) => visitor.visit_borrowed_str(text),
            Cow::Borrowed(Value::Bytes(bytes)) => visitor.visit_borrowed_bytes(bytes),
            value => match &*value {
                Value::Bool(boolean) => visitor.visit_bool(*boolean),
                Value::Integer(integer) => match integer.as_u128() {
                    Some(unsigned) if integer.is_unsigned_type() && rich::is_wanted_by(&visitor) => {
                        visitor.visit_enum(Rich::unsigned(unsigned))
                    }
                    _ => visit_number(integer.as_u64().map_or(integer.to_number(), Number::Unsigned), visitor),
                },
                Value::Float(float) => visitor.visit_f64(*float),
                Value::Link(link) => visit_link(link.as_bytes(), visitor),
                Value::Timestamp(time) => visit_timestamp((*time).into(), visitor),
                _ => visitor.visit_unit(),
            },
        }
    }
}

fn visit_timestamp<'de, V: Visitor<'de>>(time: DateTime<Utc>, visitor: V) -> Result<V::Value> {
    // No `Value` can be made of a leap second that does not follow second 59; spelling it says so.
    let is_real = time.second() == 59 || time.nanosecond() < 1_000_000_000;
    if is_real && rich::is_wanted_by(&visitor) {
        visitor.visit_enum(Rich::timestamp(time))
    } else {
        visitor.visit_str(timestamp::Text::new(&time)?.as_str())
    }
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
    pub(super) fn mismatch(&self, expected: &dyn Expected) -> Error {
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
            $visit(self.0.number(&visitor)?, visitor)
        }
    )+)*};
}

macro_rules! only_kinds {
    ($($kinds:pat => $($method:ident)+;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            if matches!(*self.0, $kinds) { self.deserialize_any(visitor) } else { Err(self.0.mismatch(&visitor)) }
        }
    )+)*};
}

impl<'de> Deserializer<'de> for Held<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match *self.0 {
            Value::Set(_) if rich::is_wanted_by(&visitor) => visitor.visit_enum(Rich::set(self)),
            Value::List(_) | Value::Set(_) => self.deserialize_seq(visitor),
            Value::Map(_) => self.deserialize_map(visitor),
            _ => self.visit_scalar(visitor),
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
        Value::String(_) | Value::Timestamp(_) => deserialize_char deserialize_str;
        Value::String(_) | Value::Timestamp(_) => deserialize_string deserialize_identifier;
        Value::Bytes(_) => deserialize_bytes deserialize_byte_buf;
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _name: &'static str, visitor: V) -> Result<V::Value> {
        match &*self.0 {
            Value::Map(members) if members.is_empty() => visitor.visit_unit(),
            _ => self.deserialize_unit(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        Error::refuse_raw_json(name)?;
        match (Marker::named(name), &*self.0) {
            (Some(Marker::Link), Value::Link(link)) => visit_link(link.as_bytes(), visitor),
            (Some(Marker::Link), Value::Bytes(bytes)) => cid::check(bytes).and_then(|_| visit_link(bytes, visitor)),
            (Some(Marker::Link), other) => Err(other.mismatch(&"a link")),
            (marker, _) => Marker::classify(marker, visitor.visit_newtype_struct(self)),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        match &*self.0 {
            Value::List(elements) | Value::Set(elements) => {
                visit_elements(elements.len(), |index| self.child(index), visitor)
            }
            Value::Bytes(_) => Err(Error::bytes_for_list(&visitor)),
            other => Err(other.mismatch(&visitor)),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(mut self, _len: usize, visitor: V) -> Result<V::Value> {
        match &*self.0 {
            Value::Map(members) => visit_elements(members.len(), |index| self.child(index.to_string()), visitor),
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

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Members::of(self, &visitor)?.visit(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match fields {
            _ if self.0.is_array() => self.deserialize_seq(visitor),
            // An adjacently tagged enum looks so. Given its content first, serde would put that in its buffer.
            [tag, content] => Members::of(self, &visitor)?.in_order(tag, content).visit(visitor),
            _ => self.deserialize_map(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.0 {
            Cow::Borrowed(Value::String(name)) => visitor.visit_enum(KeyReader(Text::Borrowed(name), None)),
            Cow::Owned(Value::String(name)) => visitor.visit_enum(KeyReader(Text::Transient(&name), None)),
            _ => Members::of(self, &visitor)?.visit_variant(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }
}
