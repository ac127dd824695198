//! Takes a host's maps for the links and bytes that they spell.

use alloc::borrow::Cow;
use core::fmt;

use richjson_core::__private::{JSON_NUMBER, Marker, foreign, read_key};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Unexpected, Visitor};

use crate::Value;
use crate::adapter::read::{Lens, Relay, Through, plain_requests, requests};
use crate::adapter::spelling::Spelling;
use crate::adapter::{BYTES, SLASH};

pub(super) struct Reviving<D>(pub(super) D);

#[derive(Default)]
struct Revive;

impl Lens for Revive {
    fn over<'de, D: Deserializer<'de>>(deserializer: D) -> impl Deserializer<'de, Error = D::Error> {
        Reviving(deserializer)
    }

    fn map<'de, V: Visitor<'de>, A: MapAccess<'de>>(
        mut rest: Through<A, Self>,
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        let first = rest.next_key_seed(KeyText)?;
        // With `arbitrary_precision`, `serde_json` makes up a map for a number. Its own types keep all the digits.
        let may_be_number = first.as_deref() == Some(JSON_NUMBER) && !foreign::is_of_serde_json::<V>();
        let is_plain = !may_be_number && first.as_deref() != Some(SLASH);
        let members = Members { first: Some(first), rest };
        if is_plain { visitor.visit_map(members) } else { visit_copy(members, visitor) }
    }
}

/// Reads a map whole, since a visitor must be told at the start whether it is one.
#[inline(never)]
fn visit_copy<'de, V: Visitor<'de>, A: MapAccess<'de>>(map: A, visitor: V) -> Result<V::Value, A::Error> {
    let copy = Value::deserialize(MapAccessDeserializer::new(map))?;
    revived(copy).and_then(|value| value.deserialize_any(visitor)).map_err(Error::custom)
}

/// Applies the rules of the reserved key. A host may have sorted the map, so they go by that order, as the writer's do.
fn revived(map: Value) -> crate::Result<Value> {
    fn first<'a>(map: &'a Value, key: &str) -> Option<(&'a Value, bool)> {
        let members = map.as_object()?;
        members.first_key_value().filter(|(first, _)| *first == key).map(|(_, value)| (value, members.len() == 1))
    }

    let Some((inside, is_alone)) = first(&map, SLASH) else { return Ok(map) };
    match (inside, first(inside, BYTES)) {
        (Value::String(text), _) if is_alone => Spelling::Link(text.clone()).decode(),
        (_, Some((Value::String(text), true))) if is_alone => Spelling::Bytes(text.clone()).decode(),
        (Value::String(_), _) | (_, Some((Value::String(_), _))) => Err(Error::custom(
            "a map that starts as a link or as bytes is reserved for that, and must have no other key",
        )),
        _ => Ok(map),
    }
}

/// A map whose first key, or the lack of one, has been read ahead.
struct Members<'de, A> {
    first: Option<Option<Cow<'de, str>>>,
    rest: A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Members<'de, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        let key = self.first.take().map_or_else(|| self.rest.next_key_seed(KeyText), Ok)?;
        key.map(|key| read_key(&key, seed).map_err(Error::custom)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.rest.next_value_seed(seed)
    }
}

/// Reads a key as text, which is borrowed if it can be.
struct KeyText;

impl<'de> DeserializeSeed<'de> for KeyText {
    type Value = Cow<'de, str>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for KeyText {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string as a key")
    }

    fn visit_borrowed_str<E>(self, key: &'de str) -> Result<Self::Value, E> {
        Ok(Cow::Borrowed(key))
    }

    fn visit_str<E>(self, key: &str) -> Result<Self::Value, E> {
        Ok(Cow::Owned(key.into()))
    }
}

fn relay<V>(visitor: V) -> Relay<V, Revive> {
    Relay(visitor, Revive)
}

macro_rules! floats {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            // The buffer may hold the map that `serde_json` makes up for a number.
            if foreign::is_buffer::<D>() { self.deserialize_any(visitor) } else { self.0.$method(visitor) }
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Reviving<D> {
    type Error = D::Error;

    plain_requests!(Revive);
    floats!(deserialize_f32 deserialize_f64);

    requests! { relay =>
        deserialize_any() deserialize_map()
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        Value::deserialize(self)?.deserialize_bytes(visitor).map_err(Error::custom)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, D::Error> {
        if Marker::named(name) != Some(Marker::Link) {
            return self.0.deserialize_newtype_struct(name, relay(visitor));
        }
        match Value::deserialize(self)? {
            // These two can hide a format that means a link by bytes, as TJSON does.
            Value::Bytes(_) if !foreign::is_erased::<D::Error>() && !foreign::is_buffer::<D>() => {
                Err(Error::invalid_type(Unexpected::Other("bytes"), &"a link"))
            }
            value => value.deserialize_newtype_struct(name, visitor).map_err(Error::custom),
        }
    }
}
