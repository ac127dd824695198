//! Builds a [`Value`] from any self-describing deserializer.
//!
//! Most of this is the usual visitor. Two things need the first member of a map to be read with extra care:
//!
//! - With its feature `arbitrary_precision`, `serde_json` presents a number such as `1.5` as the map
//!   `{"$serde_json::private::Number":"1.5"}`. [`read_first_value`] turns that map back into a number.
//! - `Embedded` in `serde_dagjson` builds a `Value` in which maps such as `{"/":"bafy…"}` have become links. It
//!   supplies [`ValueHooks`] for that, so that a nested value is built in one pass.

use alloc::borrow::Cow;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::{string::String, vec::Vec};
use core::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor};

use super::to_value::ToValueSerializer;
use super::{Integer, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::foreign::{is_erased, is_of_serde_json};
use crate::marker::{JSON_NUMBER, LinkVisitor, Marker, write_json_number};
use crate::read::extended;

/// The most elements that are allocated in advance for a list. Binary input can claim any length, so this limits the
/// memory that a false length can waste to 128 KiB. Longer lists cost a few reallocations.
const MAX_PREALLOCATED_ELEMENTS: usize = 4096;

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(value_visitor(()))
    }
}

/// Callbacks that can replace a map, at any depth, while a `Value` is deserialized. For example, `serde_dagjson` turns
/// `{"/":"bafy…"}` into a link.
pub trait ValueHooks: Copy {
    /// A map that starts with this key is passed to [`ValueHooks::convert_map`].
    const FIRST_KEY: Option<&str> = None;

    /// Returns the value that takes the place of `map`, whose first key in the input was [`ValueHooks::FIRST_KEY`].
    ///
    /// # Errors
    ///
    /// An error makes the whole deserialization fail.
    fn convert_map(self, map: Value) -> Result<Value> {
        Ok(map)
    }

    /// Returns whether to keep a number as the map `{"$serde_json::private::Number":"<digits>"}`, in which `serde_json`
    /// presents it under `arbitrary_precision`. Otherwise it becomes a 64-bit number.
    fn keeps_digits(self, _digits: &str) -> bool {
        false
    }
}

/// The default, which replaces no map and keeps no number as text.
impl ValueHooks for () {}

/// The visitor, and also the seed, that builds a `Value`.
struct ValueVisitor<H, F> {
    hooks: H,
    /// Is called if the value is a string, and is told whether the string was borrowed, transient or owned.
    on_string: F,
}

#[inline]
fn value_visitor<H>(hooks: H) -> ValueVisitor<H, impl FnOnce(StringOwnership)> {
    ValueVisitor { hooks, on_string: drop }
}

/// Which of the three visitor methods for strings a deserializer called.
#[derive(Clone, Copy)]
enum StringOwnership {
    /// `visit_borrowed_str`.
    Borrowed,
    /// `visit_str`.
    Transient,
    /// `visit_string`.
    Owned,
}

/// Returns an `on_string` function that stores its argument in `slot`.
///
/// This is a separate function so that the closure's type does not depend on the caller's `MapAccess` type. Some of
/// those, such as `serde_value`'s, contain their visitor's type, so the compiler would nest the two types infinitely.
fn store_in(slot: &mut Option<StringOwnership>) -> impl FnOnce(StringOwnership) {
    |ownership| *slot = Some(ownership)
}

impl<'de, H: ValueHooks, F: FnOnce(StringOwnership)> DeserializeSeed<'de> for ValueVisitor<H, F> {
    type Value = Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Defines visitor methods that each convert one scalar to a `Value`.
macro_rules! visit_scalars {
    ($($method:ident($scalar:ty) = $convert:expr;)*) => {$(
        #[inline]
        fn $method<E>(self, scalar: $scalar) -> Result<Value, E> {
            Ok($convert(scalar))
        }
    )*};
}

impl<'de, H: ValueHooks, F: FnOnce(StringOwnership)> Visitor<'de> for ValueVisitor<H, F> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(extended::EXPECTING)
    }

    visit_scalars! {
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
        (self.on_string)(StringOwnership::Borrowed);
        Ok(text.into())
    }

    #[inline]
    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        (self.on_string)(StringOwnership::Transient);
        Ok(text.into())
    }

    #[inline]
    fn visit_string<E>(self, text: String) -> Result<Value, E> {
        (self.on_string)(StringOwnership::Owned);
        Ok(text.into())
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        value_visitor(self.hooks).deserialize(deserializer)
    }

    /// In answer to `deserialize_any`, the formats that have links present a link as a newtype around its bytes.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        LinkVisitor.visit_newtype_struct(deserializer).map(Value::Link)
    }

    /// Builds a timestamp, a set or an unsigned integer. Our deserializers present those to this visitor as enum
    /// variants, because serde's data model cannot otherwise tell them from other values.
    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<Value, A::Error> {
        extended::decode(variant, (Value::from, Value::Set, Value::from))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut elements = Vec::with_capacity(list.size_hint().unwrap_or(0).min(MAX_PREALLOCATED_ELEMENTS));
        while let Some(element) = list.next_element_seed(value_visitor(self.hooks))? {
            elements.push(element);
        }
        Ok(Value::List(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut members = BTreeMap::new();
        let mut needs_conversion = false;

        // Read the first member separately if it may show that the map stands for something else, such as a link or a
        // `serde_json` number. The condition depends only on types, so other cases go straight to the loop below.
        if H::FIRST_KEY.is_some() || may_be_serde_json::<A::Error>() {
            let Some(mut key) = map.next_key_seed(KeyText)? else { return Ok(Value::Map(members)) };
            needs_conversion = H::FIRST_KEY == Some(&key);
            match read_first_value(&mut map, &mut key, self.hooks)? {
                FirstValue::Number(number) => return Ok(number),
                FirstValue::Member(value) => members.insert(key.into_owned(), value),
            };
        }

        while let Some(key) = map.next_key::<String>()? {
            match members.entry(key) {
                Entry::Vacant(entry) => entry.insert(map.next_value_seed(value_visitor(self.hooks))?),
                Entry::Occupied(entry) => return Err(de::Error::custom(Error::duplicate_key(entry.key()))),
            };
        }

        let map = Value::Map(members);
        if needs_conversion { self.hooks.convert_map(map).map_err(de::Error::custom) } else { Ok(map) }
    }
}

/// Returns whether the format with the error type `E` is `serde_json`, or is `erased_serde`, which may wrap it.
#[inline]
fn may_be_serde_json<E>() -> bool {
    is_of_serde_json::<E>() || is_erased::<E>()
}

/// The result of [`read_first_value`], which tells a real map from one that `serde_json` uses to present a number.
pub enum FirstValue {
    /// The map is to be kept as a map, and this is the value of its first member.
    Member(Value),
    /// The map was only `serde_json`'s way to present this number under its feature `arbitrary_precision`.
    Number(Value),
}

/// Reads the value of the first member of `map`, whose `key` has just been read with [`KeyText`]. Also detects the map
/// `{"$serde_json::private::Number":"1.5"}`, in which `serde_json` presents a number under `arbitrary_precision`.
///
/// Such a number is recognized by its borrowed key and owned value. So for a real map, this function makes `key` owned,
/// to keep the member from being mistaken for a number if it is deserialized again.
///
/// # Errors
///
/// Returns the errors of the deserializer and of `hooks`, and an error for a number that overflows an `f64`.
pub fn read_first_value<'de, A: MapAccess<'de>>(
    map: &mut A,
    key: &mut Cow<'de, str>,
    hooks: impl ValueHooks,
) -> Result<FirstValue, A::Error> {
    let mut ownership = None;
    let value = map.next_value_seed(ValueVisitor { hooks, on_string: store_in(&mut ownership) })?;

    // Tell a `serde_json` number from a real map with the key `JSON_NUMBER` by who owns the strings. For a number,
    // `serde_json` passes a borrowed key and the digits as an owned `String`. For a real map without escapes, it
    // borrows both strings or neither. If serde buffers the input and replays it by reference, as for an untagged enum,
    // an owned string arrives as `Transient`.
    let has_owned_digits = match ownership {
        Some(StringOwnership::Owned) => may_be_serde_json::<A::Error>(),
        Some(StringOwnership::Transient) => is_of_serde_json::<A::Error>(),
        _ => false,
    };
    if !has_owned_digits || !matches!(key, Cow::Borrowed(JSON_NUMBER)) {
        key.to_mut();
        return Ok(FirstValue::Member(value));
    }

    if value.as_str().is_some_and(|digits| hooks.keeps_digits(digits)) {
        return Ok(FirstValue::Member(value));
    }
    match write_json_number(value.as_str(), ToValueSerializer(Marker::None)) {
        Err(error) if error.kind() == ErrorKind::InvalidNumber => Ok(FirstValue::Member(value)),
        number => number.map(FirstValue::Number).map_err(de::Error::custom),
    }
}

/// A seed that reads a map key as text, borrowed from the input where possible.
pub struct KeyText;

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
