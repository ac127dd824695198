//! A look at the start of a value, which stops as soon as it cannot be part of a link or of bytes.
//!
//! Serde cannot resume a value that has begun, so one that is stopped is serialized anew. An iterator may not bear
//! that, and goes to a [`Sink`] instead.

use alloc::string::String;
use core::cell::Cell;
use core::fmt::{self, Display, Write};

use richjson_core::__private::Marker;
use serde::ser::{self, Impossible, Serialize, SerializeMap, SerializeStruct, Serializer};

use crate::adapter::BYTES;
use crate::adapter::spelling::Spelling;

/// Where a value goes that has turned out to spell nothing.
pub(super) trait Sink {
    type Output;

    fn write<T: ?Sized + Serialize>(self, value: &T) -> Self::Output;
}

impl Sink for () {
    type Output = ();

    fn write<T: ?Sized + Serialize>(self, _: &T) {}
}

pub(super) enum Seen<W> {
    /// What the value would spell under a lone `"/"`.
    Spelling(Spelling),
    Written(W),
}

/// The serializer that looks. Its error says only that the value spells nothing.
#[derive(Clone, Copy)]
pub(super) struct Peek<K> {
    pub(super) sink: K,
    pub(super) is_human_readable: bool,
}

type Stopped = fmt::Error;
type Result<T> = core::result::Result<T, Stopped>;

impl<K: Sink> Peek<K> {
    /// The text of `value`, if it is a string.
    pub(super) fn text<T: ?Sized + Serialize>(&self, value: &T) -> Option<String> {
        match value.serialize(Peek { sink: (), is_human_readable: self.is_human_readable }) {
            Ok(Seen::Spelling(Spelling::Link(text))) => Some(text),
            _ => None,
        }
    }

    fn bytes<T: ?Sized + Serialize>(&self, is_under_bytes: bool, value: &T) -> Option<Seen<K::Output>> {
        is_under_bytes.then(|| self.text(value))?.map(|text| Seen::Spelling(Spelling::Bytes(text)))
    }

    fn is_bytes_key<T: ?Sized + Serialize>(&self, key: &T) -> bool {
        self.text(key).is_some_and(|key| key == BYTES)
    }
}

macro_rules! stop_at {
    ($($method:ident($($argument:ty),*) $(-> $compound:ident)?)*) => {$(
        $(type $compound = Impossible<Self::Ok, Stopped>;)?

        fn $method(self, $(_: $argument),*) -> Result<stop_at!(@output $($compound)?)> {
            Err(fmt::Error)
        }
    )*};
    (@output) => { Self::Ok };
    (@output $compound:ident) => { Self::$compound };
}

impl<K: Sink> Serializer for Peek<K> {
    type Ok = Seen<K::Output>;
    type Error = Stopped;
    type SerializeMap = Members<K>;
    type SerializeStruct = Members<K>;

    stop_at! {
        serialize_bool(bool) serialize_f32(f32) serialize_f64(f64) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_none() serialize_unit() serialize_unit_struct(&str)
        serialize_seq(Option<usize>) -> SerializeSeq
        serialize_tuple(usize) -> SerializeTuple
        serialize_tuple_struct(&str, usize) -> SerializeTupleStruct
        serialize_tuple_variant(&str, u32, &str, usize) -> SerializeTupleVariant
        serialize_struct_variant(&str, u32, &str, usize) -> SerializeStructVariant
    }

    fn serialize_str(self, text: &str) -> Result<Self::Ok> {
        Ok(Seen::Spelling(Spelling::Link(text.into())))
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<Self::Ok> {
        let mut text = String::new();
        write!(text, "{value}").map(|()| Seen::Spelling(Spelling::Link(text)))
    }

    fn serialize_char(self, c: char) -> Result<Self::Ok> {
        self.collect_str(&c)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Self::Ok> {
        self.serialize_str(variant)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<Self::Ok> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &str, value: &T) -> Result<Self::Ok> {
        if Marker::named(name).is_some() { Err(fmt::Error) } else { value.serialize(self) }
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: &str,
        _: u32,
        key: &str,
        data: &T,
    ) -> Result<Self::Ok> {
        self.bytes(key == BYTES, data).ok_or(fmt::Error)
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Members<K>> {
        if len.is_none_or(|len| len == 1) { Ok(Members { peek: self, keys: 0, seen: None }) } else { Err(fmt::Error) }
    }

    fn serialize_struct(self, _: &str, len: usize) -> Result<Members<K>> {
        self.serialize_map(Some(len))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<Self::Ok> {
        Ok(Seen::Written(self.sink.write(&Elements(Cell::new(Some(elements))))))
    }

    fn collect_map<N: Serialize, V: Serialize, I: IntoIterator<Item = (N, V)>>(self, entries: I) -> Result<Self::Ok> {
        let mut rest = entries.into_iter().peekable();
        let first = rest.next();
        let lone = first.as_ref().filter(|_| rest.peek().is_none());
        let seen = lone.and_then(|(key, value)| self.bytes(self.is_bytes_key(key), value));
        Ok(seen.unwrap_or_else(|| {
            Seen::Written(self.sink.write(&Entries(Cell::new(Some(first.into_iter().chain(rest))))))
        }))
    }

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }
}

struct Elements<I>(Cell<Option<I>>);
struct Entries<I>(Cell<Option<I>>);

fn spent<E: ser::Error>() -> E {
    E::custom("the serializer asked for an iterator's items twice")
}

impl<I: IntoIterator<Item: Serialize>> Serialize for Elements<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().ok_or_else(spent)?)
    }
}

impl<N: Serialize, V: Serialize, I: Iterator<Item = (N, V)>> Serialize for Entries<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.take().ok_or_else(spent)?)
    }
}

/// A map that may be `{"bytes":"…"}`.
pub(super) struct Members<K: Sink> {
    peek: Peek<K>,
    keys: usize,
    seen: Option<Seen<K::Output>>,
}

impl<K: Sink> SerializeMap for Members<K> {
    type Ok = Seen<K::Output>;
    type Error = Stopped;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.keys += if self.keys == 0 && self.peek.is_bytes_key(key) { 1 } else { 2 };
        if self.keys == 1 { Ok(()) } else { Err(fmt::Error) }
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.seen = self.peek.bytes(self.keys == 1 && self.seen.is_none(), value);
        self.seen.as_ref().map(drop).ok_or(fmt::Error)
    }

    fn end(self) -> Result<Self::Ok> {
        self.seen.filter(|_| self.keys == 1).ok_or(fmt::Error)
    }
}

impl<K: Sink> SerializeStruct for Members<K> {
    type Ok = Seen<K::Output>;
    type Error = Stopped;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.serialize_entry(name, value)
    }

    fn end(self) -> Result<Self::Ok> {
        SerializeMap::end(self)
    }
}
