//! Takes maps for links and bytes, by standing between a serializer and every value below it.

use core::fmt::Display;

use serde::ser::{Serialize, Serializer};

use super::JsonForm;
use super::header::{MapHeader, NewtypeVariantHeader, StructHeader, StructVariantHeader};
use super::pending::Pending;
use crate::adapter::SLASH;
use crate::adapter::write::{forward_elements, forward_lists, forward_scalars};

/// A serializer, or a list or variant that it has opened, all of whose values get a [`JsonForm`].
pub(super) struct Taking<X>(pub(super) X);

impl<S: Serializer> Serializer for Taking<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeMap = Pending<S, MapHeader>;
    type SerializeStruct = Pending<S, StructHeader>;
    type SerializeStructVariant = Pending<S, StructVariantHeader>;

    forward_scalars! {
        serialize_f32(v: f32) serialize_f64(v: f64) serialize_char(v: char) serialize_str(v: &str)
        serialize_bytes(v: &[u8]) serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
    }

    forward_lists!(Taking);

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.0.serialize_some(&JsonForm(value))
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<S::Ok, S::Error> {
        self.0.serialize_newtype_struct(name, &JsonForm(value))
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap, S::Error> {
        Pending::new(self.0, MapHeader(len), len.is_none_or(|len| len == 1))
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Self::SerializeStruct, S::Error> {
        Pending::new(self.0, StructHeader(name, len), len == 1)
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStructVariant, S::Error> {
        Pending::new(self.0, StructVariantHeader(name, index, variant, len), variant == SLASH && len == 1)
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        if variant != SLASH {
            return self.0.serialize_newtype_variant(name, index, variant, &JsonForm(value));
        }
        let mut map = Pending::new(self.0, NewtypeVariantHeader(name, index), true)?;
        map.first_value(value).and_then(|()| map.close())
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.0.collect_str(value)
    }
}

forward_elements!(Taking, JsonForm);
