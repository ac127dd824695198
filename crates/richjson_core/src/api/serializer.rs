//! The `serde::Serializer` implementation of each format's public `Serializer`.
//!
//! A public `Serializer` treats each value as one document. So every method starts a document, forwards the call to
//! the shared `ValueSerializer`, and completes the document. A list or a map takes several calls, and is wrapped in a
//! [`TopLevelCompound`] that completes the document in `end`.

use serde::ser::{self, Serialize};

use crate::error::{Error, Result};
use crate::write::CompoundSerializer;

/// Expands to the body of `impl<$a> serde::Serializer for &$a mut Serializer`, where `Serializer` is a tuple struct
/// around a `WriteContext<$format>`. Each value that is serialized becomes one document.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_top_level_serializer {
    ($a:lifetime, $format:ty) => {
        type Ok = ();
        type Error = $crate::Error;

        $crate::impl_top_level_serializer!(@compound $a, $format;
            serialize_seq(len: Option<usize>) -> SerializeSeq
            serialize_tuple(len: usize) -> SerializeTuple
            serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
            serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeTupleVariant
            serialize_map(len: Option<usize>) -> SerializeMap
            serialize_struct(name: &'static str, len: usize) -> SerializeStruct
            serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeStructVariant
        );

        $crate::impl_top_level_serializer!(@single_call
            serialize_bool(value: bool)
            serialize_char(value: char)
            serialize_i8(value: i8)
            serialize_i16(value: i16)
            serialize_i32(value: i32)
            serialize_i64(value: i64)
            serialize_i128(value: i128)
            serialize_u8(value: u8)
            serialize_u16(value: u16)
            serialize_u32(value: u32)
            serialize_u64(value: u64)
            serialize_u128(value: u128)
            serialize_f32(value: f32)
            serialize_f64(value: f64)
            serialize_str(value: &str)
            serialize_bytes(value: &[u8])
            serialize_none()
            serialize_unit()
            serialize_unit_struct(name: &'static str)
            serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
            serialize_some[::serde::Serialize](value: &T)
            serialize_newtype_struct[::serde::Serialize](name: &'static str, value: &T)
            serialize_newtype_variant[::serde::Serialize](
                name: &'static str, index: u32, variant: &'static str, value: &T
            )
            collect_str[::core::fmt::Display](value: &T)
        );
    };
    // Generates the methods that start a list or a map, and the associated type that each of them returns.
    (@compound $a:lifetime, $format:ty; $($method:ident($($argument:ident: $type:ty),*) -> $compound:ident)*) => {$(
        #[doc(hidden)]
        type $compound = $crate::__private::TopLevelCompound<
            <$crate::__private::write::ValueSerializer<$a, $format> as ::serde::Serializer>::$compound,
        >;

        fn $method(self, $($argument: $type),*) -> $crate::Result<Self::$compound> {
            self.0.begin().$method($($argument),*).map($crate::__private::TopLevelCompound)
        }
    )*};
    // Generates the methods that write a whole document in one call. A trait in square brackets makes the method
    // generic over a type `T` with that bound.
    (@single_call $($method:ident$([$bound:path])?($($argument:ident: $type:ty),*))*) => {$(
        fn $method$(<T: ?Sized + $bound>)?(self, $($argument: $type),*) -> $crate::Result<()> {
            let shape = self.0.begin().$method($($argument),*)?;
            self.0.finish(shape)
        }
    )*};
}

/// Wraps the serializer of a document's top-level list, map or variant, and completes the document when that ends.
pub struct TopLevelCompound<C>(pub C);

/// Implements each listed serde trait for [`TopLevelCompound`], by forwarding the listed methods to the wrapped
/// serializer. `(name)` marks a method that has a field's name as its first argument.
macro_rules! impl_compound_traits {
    ($($trait:ident { $($method:ident($($name:ident)?))+ })*) => {$(
        impl<C: CompoundSerializer + ser::$trait<Error = Error>> ser::$trait for TopLevelCompound<C> {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: ?Sized + Serialize>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.0.$method($($name,)? value)
            })+

            fn end(mut self) -> Result<()> {
                let shape = self.0.close()?;
                self.0.context().finish(shape)
            }
        }
    )*};
}

impl_compound_traits! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(name) }
    SerializeStructVariant { serialize_field(name) }
}
