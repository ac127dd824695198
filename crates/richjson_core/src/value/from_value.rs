//! [`from_value`], and the deserializer behind it that turns a [`Value`] into any Rust type.
//!
//! A `Value` does not know which format it came from, so the deserializer accepts whatever DAG-JSON, MemoDB JSON or
//! TJSON would accept for the same data. It is generic over a [`ValueHandle`], which is a `Value`, a `&Value` or a
//! `&mut Value`. That choice decides only whether strings and bytes are moved to the visitor or borrowed by it.

use alloc::borrow::Cow;
use core::borrow::Borrow;

use chrono::{DateTime, Timelike, Utc};
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error as _, Expected, IntoDeserializer, MapAccess,
    SeqAccess, Unexpected, VariantAccess, Visitor,
};

use super::{Map, Value};
use crate::error::{Error, ErrorExt, Result};
use crate::marker::{Marker, visit_link};
use crate::read::extended::{ExtendedValue, is_value_visitor};
use crate::read::{self, ASKED_FOR_BYTES, MapKeyDeserializer, StringRef, UnitVariantVisitor};
use crate::text::{Number, cid, parse_index, timestamp};

/// Converts a [`Value`] to any type that implements `Deserialize`.
///
/// The conversion accepts whatever reading the same data from a document would accept, in any of the three formats.
/// For example, it accepts bytes for a `Cid`, and a map with the keys `"0"` and `"1"` for a pair, as TJSON does.
///
/// To keep the value, or to borrow strings from it, call `T::deserialize(&value)` instead. Both `Value` and `&Value`
/// implement serde's `Deserializer`.
///
/// # Errors
///
/// Fails if the value does not fit `T`. The error has the path to the part that does not fit, but no line or column.
///
/// # Examples
///
/// Convert a list to a tuple:
///
/// ```
/// # use richjson_core::{from_value, value};
/// let sizes: (u8, f64) = from_value(value!([3, 5]))?;
/// assert_eq!(sizes, (3, 5.0));
/// # Ok::<(), richjson_core::Error>(())
/// ```
pub fn from_value<T: DeserializeOwned>(mut value: Value) -> Result<T> {
    // Deserialize from `&mut value`, so that each string can be either borrowed or moved out, whichever `T` asks for.
    // Passing `value` itself would break the `DeserializeOwned` types that deserialize a `&str` and then parse it.
    T::deserialize(FromValueDeserializer(&mut value))
}

/// Deserializes a map key from its string, as the text deserializers do. For example, the key `"7"` can become a `u8`.
#[inline]
pub fn read_key<'de, S: DeserializeSeed<'de>>(key: &Cow<'de, str>, seed: S) -> Result<S::Value> {
    let text = if let Cow::Borrowed(key) = *key { StringRef::Borrowed(key) } else { StringRef::Transient(key) };
    seed.deserialize(MapKeyDeserializer(text, None))
}

/// Implements each listed `Deserializer` method by calling the same method of `FromValueDeserializer`.
macro_rules! forward_to_from_value {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            FromValueDeserializer(self).$method($($argument,)* visitor)
        }
    )*};
}

/// `T::deserialize(value)` converts as [`from_value`] does, and moves every string and byte buffer into `T`.
impl<'de> Deserializer<'de> for Value {
    type Error = Error;

    crate::with_deserializer_methods!(forward_to_from_value!());
}

/// `T::deserialize(&value)` converts as [`from_value`] does, and lets `T` borrow strings and bytes from the value.
impl<'de> Deserializer<'de> for &'de Value {
    type Error = Error;

    crate::with_deserializer_methods!(forward_to_from_value!());
}

impl IntoDeserializer<'_, Error> for Value {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> IntoDeserializer<'de, Error> for &'de Value {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Abstracts over `Value`, `&Value` and `&mut Value`, so that one deserializer works for all three. The elements of a
/// list and the values of a map are held in the same way as their parent.
trait ValueHandle<'de>: Borrow<Value> + Sized {
    /// Returns `Cow::Owned` if `self` is a `Value`, and `Cow::Borrowed` if it is a reference.
    fn into_cow(self) -> Cow<'de, Value>;

    /// Like `into_cow`, but a `&mut Value` also returns `Cow::Owned`, by moving the value out. This saves a copy when
    /// the visitor has asked for a `String` or a `Vec<u8>`.
    fn into_cow_preferring_owned(self) -> Cow<'de, Value> {
        self.into_cow()
    }

    /// Iterates over the elements of a list or a set. For any other kind of value, the iterator is empty.
    fn into_elements(self) -> impl ExactSizeIterator<Item = Self>;

    /// Iterates over the keys and values of a map. For any other kind of value, the iterator is empty.
    fn into_entries(self) -> impl DoubleEndedIterator<Item = (impl Into<Cow<'de, str>>, Self)>;
}

/// Implements `into_elements` and `into_entries`. The same code works for `Value`, `&Value` and `&mut Value`, because
/// matching on `self` binds the collection by value, by reference or by mutable reference, as `self` is.
macro_rules! child_iterators {
    () => {
        fn into_elements(self) -> impl ExactSizeIterator<Item = Self> {
            match self {
                Value::List(elements) | Value::Set(elements) => elements.into_iter(),
                _ => Default::default(),
            }
        }

        fn into_entries(self) -> impl DoubleEndedIterator<Item = (impl Into<Cow<'de, str>>, Self)> {
            if let Value::Map(entries) = self { entries.into_iter() } else { Default::default() }
        }
    };
}

impl<'de> ValueHandle<'de> for Value {
    fn into_cow(self) -> Cow<'de, Value> {
        Cow::Owned(self)
    }

    child_iterators!();
}

impl<'de> ValueHandle<'de> for &'de Value {
    fn into_cow(self) -> Cow<'de, Value> {
        Cow::Borrowed(self)
    }

    child_iterators!();
}

impl<'de> ValueHandle<'de> for &'de mut Value {
    fn into_cow(self) -> Cow<'de, Value> {
        Cow::Borrowed(self)
    }

    fn into_cow_preferring_owned(self) -> Cow<'de, Value> {
        Cow::Owned(self.take())
    }

    child_iterators!();
}

/// The deserializer that reads from one `Value`. `H` is `Value`, `&Value` or `&mut Value`.
struct FromValueDeserializer<H>(H);

impl<'de, H: ValueHandle<'de>> FromValueDeserializer<H> {
    fn value(&self) -> &Value {
        self.0.borrow()
    }

    fn expect_number(&self, expected: &dyn Expected) -> Result<Number> {
        match self.value() {
            Value::Integer(integer) => Ok(integer.to_number()),
            Value::Float(float) => Ok(Number::Float(*float)),
            other => Err(invalid_type(other, expected)),
        }
    }

    /// Returns the wrapped value if it is a string or a timestamp, and a type error otherwise. A timestamp is accepted
    /// because it can be deserialized as an RFC 3339 string.
    fn expect_string(self, expected: &dyn Expected) -> Result<H> {
        match self.value() {
            Value::String(_) | Value::Timestamp(_) => Ok(self.0),
            other => Err(invalid_type(other, expected)),
        }
    }

    fn expect_bytes(self, expected: &dyn Expected) -> Result<H> {
        if self.value().is_bytes() {
            return Ok(self.0);
        }

        // Add a hint that the type asked for bytes. Some types call `deserialize_bytes` with a visitor that says it
        // expects a string, so the message alone could read "expected a date string, found the string …".
        let mut error = invalid_type(self.value(), expected);
        error.add_hint(ASKED_FOR_BYTES);
        Err(error)
    }

    /// Returns the entries of the map, ready to be passed to a visitor. Fails if the value is not a map.
    fn expect_map(
        self,
        expected: &dyn Expected,
    ) -> Result<FromValueMapAccess<impl DoubleEndedIterator<Item = FromValueEntry<'de, Self>> + use<'de, H>>> {
        let Value::Map(map) = self.value() else { return Err(invalid_type(self.value(), expected)) };
        let remaining = map.len();
        let entries = self.0.into_entries().map(|(key, value)| FromValueEntry { key: key.into(), value: Self(value) });
        Ok(FromValueMapAccess { entries, remaining, is_reversed: false, current: None })
    }
}

impl<'de, H: ValueHandle<'de>> Deserializer<'de> for FromValueDeserializer<H> {
    type Error = Error;

    crate::deserializer_table! { |self, visitor|
        deserialize_any() => match self.value() {
            // Serde has no sets, so a set is normally visited as a sequence. But if the visitor is building another
            // `Value`, pass the set as a special enum variant that this visitor recognizes, so that it stays a set.
            Value::Set(_) if is_value_visitor(&visitor) => visitor.visit_enum(ExtendedValue::set(self)),
            Value::List(_) | Value::Set(_) => self.deserialize_seq(visitor),
            Value::Map(_) => self.deserialize_map(visitor),
            _ => visit_leaf(self.0.into_cow(), visitor),
        };

        deserialize_ignored_any() => visitor.visit_unit();

        deserialize_bool() => match self.value() {
            Value::Bool(boolean) => visitor.visit_bool(*boolean),
            other => Err(invalid_type(other, &visitor)),
        };

        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
            => read::visit_integer(self.expect_number(&visitor)?, visitor);
        deserialize_i128() => read::visit_i128(self.expect_number(&visitor)?, visitor);
        deserialize_u128() => read::visit_u128(self.expect_number(&visitor)?, visitor);
        deserialize_f32() => read::visit_f32(self.expect_number(&visitor)?, visitor);
        deserialize_f64() => read::visit_f64(self.expect_number(&visitor)?, visitor);

        deserialize_char() deserialize_identifier() deserialize_str()
            => visit_leaf(self.expect_string(&visitor)?.into_cow(), visitor);
        deserialize_string() => visit_leaf(self.expect_string(&visitor)?.into_cow_preferring_owned(), visitor);
        deserialize_bytes() => visit_leaf(self.expect_bytes(&visitor)?.into_cow(), visitor);
        deserialize_byte_buf() => visit_leaf(self.expect_bytes(&visitor)?.into_cow_preferring_owned(), visitor);

        deserialize_option() => if self.value().is_null() { visitor.visit_none() } else { visitor.visit_some(self) };

        deserialize_unit() => match self.value() {
            Value::Null => visitor.visit_unit(),
            other => Err(invalid_type(other, &visitor)),
        };

        deserialize_unit_struct(_name: &str) => match self.value() {
            // Accept an empty map, because TJSON has no null and writes a unit struct as `{}`.
            Value::Map(entries) if entries.is_empty() => visitor.visit_unit(),
            _ => self.deserialize_unit(visitor),
        };

        deserialize_seq() => match self.value() {
            Value::List(elements) | Value::Set(elements) => {
                visit_elements(elements.len(), self.0.into_elements().map(Self), visitor)
            }
            Value::Bytes(_) => Err(Error::bytes_for_list(&visitor)),
            other => Err(invalid_type(other, &visitor)),
        };

        deserialize_tuple(_len: usize) deserialize_tuple_struct(_name: &str, _len: usize) => match self.value() {
            // Accept a map, because TJSON writes a tuple of mixed types as a map with the keys "0", "1" and so on.
            Value::Map(_) => self.expect_map(&visitor)?.visit_as_tuple(visitor),
            _ => self.deserialize_seq(visitor),
        };

        deserialize_map() => self.expect_map(&visitor)?.visit(visitor);

        deserialize_newtype_struct(name: &str) => {
            Error::reject_serde_json_raw_value(name)?;
            match (Marker::named(name), self.value()) {
                (Some(Marker::Link), Value::Link(link)) => visit_link(link.as_bytes(), visitor),
                // Accept bytes as a link, because TJSON has no links and writes a link as the bytes of its CID.
                (Some(Marker::Link), Value::Bytes(bytes)) => {
                    cid::check(bytes)?;
                    visit_link(bytes, visitor)
                }
                (Some(Marker::Link), other) => Err(invalid_type(other, &"a link")),
                (marker, _) => Marker::restore_error_kind(marker, visitor.visit_newtype_struct(self)),
            }
        };

        deserialize_struct(_name: &str, fields: &[&str]) => {
            if self.value().is_array() {
                return self.deserialize_seq(visitor);
            }

            // If this may be an adjacently tagged enum, which serde reads as a struct with the fields `[tag, content]`,
            // visit the tag first. The map is sorted by key, so that means going backwards if `content < tag`.
            // Otherwise serde would buffer the content, and its buffer cannot hold 128-bit integers or integer keys.
            let mut map = self.expect_map(&visitor)?;
            map.is_reversed = matches!(fields, [tag, content] if content < tag);
            map.visit(visitor)
        };

        deserialize_enum(_name: &str, _variants: &[&str]) => {
            // A variant with data is a map with one entry, from the variant's name to the data.
            if !self.value().is_string() {
                let mut map = self.expect_map(&visitor)?;
                return match map.entries.next() {
                    Some(entry) if map.remaining == 1 => visitor.visit_enum(entry),
                    _ => Err(Error::invalid_length(map.remaining, &"a map with one variant")),
                };
            }

            // The value is a string, so it names a unit variant. Reuse `MapKeyDeserializer`, which already reads a
            // string as an enum.
            let value = self.0.into_cow();
            let name = match &value {
                Cow::Borrowed(Value::String(name)) => StringRef::Borrowed(name),
                owned => StringRef::Transient(owned.as_str().unwrap_or_default()),
            };
            visitor.visit_enum(MapKeyDeserializer(name, None))
        };
    }
}

/// Passes a value that is not a list, set or map to `visitor`. A string or bytes is moved to the visitor if `value` is
/// owned, and borrowed by the visitor otherwise.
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

/// Passes a boolean, number, link, timestamp or null to `visitor`. This is a separate function so that its local
/// variables do not enlarge the stack frame of `deserialize_any`, which recurses once for each level of nesting.
fn visit_scalar<'de, V: Visitor<'de>>(value: &Value, visitor: V) -> Result<V::Value> {
    match value {
        Value::Bool(boolean) => visitor.visit_bool(*boolean),
        Value::Integer(integer) => match integer.as_u128() {
            // If the visitor is building another `Value`, pass an unsigned integer as a special enum variant that this
            // visitor recognizes. The new `Value` then remembers that it is unsigned, which TJSON's output shows.
            Some(unsigned) if integer.is_unsigned_type() && is_value_visitor(&visitor) => {
                visitor.visit_enum(ExtendedValue::unsigned(unsigned))
            }
            // Call `visit_u64` for any integer that fits in a `u64`, even if it came from a signed type, as
            // `serde_json` does.
            _ => read::visit_number(integer.as_u64().map_or(integer.to_number(), Number::Unsigned), visitor),
        },
        Value::Float(float) => visitor.visit_f64(*float),
        Value::Link(link) => visit_link(link.as_bytes(), visitor),
        Value::Timestamp(timestamp) => {
            // A timestamp is normally visited as a string. But if the visitor is building another `Value`, pass it as a
            // special enum variant that this visitor recognizes, so that it stays a timestamp.
            //
            // A leap second is valid only after second 59. Any other goes to `timestamp::format`, which rejects it.
            let time = DateTime::<Utc>::from(*timestamp);
            let is_leap_second = time.nanosecond() >= 1_000_000_000;
            if (!is_leap_second || time.second() == 59) && is_value_visitor(&visitor) {
                visitor.visit_enum(ExtendedValue::timestamp(time))
            } else {
                visitor.visit_str(&timestamp::format(&time)?)
            }
        }
        _ => visitor.visit_unit(),
    }
}

/// Returns the error for a `value` that is not of the kind that was `expected`.
#[cold]
fn invalid_type(value: &Value, expected: &dyn Expected) -> Error {
    let found = match value {
        Value::Null => Unexpected::Unit,
        Value::Bool(boolean) => Unexpected::Bool(*boolean),
        Value::Integer(integer) => integer.to_number().unexpected(),
        Value::Float(float) => Unexpected::Float(*float),
        Value::String(text) => Unexpected::Str(text),
        Value::Bytes(bytes) => Unexpected::Bytes(bytes),
        // A link is a newtype struct to serde, and `Error::invalid_type` words this variant as "a link".
        Value::Link(_) => Unexpected::NewtypeStruct,
        Value::Timestamp(_) => Unexpected::Other("a timestamp"),
        Value::List(_) => Unexpected::Seq,
        Value::Set(_) => Unexpected::Other("a set"),
        Value::Map(_) => Unexpected::Map,
    };
    Error::invalid_type(found, expected)
}

/// Passes `elements` to `visitor` as a sequence. Fails unless the visitor reads exactly `len` elements.
fn visit_elements<'de, V: Visitor<'de>>(
    len: usize,
    elements: impl Iterator<Item: Deserializer<'de, Error = Error>>,
    visitor: V,
) -> Result<V::Value> {
    let mut access = FromValueSeqAccess { elements, next_index: 0, len };
    let value = visitor.visit_seq(&mut access)?;
    if access.next_index == len { Ok(value) } else { Err(Error::unread_entries(access.next_index, len)) }
}

/// The `SeqAccess` for the elements of a list. If an element fails to deserialize, its index is added to the error's
/// path.
struct FromValueSeqAccess<I> {
    elements: I,
    next_index: usize,
    len: usize,
}

impl<'de, I: Iterator<Item: Deserializer<'de, Error = Error>>> SeqAccess<'de> for FromValueSeqAccess<I> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(element) = self.elements.next() else { return Ok(None) };
        self.next_index += 1;
        Error::in_index(seed.deserialize(element), self.next_index - 1).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.next_index)
    }
}

/// The `MapAccess` for the entries of a map. If a value fails to deserialize, its key is added to the error's path.
struct FromValueMapAccess<I: Iterator> {
    entries: I,
    /// How many entries the iterator has left.
    remaining: usize,
    /// Whether the entries are visited from the last key to the first.
    is_reversed: bool,
    /// The entry whose key `next_key_seed` returned last, kept until `next_value_seed` deserializes its value.
    current: Option<I::Item>,
}

impl<'de, D: Deserializer<'de, Error = Error>, I: DoubleEndedIterator<Item = FromValueEntry<'de, D>>>
    FromValueMapAccess<I>
{
    /// Passes the entries to `visitor` as a map. Fails if the visitor leaves any of them unread.
    fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let len = self.remaining;
        let value = visitor.visit_map(&mut self)?;
        if self.remaining == 0 { Ok(value) } else { Err(Error::unread_entries(len - self.remaining, len)) }
    }

    /// Reads the map as a tuple: passes the values under the keys "0", "1" and so on to `visitor` as a sequence. The
    /// sequence ends at the first index that is missing. Fails if any entry of the map is left over.
    fn visit_as_tuple<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let mut by_index: Map<_, _> = self.entries.map(|entry| (parse_index(&entry.key), entry.value)).collect();
        let elements = (0..).map_while(|index| by_index.remove(&Some(index)));
        visit_elements(self.remaining, elements, visitor)
    }
}

impl<'de, D: Deserializer<'de, Error = Error>, I: DoubleEndedIterator<Item = FromValueEntry<'de, D>>> MapAccess<'de>
    for FromValueMapAccess<I>
{
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.current = if self.is_reversed { self.entries.next_back() } else { self.entries.next() };
        let Some(entry) = &self.current else { return Ok(None) };
        self.remaining -= 1;
        read_key(&entry.key, seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let entry = self.current.take().ok_or_else(Error::unpaired_entry)?;
        Error::in_key(seed.deserialize(entry.value), &entry.key)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.remaining)
    }
}

/// One entry of a map: its key, and a deserializer for its value. It implements `EnumAccess`, so that the map
/// `{"Variant": data}` can be read as an enum.
struct FromValueEntry<'de, D> {
    key: Cow<'de, str>,
    value: D,
}

impl<'de, D: Deserializer<'de, Error = Error>> EnumAccess<'de> for FromValueEntry<'de, D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((read_key(&self.key, seed)?, self))
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> VariantAccess<'de> for FromValueEntry<'de, D> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        // Read the variant's data as a unit struct, in order to accept both `{"Variant":null}` and `{"Variant":{}}`.
        // TJSON has no null, and uses the second form.
        Error::in_key(self.value.deserialize_unit_struct("", UnitVariantVisitor), &self.key)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        Error::in_key(seed.deserialize(self.value), &self.key)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        Error::in_key(self.value.deserialize_tuple(len, visitor), &self.key)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        Error::in_key(self.value.deserialize_struct("", fields, visitor), &self.key)
    }
}
