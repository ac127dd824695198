//! Takes maps for links and bytes, by standing between a serializer and every value below it.

use core::fmt::Display;

use serde::ser::{self, Serialize, Serializer};

use super::header::{MapHeader, NewtypeVariantHeader, StructHeader, StructVariantHeader};
use super::pending::Pending;
use super::{JsonForm, SLASH};

/// A serializer, or a list or variant that it has opened, all of whose values get a [`JsonForm`].
pub(super) struct Taking<X>(pub(super) X);

macro_rules! scalars {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument),*)
        }
    )*};
}

macro_rules! wrappers {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<T: ?Sized + Serialize>(self, $($argument: $type,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument,)* &JsonForm(value))
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($argument:ident: $type:ty),*) -> $compound:ident)*) => {$(
        type $compound = Taking<S::$compound>;

        fn $method(self, $($argument: $type),*) -> Result<Self::$compound, S::Error> {
            self.0.$method($($argument),*).map(Taking)
        }
    )*};
}

impl<S: Serializer> Serializer for Taking<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeMap = Pending<S, MapHeader>;
    type SerializeStruct = Pending<S, StructHeader>;
    type SerializeStructVariant = Pending<S, StructVariantHeader>;

    scalars! {
        serialize_bool(v: bool) serialize_f32(v: f32) serialize_f64(v: f64)
        serialize_i8(v: i8) serialize_i16(v: i16) serialize_i32(v: i32) serialize_i64(v: i64) serialize_i128(v: i128)
        serialize_u8(v: u8) serialize_u16(v: u16) serialize_u32(v: u32) serialize_u64(v: u64) serialize_u128(v: u128)
        serialize_char(v: char) serialize_str(v: &str) serialize_bytes(v: &[u8])
        serialize_none() serialize_unit() serialize_unit_struct(name: &'static str)
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
    }

    wrappers!(serialize_some() serialize_newtype_struct(name: &'static str));

    compounds! {
        serialize_seq(len: Option<usize>) -> SerializeSeq
        serialize_tuple(len: usize) -> SerializeTuple
        serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
        serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            -> SerializeTupleVariant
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

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}

macro_rules! opened {
    ($($compound:ident::$method:ident)*) => {$(
        impl<C: ser::$compound> ser::$compound for Taking<C> {
            type Ok = C::Ok;
            type Error = C::Error;

            fn $method<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), C::Error> {
                self.0.$method(&JsonForm(value))
            }

            fn end(self) -> Result<C::Ok, C::Error> {
                self.0.end()
            }
        }
    )*};
}

opened! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}
