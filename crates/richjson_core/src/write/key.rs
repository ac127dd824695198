//! The text of a map's key.

use core::fmt::Display;

use serde::ser::{Impossible, Serialize, Serializer};

use super::displayed;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, valid_prefix};
use crate::marker::Marker;
use crate::text::{WholeFloat, cid, with_float_text};

/// Hands the text of a key under a marker to a function, or refuses a value that cannot be a key.
pub(crate) struct MapKeySerializer<F>(pub(crate) F, pub(crate) Marker);

#[cold]
fn no_key<T>(found: &str) -> Result<T> {
    Err(Error::new(
        ErrorKind::InvalidKey,
        format_args!("a map's key must be a string, char, finite number, bool, link or unit variant, found {found}"),
    ))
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

impl<T, F: FnOnce(&str) -> T> Serializer for MapKeySerializer<F> {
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
        self.serialize_str(&displayed(&value)?)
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

    fn serialize_f32(self, float: f32) -> Result<T> {
        self.serialize_f64(float.into())
    }

    fn serialize_f64(self, float: f64) -> Result<T> {
        if !float.is_finite() {
            return no_key("a float that is NaN or an infinity");
        }
        with_float_text(float, WholeFloat::WithPoint, |text| self.serialize_str(valid_prefix(text)))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<T> {
        if self.1.link_version(bytes)?.is_none() {
            return no_key("bytes");
        }
        let mut text = Buffer::new();
        cid::write(bytes, &mut text);
        self.serialize_str(valid_prefix(&text))
    }

    fn serialize_unit_variant(self, _name: &'static str, _index: u32, variant: &'static str) -> Result<T> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<V: ?Sized + Serialize>(self, name: &'static str, value: &V) -> Result<T> {
        let marker = Marker::around::<V>(name);
        Marker::classify(marker, value.serialize(Self(self.0, marker.unwrap_or(self.1))))
    }

    fn serialize_some<V: ?Sized + Serialize>(self, value: &V) -> Result<T> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<V: ?Sized + Serialize>(self, _: &str, _: u32, _: &str, _: &V) -> Result<T> {
        no_key("a variant with data")
    }

    refuse! {
        serialize_none() -> T = "`None`";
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
