//! The one deserializer behind `Value` and `&Value`. A type gets from it what it would get from a document of any of
//! the three formats.

use alloc::{borrow::Cow, collections::BTreeMap};

use chrono::{DateTime, Timelike, Utc};
use serde::de::{Deserializer, Error as _, Expected, Unexpected, Visitor};

use super::Value;
use super::children::{Member, Members, visit_elements};
use super::hold::Hold;
use crate::error::{Error, Result};
use crate::marker::{Marker, visit_link};
use crate::read::rich::{self, Rich};
use crate::read::{
    MapKeyDeserializer, Text, visit_f32, visit_f64, visit_i128, visit_integer, visit_number, visit_u128,
};
use crate::text::{Number, cid, timestamp, tuple_index};

pub(super) struct Held<H>(pub(super) H);

impl<'de, H: Hold<'de>> Held<H> {
    #[inline]
    fn value(&self) -> &Value {
        self.0.borrow()
    }

    /// Fails if the value is no map.
    #[inline]
    fn members(
        self,
        expected: &dyn Expected,
    ) -> Result<impl ExactSizeIterator<Item = Member<'de, Self>> + DoubleEndedIterator + use<'de, H>> {
        if !matches!(self.value(), Value::Map(_)) {
            return Err(self.value().mismatch(expected));
        }
        Ok(self.0.members().map(|(name, value)| Member(name.into(), Self(value))))
    }
}

/// Offers a value that has no children.
#[cfg_attr(not(debug_assertions), inline(always))]
fn visit_leaf<'de, V: Visitor<'de>>(value: Cow<'de, Value>, visitor: V) -> Result<V::Value> {
    match value {
        Cow::Owned(Value::String(text)) => visitor.visit_string(text),
        Cow::Owned(Value::Bytes(bytes)) => visitor.visit_byte_buf(bytes),
        Cow::Borrowed(Value::String(text)) => visitor.visit_borrowed_str(text),
        Cow::Borrowed(Value::Bytes(bytes)) => visitor.visit_borrowed_bytes(bytes),
        other => visit_scalar(&other, visitor),
    }
}

/// Apart from `deserialize_any`, whose frame is on the stack once for every level.
fn visit_scalar<'de, V: Visitor<'de>>(value: &Value, visitor: V) -> Result<V::Value> {
    match value {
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
    #[inline]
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
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            $visit(self.value().number(&visitor)?, visitor)
        }
    )+)*};
}

macro_rules! only_kinds {
    ($($kinds:pat => $($method:ident($is_kept:literal))+;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            match self.value() {
                $kinds => visit_leaf(self.0.hand_over($is_kept), visitor),
                other => Err(other.mismatch(&visitor)),
            }
        }
    )+)*};
}

impl<'de, H: Hold<'de>> Deserializer<'de> for Held<H> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value() {
            Value::Set(_) if rich::is_wanted_by(&visitor) => visitor.visit_enum(Rich::set(self)),
            Value::List(_) | Value::Set(_) => self.deserialize_seq(visitor),
            Value::Map(_) => self.deserialize_map(visitor),
            _ => visit_leaf(self.0.hand_over(false), visitor),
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
        Value::Null => deserialize_unit(false);
        Value::String(_) | Value::Timestamp(_) => deserialize_char(false) deserialize_identifier(false);
        Value::String(_) | Value::Timestamp(_) => deserialize_str(false) deserialize_string(true);
        Value::Bytes(_) => deserialize_bytes(false) deserialize_byte_buf(true);
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let boolean = self.value().as_bool().ok_or_else(|| self.value().mismatch(&visitor))?;
        visitor.visit_bool(boolean)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value().is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _name: &'static str, visitor: V) -> Result<V::Value> {
        match self.value() {
            Value::Map(members) if members.is_empty() => visitor.visit_unit(),
            _ => self.deserialize_unit(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        Error::refuse_raw_json(name)?;
        match (Marker::named(name), self.value()) {
            (Some(Marker::Link), Value::Link(link)) => visit_link(link.as_bytes(), visitor),
            (Some(Marker::Link), Value::Bytes(bytes)) => cid::check(bytes).and_then(|_| visit_link(bytes, visitor)),
            (Some(Marker::Link), other) => Err(other.mismatch(&"a link")),
            (marker, _) => Marker::classify(marker, visitor.visit_newtype_struct(self)),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value() {
            Value::List(all) | Value::Set(all) => visit_elements(all.len(), self.0.elements().map(Self), visitor),
            Value::Bytes(_) => Err(Error::bytes_for_list(&visitor)),
            other => Err(other.mismatch(&visitor)),
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _len: usize, visitor: V) -> Result<V::Value> {
        let Value::Map(all) = self.value() else { return self.deserialize_seq(visitor) };
        let (len, members) = (all.len(), self.members(&visitor)?);
        let mut places: BTreeMap<_, _> = members.map(|Member(name, value)| (tuple_index(&name), value)).collect();
        visit_elements(len, (0..).map_while(|index| places.remove(&Some(index))), visitor)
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
        Members::visit(self.members(&visitor)?, false, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if self.value().is_array() {
            return self.deserialize_seq(visitor);
        }
        // An adjacently tagged enum has two fields. Given its content first, serde would put that in its buffer.
        Members::visit(self.members(&visitor)?, matches!(fields, [tag, content] if content < tag), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if !self.value().is_string() {
            return Members::visit_variant(self.members(&visitor)?, visitor);
        }
        match &self.0.hand_over(false) {
            Cow::Borrowed(Value::String(name)) => visitor.visit_enum(MapKeyDeserializer(Text::Borrowed(name), None)),
            given => visitor.visit_enum(MapKeyDeserializer(Text::Transient(given.as_str().unwrap_or_default()), None)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }
}
