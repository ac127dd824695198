//! A value from any self-describing deserializer.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::{string::String, vec::Vec};
use core::fmt;

use serde::de::{self, Deserialize, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor};

use super::{Integer, Value, rich};
use crate::error::Error;
use crate::marker::LinkVisitor;

/// A length that the input claims is believed up to this many elements.
const TRUSTED_LEN: usize = 4096;

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

struct ValueVisitor;

macro_rules! scalars {
    ($($method:ident($scalar:ty) = $make:expr;)*) => {$(
        #[inline]
        fn $method<E>(self, scalar: $scalar) -> Result<Value, E> {
            Ok($make(scalar))
        }
    )*};
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(rich::EXPECTING)
    }

    scalars! {
        visit_bool(bool) = Value::Bool;
        visit_i64(i64) = Value::from;
        visit_i128(i128) = Value::from;
        visit_u64(u64) = |integer: u64| Value::Integer(Integer::untyped(integer.into()));
        visit_u128(u128) = |integer| Value::Integer(Integer::untyped(integer));
        visit_f64(f64) = Value::Float;
        visit_str(&str) = Value::from;
        visit_string(String) = Value::String;
        visit_bytes(&[u8]) = |bytes: &[u8]| Value::Bytes(bytes.to_vec());
        visit_byte_buf(Vec<u8>) = Value::Bytes;
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        Value::deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        LinkVisitor.visit_newtype_struct(deserializer).map(Value::Link)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, rich: A) -> Result<Value, A::Error> {
        rich::receive(rich)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut elements = Vec::with_capacity(list.size_hint().unwrap_or(0).min(TRUSTED_LEN));
        while let Some(element) = list.next_element()? {
            elements.push(element);
        }
        Ok(Value::List(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut members = BTreeMap::new();
        while let Some(key) = map.next_key::<String>()? {
            match members.entry(key) {
                Entry::Vacant(entry) => entry.insert(map.next_value()?),
                Entry::Occupied(entry) => return Err(de::Error::custom(Error::duplicate_key(entry.key()))),
            };
        }
        Ok(Value::Map(members))
    }
}
