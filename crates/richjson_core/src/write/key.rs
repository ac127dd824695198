//! The text of a map's key.

use core::fmt::{Display, Write};

use serde::ser::{Impossible, Serialize, Serializer};

use super::display_failed;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, valid_prefix};
use crate::marker::Marker;
use crate::text::{WholeFloat, cid, with_float_text};

/// Writes a key's text, under a marker, or refuses a value that cannot be a key.
pub(crate) struct KeyWriter<W>(pub(crate) W, pub(crate) Marker);

#[cold]
fn no_key<T>(found: &str) -> Result<T> {
    let message =
        format_args!("a map's key must be a string, char, finite number, bool, link or unit variant, found {found}");
    Err(Error::new(ErrorKind::InvalidKey, message))
}

macro_rules! integers {
    ($($method:ident($integer:ty))*) => {$(
        #[inline]
        fn $method(self, integer: $integer) -> Result<()> {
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

type Never = Impossible<(), Error>;

impl<W: Write> Serializer for KeyWriter<W> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    #[inline]
    fn serialize_str(mut self, text: &str) -> Result<()> {
        self.0.write_str(text).map_err(display_failed)
    }

    fn collect_str<V: ?Sized + Display>(mut self, value: &V) -> Result<()> {
        write!(self.0, "{value}").map_err(display_failed)
    }

    fn serialize_char(self, c: char) -> Result<()> {
        self.serialize_str(c.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bool(self, boolean: bool) -> Result<()> {
        self.serialize_str(if boolean { "true" } else { "false" })
    }

    integers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    fn serialize_f32(self, float: f32) -> Result<()> {
        self.serialize_f64(float.into())
    }

    fn serialize_f64(self, float: f64) -> Result<()> {
        if !float.is_finite() {
            return no_key("a float that is NaN or an infinity");
        }
        with_float_text(float, WholeFloat::WithPoint, |text| self.serialize_str(valid_prefix(text)))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        if self.1.link_version(bytes)?.is_none() {
            return no_key("bytes");
        }
        let mut text = Buffer::new();
        cid::write(bytes, &mut text);
        self.serialize_str(valid_prefix(&text))
    }

    fn serialize_unit_variant(self, _name: &'static str, _index: u32, variant: &'static str) -> Result<()> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<V: ?Sized + Serialize>(self, name: &'static str, value: &V) -> Result<()> {
        let marker = Marker::around::<V>(name);
        Marker::classify(marker, value.serialize(Self(self.0, marker.unwrap_or(self.1))))
    }

    fn serialize_some<V: ?Sized + Serialize>(self, value: &V) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<V: ?Sized + Serialize>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &V,
    ) -> Result<()> {
        no_key("a variant with data")
    }

    refuse! {
        serialize_none() -> () = "`None`";
        serialize_unit() -> () = "`()`";
        serialize_unit_struct(&'static str) -> () = "a unit struct";
        serialize_seq(Option<usize>) -> Never = "a list";
        serialize_tuple(usize) -> Never = "a tuple";
        serialize_tuple_struct(&'static str, usize) -> Never = "a tuple struct";
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Never = "a variant with data";
        serialize_map(Option<usize>) -> Never = "a map";
        serialize_struct(&'static str, usize) -> Never = "a struct";
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Never = "a variant with data";
    }
}
