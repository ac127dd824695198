//! The text of a map's key.

use core::fmt::Display;

use serde::ser::{Impossible, Serialize, Serializer};

use super::with_displayed;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::marker::Marker;

/// Hands a key's text to a function, or refuses a value that cannot be a key.
pub(crate) struct KeyWriter<F>(pub(crate) F);

#[cold]
fn no_key<T>(found: &str) -> Result<T> {
    let message = format_args!("a map's key must be a string, char, integer, bool or unit variant, found {found}");
    Err(Error::new(ErrorKind::InvalidKey, message))
}

macro_rules! integers {
    ($($method:ident($integer:ty))*) => {$(
        #[inline]
        fn $method(self, integer: $integer) -> Result<T> {
            self.serialize_str(itoa::Buffer::new().format(integer))
        }
    )*};
}

macro_rules! refuse {
    ($($method:ident($($argument:ty),*) -> $output:ty = $found:literal;)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<$output> {
            no_key($found)
        }
    )*};
}

type Never<T> = Impossible<T, Error>;

impl<T, F: FnOnce(&str) -> T> Serializer for KeyWriter<F> {
    type Ok = T;
    type Error = Error;
    type SerializeSeq = Never<T>;
    type SerializeTuple = Never<T>;
    type SerializeTupleStruct = Never<T>;
    type SerializeTupleVariant = Never<T>;
    type SerializeMap = Never<T>;
    type SerializeStruct = Never<T>;
    type SerializeStructVariant = Never<T>;

    #[inline]
    fn serialize_str(self, text: &str) -> Result<T> {
        Ok(self.0(text))
    }

    fn collect_str<V: ?Sized + Display>(self, value: &V) -> Result<T> {
        with_displayed(value, |text| self.serialize_str(text))
    }

    fn serialize_char(self, c: char) -> Result<T> {
        self.serialize_str(c.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bool(self, boolean: bool) -> Result<T> {
        self.serialize_str(if boolean { "true" } else { "false" })
    }

    integers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    fn serialize_unit_variant(self, _name: &'static str, _index: u32, variant: &'static str) -> Result<T> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<V: ?Sized + Serialize>(self, name: &'static str, value: &V) -> Result<T> {
        match Marker::named(name) {
            Some(Marker::Link) => no_key("a link"),
            marker => Marker::classify(marker, value.serialize(self)),
        }
    }

    fn serialize_some<V: ?Sized + Serialize>(self, _value: &V) -> Result<T> {
        no_key("an `Option`")
    }

    fn serialize_newtype_variant<V: ?Sized + Serialize>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &V,
    ) -> Result<T> {
        no_key("a variant with data")
    }

    refuse! {
        serialize_f32(f32) -> T = "a float";
        serialize_f64(f64) -> T = "a float";
        serialize_bytes(&[u8]) -> T = "bytes";
        serialize_none() -> T = "an `Option`";
        serialize_unit() -> T = "`()`";
        serialize_unit_struct(&'static str) -> T = "a unit struct";
        serialize_seq(Option<usize>) -> Never<T> = "a list";
        serialize_tuple(usize) -> Never<T> = "a tuple";
        serialize_tuple_struct(&'static str, usize) -> Never<T> = "a tuple struct";
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Never<T> = "a variant with data";
        serialize_map(Option<usize>) -> Never<T> = "a map";
        serialize_struct(&'static str, usize) -> Never<T> = "a struct";
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Never<T> = "a variant with data";
    }
}
