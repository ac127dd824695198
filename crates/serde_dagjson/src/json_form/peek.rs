//! A serializer that finds out whether the value under a map's first key `"/"` makes that map a link or bytes.
//!
//! | value | result |
//! |---|---|
//! | `"bafy…"` | `Encoded::Link("bafy…")` |
//! | `{"bytes":"SGk"}` | `Encoded::Bytes("SGk")` |
//! | `1`, `{"a":"SGk"}`, `{"bytes":{"bytes":…}}` | an error, as soon as the difference shows |
//!
//! The inner map may hold only a string, so this serializer never goes deeper, even into an infinitely recursive value.
//!
//! Serde cannot resume a serialization, so after an error `ser.rs` serializes the value again from the start. That
//! would not work for an iterator passed to `collect_seq` or `collect_map`, which can be consumed only once. So an
//! iterator is written straight to the real serializer instead of causing an error.

use alloc::string::String;
use core::cell::Cell;
use core::fmt::{self, Display, Write};
use core::mem;

use richjson_core::__private::Marker;
use serde::ser::{Error, Impossible, Serialize, SerializeMap, Serializer};

use super::deferred::{DeferredMap, FirstMember};
use crate::adapter::encoded::Encoded;
use crate::adapter::ser::serialize_fields;
use crate::reserved::{BYTES, SLASH};

/// A serializer that tests whether a value is a string or `{"bytes":"…"}`, and captures the string. An error from it
/// means only that the value is something else.
pub(super) struct Peek<'a, S: Serializer> {
    /// The map whose first member is being inspected. Nothing of it has been written yet.
    pub(super) map: &'a mut DeferredMap<S>,
    /// `true` when inspecting the whole value of the map's first member. `false` when inspecting a key or something
    /// nested in that value, where only a string is accepted.
    pub(super) is_whole_value: bool,
}

/// What a [`Peek`] found.
pub(super) enum Peeked<E> {
    /// The value is a string or `{"bytes":"…"}`, so `{"/":value}` encodes this link or these bytes.
    Encoded(Encoded),
    /// The value was an iterator, which can be consumed only once, so it was written at once with this result.
    Written(Result<(), E>),
}

type Result<T, E = fmt::Error> = core::result::Result<T, E>;

/// Returns the string that `value` serializes as, or an error if it is not a string. Writes nothing to `map`.
pub(super) fn peek_string<S: Serializer>(map: &mut DeferredMap<S>, value: impl Serialize) -> Result<String> {
    match value.serialize(Peek { map, is_whole_value: false })? {
        Peeked::Encoded(Encoded::Link(text)) => Ok(text),
        _ => Err(fmt::Error),
    }
}

impl<S: Serializer> Peek<'_, S> {
    /// Tests whether the map `{key: value}` is `{"bytes":"…"}`, and returns an error if it is not.
    fn single_member(&mut self, key: impl Serialize, value: impl Serialize) -> Result<Peeked<S::Error>> {
        let mut map = Peek { map: self.map, ..*self }.serialize_map(None)?;
        map.serialize_entry(&key, &value)?;
        map.end()
    }

    /// Writes `iterator` to `self.map` as the value of its first member, since an iterator cannot be inspected now and
    /// replayed later. Returns an error if `iterator` is only a part of that value.
    fn write_iterator(self, iterator: impl Serialize) -> Result<Peeked<S::Error>> {
        if !self.is_whole_value {
            return Err(fmt::Error);
        }
        Ok(Peeked::Written(self.map.write_member(self.map.reserved_key, iterator)))
    }
}

/// Defines `Serializer` methods that just return an error. Each is listed with its parameter types and its `Ok` type.
macro_rules! stop_at {
    ($($($method:ident($($parameter:ty),*))+ -> $output:ty;)*) => {$($(
        fn $method(self, $(_: $parameter),*) -> Result<$output> {
            Err(fmt::Error)
        }
    )+)*};
}

impl<'a, S: Serializer> Serializer for Peek<'a, S> {
    type Ok = Peeked<S::Error>;
    type Error = fmt::Error;
    type SerializeSeq = Impossible<Self::Ok, fmt::Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;
    type SerializeMap = PeekMap<'a, S>;
    type SerializeStruct = Self::SerializeMap;

    stop_at! {
        serialize_bool(bool) serialize_f32(f32) serialize_f64(f64) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_none() serialize_unit() serialize_unit_struct(&str)
            -> Self::Ok;
        serialize_seq(Option<usize>) serialize_tuple(usize) serialize_tuple_struct(&str, usize)
        serialize_tuple_variant(&str, u32, &str, usize) serialize_struct_variant(&str, u32, &str, usize)
            -> Self::SerializeSeq;
    }

    fn serialize_str(self, text: &str) -> Result<Self::Ok> {
        Ok(Peeked::Encoded(Encoded::Link(text.into())))
    }

    // Overridden because serde's default would panic if the `Display` implementation returned an error.
    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<Self::Ok> {
        let mut text = String::new();
        write!(text, "{value}")?;
        self.serialize_str(&text)
    }

    fn serialize_char(self, character: char) -> Result<Self::Ok> {
        self.collect_str(&character)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Self::Ok> {
        self.serialize_str(variant)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<Self::Ok> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &str, value: &T) -> Result<Self::Ok> {
        // Reject a newtype with one of our reserved names, such as a timestamp's: a string inside it is no plain
        // string.
        if Marker::named(name).is_some() { Err(fmt::Error) } else { value.serialize(self) }
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        mut self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<Self::Ok> {
        self.single_member(variant, value)
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap> {
        let is_under_slash = self.is_whole_value && self.map.reserved_key == SLASH;
        match len {
            None | Some(1) if is_under_slash => Ok(PeekMap { outer: self.map, member: FirstMember::Awaited }),
            _ => Err(fmt::Error),
        }
    }

    fn serialize_struct(self, _: &str, len: usize) -> Result<Self::SerializeMap> {
        self.serialize_map(Some(len))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<Self::Ok> {
        self.write_iterator(SeqOnce(Some(elements).into()))
    }

    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        mut self,
        entries: I,
    ) -> Result<Self::Ok> {
        let mut rest = entries.into_iter().peekable();
        let first = rest.next();
        if let Some((key, value)) = &first
            && rest.peek().is_none()
            && let Ok(bytes) = self.single_member(key, value)
        {
            return Ok(bytes);
        }

        let entries = first.into_iter().chain(rest);
        self.write_iterator(MapOnce(Some(entries).into()))
    }

    /// Forwards to the real serializer, because a value may serialize differently depending on the answer.
    fn is_human_readable(&self) -> bool {
        self.map.unopened.as_ref().is_some_and(S::is_human_readable)
    }
}

/// An iterator that can be serialized once, as a sequence.
struct SeqOnce<I>(Cell<Option<I>>);

/// An iterator of pairs that can be serialized once, as a map.
struct MapOnce<I>(Cell<Option<I>>);

fn serialized_twice<E: Error>() -> E {
    E::custom("the serializer asked for an iterator's items twice")
}

impl<I: IntoIterator<Item: Serialize>> Serialize for SeqOnce<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().ok_or_else(serialized_twice)?)
    }
}

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)>> Serialize for MapOnce<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.take().ok_or_else(serialized_twice)?)
    }
}

/// A `SerializeMap` that accepts exactly `{"bytes":"…"}`, and returns an error for any other map or struct.
pub(super) struct PeekMap<'a, S: Serializer> {
    outer: &'a mut DeferredMap<S>,
    /// How much of `"bytes":"…"` has arrived. An error leaves this as `FirstMember::Plain`, so that `end` fails even if
    /// a `Serialize` implementation ignores that error.
    member: FirstMember,
}

impl<S: Serializer> SerializeMap for PeekMap<'_, S> {
    type Ok = Peeked<S::Error>;
    type Error = fmt::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        let FirstMember::Awaited = mem::take(&mut self.member) else { return Err(fmt::Error) };
        if peek_string(self.outer, key)? != BYTES {
            return Err(fmt::Error);
        }
        self.member = FirstMember::Key;
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let FirstMember::Key = mem::take(&mut self.member) else { return Err(fmt::Error) };
        self.member = FirstMember::Value(Encoded::Bytes(peek_string(self.outer, value)?));
        Ok(())
    }

    fn end(self) -> Result<Self::Ok> {
        if let FirstMember::Value(bytes) = self.member { Ok(Peeked::Encoded(bytes)) } else { Err(fmt::Error) }
    }
}

serialize_fields!(SerializeStruct for PeekMap<'_, S> => serialize_entry);
