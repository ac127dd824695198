//! A serializer that finds out whether a value is a string, or a string inside single-member maps with given keys.
//!
//! `JsonForm` uses it to recognize `{"/":"…"}` and `{"/":{"bytes":"…"}}` before anything is written. Our serializers
//! use it to get the string back out of those maps. With `keys: &["bytes"]`, for example:
//!
//! | value | result |
//! |---|---|
//! | `"SGk"` | `Peeked::String("SGk")` |
//! | `{"bytes":"SGk"}` | `Peeked::StringInMap("SGk")` |
//! | `1`, `{"a":"SGk"}`, `{"bytes":{"bytes":…}}` | an error, as soon as the difference shows |
//!
//! Each map uses up one key, so the peek never goes deeper than `keys.len()`, even into a value without end.
//!
//! Serde cannot resume a value that was stopped, so after an error the caller serializes the value again from the
//! start. An iterator that is passed to `collect_seq` or `collect_map` may work only once, so it is not stopped but
//! handed to a [`PeekSink`].

use alloc::string::String;
use core::cell::Cell;
use core::fmt::{self, Display, Write};

use serde::ser::{self, Impossible, Serialize, SerializeMap, SerializeStruct, Serializer};

use super::Marker;

/// A serializer that looks for a string. Its error means only that the value has another form.
pub struct Peek<K> {
    /// The key of each single-member map that may surround the string, outermost first.
    pub keys: &'static [&'static str],
    /// What the real serializer answers to `is_human_readable`, since a value may choose its form by that.
    pub is_human_readable: bool,
    /// Receives the value if the value turns out to be an iterator that holds no matching string.
    pub sink: K,
}

/// What a [`Peek`] found.
pub enum Peeked<W> {
    /// The value is this string.
    String(String),
    /// The value is one or more single-member maps around this string.
    StringInMap(String),
    /// The value was an iterator, and this is the result of handing it to the sink.
    Written(W),
}

/// Writes a value that a [`Peek`] has begun to serialize and that cannot be serialized a second time.
pub trait PeekSink {
    /// The result of writing.
    type Output;

    /// Writes `value` in place of the value that was peeked at.
    fn write<T: ?Sized + Serialize>(self, value: &T) -> Self::Output;
}

/// Discards the value.
impl PeekSink for () {
    type Output = ();

    fn write<T: ?Sized + Serialize>(self, _: &T) {}
}

type Result<T, E = fmt::Error> = core::result::Result<T, E>;

impl<K: PeekSink> Peek<K> {
    /// Returns the string that `value` is, or that it holds under `keys`.
    fn find_string<T: ?Sized + Serialize>(&self, keys: &'static [&'static str], value: &T) -> Result<String> {
        match value.serialize(Peek { keys, is_human_readable: self.is_human_readable, sink: () })? {
            Peeked::String(text) | Peeked::StringInMap(text) => Ok(text),
            Peeked::Written(()) => Err(fmt::Error),
        }
    }

    /// Checks that `key` is the first of the expected keys, and returns the remaining ones.
    fn match_key<T: ?Sized + Serialize>(&self, key: &T) -> Result<&'static [&'static str]> {
        match self.keys {
            [expected, remaining @ ..] if self.find_string(&[], key)? == *expected => Ok(remaining),
            _ => Err(fmt::Error),
        }
    }

    /// Peeks at a map whose only member is `key` with `value`.
    fn single_member<T: ?Sized + Serialize>(&self, key: impl Serialize, value: &T) -> Result<Peeked<K::Output>> {
        self.find_string(self.match_key(&key)?, value).map(Peeked::StringInMap)
    }
}

/// Defines `Serializer` methods that stop the peek, each with its parameter types and its `Ok` type.
macro_rules! stop_at {
    ($($($method:ident($($parameter:ty),*))+ -> $output:ty;)*) => {$($(
        fn $method(self, $(_: $parameter),*) -> Result<$output> {
            Err(fmt::Error)
        }
    )+)*};
}

impl<K: PeekSink> Serializer for Peek<K> {
    type Ok = Peeked<K::Output>;
    type Error = fmt::Error;
    type SerializeSeq = Impossible<Self::Ok, fmt::Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;
    type SerializeMap = PeekMap<K>;
    type SerializeStruct = PeekMap<K>;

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

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<Self::Ok> {
        let mut text = String::new();
        write!(text, "{value}")?;
        Ok(Peeked::String(text))
    }

    fn serialize_str(self, text: &str) -> Result<Self::Ok> {
        Ok(Peeked::String(text.into()))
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
        // A marker changes what its content means. For example, the string inside a timestamp is not a plain string.
        if Marker::named(name).is_some() { Err(fmt::Error) } else { value.serialize(self) }
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<Self::Ok> {
        self.single_member(variant, value)
    }

    fn serialize_map(self, len: Option<usize>) -> Result<PeekMap<K>> {
        match len {
            None | Some(1) => Ok(PeekMap { peek: self, progress: PeekProgress::Empty }),
            _ => Err(fmt::Error),
        }
    }

    fn serialize_struct(self, _: &str, len: usize) -> Result<PeekMap<K>> {
        self.serialize_map(Some(len))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<Self::Ok> {
        Ok(Peeked::Written(self.sink.write(&SeqOnce(Some(elements).into()))))
    }

    fn collect_map<N: Serialize, V: Serialize, I: IntoIterator<Item = (N, V)>>(self, entries: I) -> Result<Self::Ok> {
        let mut rest = entries.into_iter().peekable();
        let first = rest.next();
        if let Some((key, value)) = &first
            && rest.peek().is_none()
            && let Ok(found) = self.single_member(key, value)
        {
            return Ok(found);
        }

        let entries = first.into_iter().chain(rest);
        Ok(Peeked::Written(self.sink.write(&MapOnce(Some(entries).into()))))
    }

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }
}

/// An iterator that can be serialized once, as a sequence.
struct SeqOnce<I>(Cell<Option<I>>);

/// An iterator of pairs that can be serialized once, as a map.
struct MapOnce<I>(Cell<Option<I>>);

fn serialized_twice<E: ser::Error>() -> E {
    E::custom("the serializer asked for an iterator's items twice")
}

impl<I: IntoIterator<Item: Serialize>> Serialize for SeqOnce<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().ok_or_else(serialized_twice)?)
    }
}

impl<N: Serialize, V: Serialize, I: Iterator<Item = (N, V)>> Serialize for MapOnce<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.take().ok_or_else(serialized_twice)?)
    }
}

/// A map or struct that a [`Peek`] has entered, and that must have exactly one member.
pub struct PeekMap<K> {
    peek: Peek<K>,
    progress: PeekProgress,
}

/// How much of its one member a [`PeekMap`] has seen.
#[derive(Default)]
enum PeekProgress {
    Empty,
    /// The key matched, and the value may use these remaining keys.
    Key(&'static [&'static str]),
    /// The value held this string.
    Found(String),
    /// A step failed. Each step first takes the progress out and leaves this variant, so a `Serialize` implementation
    /// that ignores the error cannot end the map successfully.
    #[default]
    Failed,
}

impl<K: PeekSink> SerializeMap for PeekMap<K> {
    type Ok = Peeked<K::Output>;
    type Error = fmt::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        let PeekProgress::Empty = core::mem::take(&mut self.progress) else { return Err(fmt::Error) };
        self.progress = PeekProgress::Key(self.peek.match_key(key)?);
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let PeekProgress::Key(remaining) = core::mem::take(&mut self.progress) else { return Err(fmt::Error) };
        self.progress = PeekProgress::Found(self.peek.find_string(remaining, value)?);
        Ok(())
    }

    fn end(self) -> Result<Self::Ok> {
        match self.progress {
            PeekProgress::Found(text) => Ok(Peeked::StringInMap(text)),
            _ => Err(fmt::Error),
        }
    }
}

impl<K: PeekSink> SerializeStruct for PeekMap<K> {
    type Ok = Peeked<K::Output>;
    type Error = fmt::Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.serialize_entry(name, value)
    }

    fn end(self) -> Result<Self::Ok> {
        SerializeMap::end(self)
    }
}
