//! A value from any self-describing deserializer.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::{string::String, vec::Vec};
use core::fmt;

use serde::de::{self, Deserialize, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor};

use super::to_value::Builder;
use super::{Integer, Value};
use crate::error::{Error, ErrorKind};
use crate::foreign::{is_erased, is_of_serde_json};
use crate::marker::{JSON_NUMBER, LinkVisitor, Marker, write_json_number};
use crate::read::rich;

/// A length that the input claims is believed up to this many elements.
const TRUSTED_LEN: usize = 4096;

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor(drop))
    }
}

/// If the value is a string, it tells the function how that came.
struct ValueVisitor<F>(F);

#[derive(Clone, Copy, PartialEq)]
enum Handover {
    Lent,
    Shown,
    Given,
}

macro_rules! scalars {
    ($($method:ident($scalar:ty) = $make:expr;)*) => {$(
        #[inline]
        fn $method<E>(self, scalar: $scalar) -> Result<Value, E> {
            Ok($make(scalar))
        }
    )*};
}

impl<'de, F: FnOnce(Handover)> Visitor<'de> for ValueVisitor<F> {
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
        visit_bytes(&[u8]) = |bytes: &[u8]| Value::Bytes(bytes.to_vec());
        visit_byte_buf(Vec<u8>) = Value::Bytes;
    }

    #[inline]
    fn visit_borrowed_str<E>(self, text: &str) -> Result<Value, E> {
        self.0(Handover::Lent);
        Ok(text.into())
    }

    #[inline]
    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        self.0(Handover::Shown);
        Ok(text.into())
    }

    #[inline]
    fn visit_string<E>(self, text: String) -> Result<Value, E> {
        self.0(Handover::Given);
        Ok(text.into())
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
        rich::receive(rich, (Value::from, Value::Set, Value::from))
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
        if is_of_serde_json::<A::Error>() || is_erased::<A::Error>() {
            let Some(Traced(key, key_came)) = map.next_key()? else { return Ok(Value::Map(members)) };
            let (key, Traced(value, value_came)) =
                (String::deserialize(key).map_err(de::Error::custom)?, map.next_value()?);
            if key == JSON_NUMBER && is_number::<A::Error>(key_came, value_came) {
                match write_json_number(value.as_str(), Builder(Marker::None)) {
                    Err(error) if error.kind() == ErrorKind::InvalidNumber => {}
                    number => return number.map_err(de::Error::custom),
                }
            }
            members.insert(key, value);
        }
        while let Some(key) = map.next_key::<String>()? {
            match members.entry(key) {
                Entry::Vacant(entry) => entry.insert(map.next_value()?),
                Entry::Occupied(entry) => return Err(de::Error::custom(Error::duplicate_key(entry.key()))),
            };
        }
        Ok(Value::Map(members))
    }
}

/// A value and, if it is a string, how it came.
struct Traced(Value, Option<Handover>);

impl<'de> Deserialize<'de> for Traced {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut came = None;
        let value = deserializer.deserialize_any(ValueVisitor(|handover| came = Some(handover)))?;
        Ok(Self(value, came))
    }
}

/// Tells the map that `serde_json` makes up for a number under `arbitrary_precision` from a real one with that key.
///
/// It lends the key and gives the digits away, which a document would have lent both or neither. Serde's buffer keeps
/// the difference, though it may only show the digits.
fn is_number<E>(key: Option<Handover>, digits: Option<Handover>) -> bool {
    key == Some(Handover::Lent)
        && (digits == Some(Handover::Given) || (digits == Some(Handover::Shown) && is_of_serde_json::<E>()))
}
