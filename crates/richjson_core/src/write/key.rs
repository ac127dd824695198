//! The `serde::Serializer` for a map's key. `object.rs` and `to_value` call it to get the key's text.
//!
//! JSON's keys are strings, so a number, a boolean, a link or a unit variant is converted to text, and anything else
//! is rejected. The text is passed to a closure, so that a key that is already a string is not copied.

use alloc::string::String;
use core::fmt::{self, Display, Write};

use serde::ser::{Impossible, Serialize, Serializer};

use super::macros::serialize_by_widening;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, valid_utf8_prefix};
use crate::marker::Marker;
use crate::text::{WholeFloat, cid, with_float_text};

/// A serializer that converts a map's key to text, and returns the result of calling the closure `F` on that text. The
/// second field says whether the key is a link, in which case the bytes that arrive are its CID.
pub(crate) struct MapKeySerializer<F>(pub(crate) F, pub(crate) Marker);

#[cold]
fn invalid_key<T>(found: &str) -> Result<T> {
    Err(Error::new(
        ErrorKind::InvalidKey,
        format_args!("a map's key must be a string, char, finite number, bool, link or unit variant, found {found}"),
    ))
}

/// Returns the text that `value` displays. Unlike `to_string`, it does not panic if `Display` returns an error.
pub(crate) fn display_to_string(value: &dyn Display) -> Result<String> {
    // Reserve enough for a timestamp or a UUID, so that formatting one never reallocates.
    let mut text = String::with_capacity(48);
    write!(text, "{value}").map_err(display_error)?;
    Ok(text)
}

#[cold]
pub(super) fn display_error(_: fmt::Error) -> Error {
    Error::new(ErrorKind::Custom, "a `Display` implementation returned an error")
}

/// Stands in for the serializer of a list or a map, neither of which can be a key.
type NoCompound<T> = Impossible<T, Error>;

impl<T, F: FnOnce(&str) -> T> Serializer for MapKeySerializer<F> {
    type Ok = T;
    type Error = Error;
    type SerializeSeq = NoCompound<T>;
    type SerializeTuple = NoCompound<T>;
    type SerializeTupleStruct = NoCompound<T>;
    type SerializeTupleVariant = NoCompound<T>;
    type SerializeMap = NoCompound<T>;
    type SerializeStruct = NoCompound<T>;
    type SerializeStructVariant = NoCompound<T>;

    serialize_by_widening!();

    #[inline]
    fn serialize_str(self, text: &str) -> Result<T> {
        Ok(self.0(text))
    }

    fn collect_str<V: ?Sized + Display>(self, value: &V) -> Result<T> {
        self.serialize_str(&display_to_string(&value)?)
    }

    fn serialize_bool(self, boolean: bool) -> Result<T> {
        self.serialize_str(if boolean { "true" } else { "false" })
    }

    fn serialize_i64(self, integer: i64) -> Result<T> {
        self.serialize_str(itoa::Buffer::new().format(integer))
    }

    fn serialize_u64(self, integer: u64) -> Result<T> {
        self.serialize_str(itoa::Buffer::new().format(integer))
    }

    fn serialize_i128(self, integer: i128) -> Result<T> {
        self.collect_str(&integer)
    }

    fn serialize_u128(self, integer: u128) -> Result<T> {
        self.collect_str(&integer)
    }

    fn serialize_f64(self, float: f64) -> Result<T> {
        if !float.is_finite() {
            return invalid_key("a float that is NaN or an infinity");
        }
        with_float_text(float, WholeFloat::WithPoint, |text| self.serialize_str(valid_utf8_prefix(text)))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<T> {
        if self.1.link_version(bytes)?.is_none() {
            return invalid_key("bytes");
        }
        let mut text = Buffer::new();
        cid::write(bytes, &mut text);
        self.serialize_str(valid_utf8_prefix(&text))
    }

    fn serialize_unit_variant(self, _name: &str, _index: u32, variant: &str) -> Result<T> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<V: ?Sized + Serialize>(self, name: &str, value: &V) -> Result<T> {
        let marker = Marker::of_newtype::<V>(name);
        let inner = Self(self.0, marker.unwrap_or(self.1));
        Marker::restore_error_kind(marker, value.serialize(inner))
    }

    fn serialize_some<V: ?Sized + Serialize>(self, value: &V) -> Result<T> {
        value.serialize(self)
    }

    fn serialize_none(self) -> Result<T> {
        invalid_key("`None`")
    }

    fn serialize_unit(self) -> Result<T> {
        invalid_key("`()`")
    }

    fn serialize_unit_struct(self, _: &str) -> Result<T> {
        invalid_key("a unit struct")
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<NoCompound<T>> {
        invalid_key("a list")
    }

    fn serialize_tuple(self, _: usize) -> Result<NoCompound<T>> {
        invalid_key("a tuple")
    }

    fn serialize_map(self, _: Option<usize>) -> Result<NoCompound<T>> {
        invalid_key("a map")
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<NoCompound<T>> {
        invalid_key("a struct")
    }

    fn serialize_newtype_variant<V: ?Sized>(self, _: &str, _: u32, _: &str, _: &V) -> Result<T> {
        invalid_key("a variant with data")
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, _: &str, _: usize) -> Result<NoCompound<T>> {
        invalid_key("a variant with data")
    }

    fn serialize_struct_variant(self, _: &str, _: u32, _: &str, _: usize) -> Result<NoCompound<T>> {
        invalid_key("a variant with data")
    }
}
