//! [`to_value`], and the serializer behind it that builds a [`Value`] from any Rust type.
//!
//! `Link`, `Timestamp` and `Set` serialize as newtype structs with reserved names. The serializer remembers which of
//! these it is inside, as a [`Marker`], and uses that to choose the variant of `Value`. For example, bytes inside a
//! link's newtype struct become a `Value::Link` instead of a `Value::Bytes`.

use alloc::collections::btree_map::Entry;
use alloc::{string::String, vec::Vec};
use core::fmt::Display;
use core::mem;

use serde::ser::{Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, SerializeTupleVariant, Serializer};

use super::{Map, Value};
use crate::error::{Error, Result};
use crate::foreign::is_json_number_key;
use crate::marker::{Link, Marker, is_json_number, write_json_number};
use crate::text::Base;
use crate::write::{MapKeySerializer, display_to_string, serialize_by_widening, serialize_elements};

/// The maximum number of elements to preallocate for a list, which is 1 MiB of `Value`s. The length passed to
/// `serialize_seq` may come from untrusted input, so a longer list grows only as its elements arrive.
const MAX_PREALLOCATED_ELEMENTS: usize = 1 << 15;

/// Converts any type that implements `Serialize` to a [`Value`].
///
/// Links, bytes, timestamps and sets become the variants of those names. `None`, `()` and unit structs become null,
/// tuples become lists, and an enum variant with data becomes a map with one entry.
///
/// # Errors
///
/// Fails if a map has a key that cannot be written as a string, or two keys with the same text. It also fails if a
/// link or a timestamp is invalid, or if the `Serialize` implementation of `T` returns an error.
///
/// # Examples
///
/// Convert a tuple, which becomes a list:
///
/// ```
/// # use richjson_core::{to_value, value};
/// assert_eq!(to_value(("id", 7))?, value!(["id", 7]));
/// # Ok::<(), richjson_core::Error>(())
/// ```
pub fn to_value<T: Serialize>(value: T) -> Result<Value> {
    value.serialize(ToValueSerializer(Marker::None))
}

/// Converts a map key to the string that it would be in a document, such as `"7"` for the integer 7. Calls `use_text`
/// with that string, and returns the result.
#[inline]
pub fn with_key_text<K: ?Sized + Serialize, T>(key: &K, use_text: impl FnOnce(&str) -> T) -> Result<T> {
    key.serialize(MapKeySerializer(use_text, Marker::None))
}

/// The serializer whose output is a `Value`. Its field records whether the data being serialized is the content of a
/// `Link`, `Timestamp` or `Set`, which serde would otherwise present as plain bytes, a string or a sequence.
pub(super) struct ToValueSerializer(pub(super) Marker);

impl Serializer for ToValueSerializer {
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

    fn serialize_bool(self, boolean: bool) -> Result<Value> {
        Ok(boolean.into())
    }

    fn serialize_i64(self, integer: i64) -> Result<Value> {
        Ok(integer.into())
    }

    fn serialize_i128(self, integer: i128) -> Result<Value> {
        Ok(integer.into())
    }

    fn serialize_u64(self, integer: u64) -> Result<Value> {
        Ok(integer.into())
    }

    fn serialize_u128(self, integer: u128) -> Result<Value> {
        Ok(integer.into())
    }

    fn serialize_f64(self, float: f64) -> Result<Value> {
        Ok(float.into())
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<Value> {
        if self.0 == Marker::Timestamp { text.parse().map(Value::Timestamp) } else { Ok(text.into()) }
    }

    // Override serde's default `collect_str`, which would panic if the `Display` implementation returned an error.
    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<Value> {
        self.serialize_str(&display_to_string(&value)?)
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

    fn serialize_unit_struct(self, _name: &str) -> Result<Value> {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(self, _name: &str, _index: u32, variant: &str) -> Result<Value> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &str, value: &T) -> Result<Value> {
        let marker = Marker::of_newtype::<T>(name);

        // `is_encoded` means that `value` is a link or bytes in DAG-JSON's text form, such as the map `{"/":"<CID>"}`.
        // Decode the string in that map, so that the result is a `Value::Link` or `Value::Bytes` and not a
        // `Value::Map`.
        if let Some(marker) = marker
            && marker.is_encoded()
        {
            return Self(marker).serialize_bytes(&marker.decode_map(value, Base::decode_base64)?);
        }

        // `marker` is `None` for an ordinary newtype struct. In that case keep `self.0`, so that a sequence inside
        // `Set(MyNewtype(…))`, for example, still becomes a set.
        Marker::restore_error_kind(marker, value.serialize(Self(marker.unwrap_or(self.0))))
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _name: &str,
        _index: u32,
        variant: &str,
        value: &T,
    ) -> Result<Value> {
        let data = Error::in_key(to_value(value), variant)?;
        Ok(Value::from_iter([(variant, data)]))
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<ListBuilder> {
        let elements = Vec::with_capacity(len.unwrap_or(0).min(MAX_PREALLOCATED_ELEMENTS));
        Ok(ListBuilder { elements, is_set: self.0 == Marker::Set, failures: FailureTracker::default() })
    }

    fn serialize_tuple(self, len: usize) -> Result<ListBuilder> {
        self.serialize_seq(Some(len))
    }

    fn serialize_tuple_variant(
        self,
        _name: &str,
        _index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<VariantBuilder<ListBuilder>> {
        Ok(VariantBuilder { variant, data: Self(Marker::None).serialize_tuple(len)? })
    }

    fn serialize_map(self, _len: Option<usize>) -> Result<MapBuilder> {
        Ok(MapBuilder::default())
    }

    #[inline]
    fn serialize_struct(self, name: &str, _len: usize) -> Result<MapBuilder> {
        Ok(MapBuilder { is_json_number: is_json_number(name)?, ..MapBuilder::default() })
    }

    fn serialize_struct_variant(
        self,
        _name: &str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<VariantBuilder<MapBuilder>> {
        Ok(VariantBuilder { variant, data: MapBuilder::default() })
    }
}

/// Remembers whether serializing any child of a list or a map has failed or panicked.
///
/// A `Serialize` implementation could ignore the error or catch the panic, and still call `end`. The list or map would
/// then silently lack that child, so `end` checks this tracker and fails instead.
#[derive(Default)]
struct FailureTracker {
    /// How many elements or entries have failed or panicked, or are being serialized right now.
    unfinished: usize,
    first_error: Option<Error>,
}

impl FailureTracker {
    /// Runs `add_child`, which serializes one element or entry, and records whether it succeeded. An error or a panic
    /// leaves `self.unfinished` incremented, so that `check` fails later.
    fn track(&mut self, add_child: impl FnOnce() -> Result<()>) -> Result<()> {
        self.unfinished += 1;
        let result = add_child();
        match &result {
            Ok(()) => self.unfinished -= 1,
            Err(error) => _ = self.first_error.get_or_insert_with(|| error.duplicate()),
        }
        result
    }

    /// Fails unless every element or entry was serialized successfully. If one did not finish but no error was
    /// recorded, it must have panicked.
    #[inline]
    fn check(&mut self) -> Result<()> {
        if self.unfinished == 0 { Ok(()) } else { Err(self.first_error.take().unwrap_or_else(Error::caught_panic)) }
    }
}

/// Collects the elements of a sequence, tuple or tuple struct into a `Value::List` or a `Value::Set`.
pub(super) struct ListBuilder {
    elements: Vec<Value>,
    is_set: bool,
    failures: FailureTracker,
}

impl ListBuilder {
    #[inline]
    fn element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.failures.track(|| {
            let element = Error::in_index(to_value(value), self.elements.len())?;
            self.elements.push(element);
            Ok(())
        })
    }

    #[inline]
    fn close(&mut self) -> Result<Value> {
        self.failures.check()?;
        let elements = mem::take(&mut self.elements);
        Ok(if self.is_set { Value::Set(elements) } else { Value::List(elements) })
    }
}

// Implements `SerializeSeq`, `SerializeTuple` and `SerializeTupleStruct` for `ListBuilder`, by forwarding to its
// methods `element` and `close`.
serialize_elements!([] ListBuilder => Value);

/// Collects the entries of a map, or the fields of a struct, into a `Value::Map`.
#[derive(Default)]
pub(super) struct MapBuilder {
    entries: Map<String, Value>,
    /// The key from the last call of `serialize_key`, kept until `serialize_value` supplies its value.
    pending_key: Option<String>,
    /// Whether this "map" is really a number. With its `arbitrary_precision` feature, `serde_json` serializes a number
    /// as a struct whose only field holds the digits.
    is_json_number: bool,
    failures: FailureTracker,
}

impl SerializeMap for MapBuilder {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.is_json_number |= is_json_number_key::<T>();
        self.failures.track(|| {
            if self.pending_key.is_some() {
                return Err(Error::unpaired_entry());
            }
            with_key_text(key, |text| self.pending_key = Some(text.into()))
        })
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.failures.track(|| {
            let key = self.pending_key.take().ok_or_else(Error::unpaired_entry)?;
            match self.entries.entry(key) {
                Entry::Occupied(entry) => Err(Error::duplicate_key(entry.key())),
                Entry::Vacant(entry) => {
                    let value = Error::in_key(to_value(value), entry.key())?;
                    entry.insert(value);
                    Ok(())
                }
            }
        })
    }

    fn end(mut self) -> Result<Value> {
        self.failures.check()?;
        if self.pending_key.is_some() {
            return Err(Error::unpaired_entry());
        }

        if self.is_json_number {
            let only_field = self.entries.values().next().filter(|_| self.entries.len() == 1);
            return write_json_number(only_field.and_then(Value::as_str), ToValueSerializer(Marker::None));
        }
        Ok(Value::Map(self.entries))
    }
}

impl SerializeStruct for MapBuilder {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &str, value: &T) -> Result<()> {
        self.serialize_entry(name, value)
    }

    fn end(self) -> Result<Value> {
        SerializeMap::end(self)
    }
}

/// Builds a tuple variant or a struct variant as a map with one entry, from the variant's name to its data.
pub(super) struct VariantBuilder<B> {
    variant: &'static str,
    data: B,
}

impl SerializeTupleVariant for VariantBuilder<ListBuilder> {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        Error::in_key(self.data.element(value), self.variant)
    }

    fn end(mut self) -> Result<Value> {
        Ok(Value::from_iter([(self.variant, self.data.close()?)]))
    }
}

impl SerializeStructVariant for VariantBuilder<MapBuilder> {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &str, value: &T) -> Result<()> {
        Error::in_key(self.data.serialize_entry(name, value), self.variant)
    }

    fn end(self) -> Result<Value> {
        Ok(Value::from_iter([(self.variant, SerializeMap::end(self.data)?)]))
    }
}
