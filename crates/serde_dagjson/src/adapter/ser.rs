//! The forwarding that `JsonForm` and `Embedded` share when they serialize.
//!
//! [`WriteAdapter`] wraps the format's serializer, and each list that the serializer opens. Every element is wrapped in
//! turn, through [`WriteHooks::wrap_element`], so the wrapper stays in place at every depth. Each wrapper implements
//! `Serializer` for the adapter with the help of [`forward_serializer`], and has its own type for maps. To the
//! wrappers, structs and struct variants are maps too, so [`OpenMap`] hides the difference.

use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, Serializer};

/// A serializer, an open list or a value whose calls go through a wrapper's hooks.
pub(crate) struct WriteAdapter<T, H> {
    pub(crate) inner: T,
    pub(crate) hooks: H,
}

/// The calls that a wrapper may change, and the wrapper's state for the value that is being written.
pub(crate) trait WriteHooks: Copy {
    /// The error type that the values inside the wrapper see, if that of the format is `E`.
    type Error<E: Error>: Error + From<E>;

    /// Wraps an element of a list, so that the element's serializer is adapted too.
    fn wrap_element<T: ?Sized + Serialize>(self, element: &T) -> impl Serialize;

    /// Is called when the current value turns out to be a string or a unit variant.
    fn on_string(self) {}

    /// Puts `inner` behind these hooks.
    fn adapt<T>(self, inner: T) -> WriteAdapter<T, Self> {
        WriteAdapter { inner, hooks: self }
    }
}

/// Defines the parts of `Serializer` for a `WriteAdapter<S, $hooks>` that both wrappers have in common:
///
/// - Null, booleans, integers and strings are forwarded, and so are the further scalar methods that the caller lists. A
///   listed method may end in `=> { hook(…) }`, which is a method call to make on the hooks first.
/// - Lists and `Some` are forwarded, and the values inside them are wrapped.
/// - Maps, structs and struct variants all become a `$map`, through `$map::new(serializer, hooks, header)`.
macro_rules! forward_serializer {
    (@scalars $($method:ident($($argument:ident: $type:ty),*) $(=> { $($hook:tt)* })?)*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, Self::Error> {
            $(self.hooks.$($hook)*;)?
            Ok(self.inner.$method($($argument),*)?)
        }
    )*};
    (@lists $hooks:ty; $($method:ident($($argument:ident: $type:ty),*) -> $list:ident)*) => {$(
        type $list = WriteAdapter<S::$list, $hooks>;

        fn $method(self, $($argument: $type),*) -> Result<Self::$list, Self::Error> {
            Ok(self.hooks.adapt(self.inner.$method($($argument),*)?))
        }
    )*};
    (@maps $map:ty; $($method:ident($($argument:ident: $type:ty),*) -> $compound:ident as $header:ident)*) => {$(
        type $compound = $map;

        fn $method(self, $($argument: $type),*) -> Result<$map, Self::Error> {
            Ok(<$map>::new(self.inner, self.hooks, MapHeader::$header { $($argument),* })?)
        }
    )*};
    ($hooks:ty, $map:ty; $($further_scalars:tt)*) => {
        type Ok = S::Ok;

        forward_serializer! { @scalars
            serialize_bool(v: bool) serialize_none() serialize_unit() serialize_unit_struct(name: &'static str)
            serialize_i8(v: i8) serialize_i16(v: i16) serialize_i32(v: i32) serialize_i64(v: i64)
            serialize_u8(v: u8) serialize_u16(v: u16) serialize_u32(v: u32) serialize_u64(v: u64)
            serialize_i128(v: i128) serialize_u128(v: u128)
            serialize_char(v: char) => { on_string() }
            serialize_str(v: &str) => { on_string() }
            serialize_unit_variant(name: &'static str, index: u32, variant: &'static str) => { on_string() }
            $($further_scalars)*
        }

        forward_serializer! { @lists $hooks;
            serialize_seq(len: Option<usize>) -> SerializeSeq
            serialize_tuple(len: usize) -> SerializeTuple
            serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
            serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeTupleVariant
        }

        forward_serializer! { @maps $map;
            serialize_map(len: Option<usize>) -> SerializeMap as Map
            serialize_struct(name: &'static str, len: usize) -> SerializeStruct as Struct
            serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeStructVariant as StructVariant
        }

        fn collect_str<T: ?Sized + core::fmt::Display>(self, value: &T) -> Result<S::Ok, Self::Error> {
            self.hooks.on_string();
            Ok(self.inner.collect_str(value)?)
        }

        fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<S::Ok, Self::Error> {
            Ok(self.inner.serialize_some(&self.hooks.adapt(value))?)
        }

        fn is_human_readable(&self) -> bool {
            self.inner.is_human_readable()
        }
    };
}
pub(crate) use forward_serializer;

/// Implements serde's four traits for an open list, which differ only in their names.
macro_rules! forward_elements {
    ($($list:ident::$method:ident)*) => {$(
        impl<L: serde::ser::$list, H: WriteHooks> serde::ser::$list for WriteAdapter<L, H> {
            type Ok = L::Ok;
            type Error = H::Error<L::Error>;

            fn $method<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Self::Error> {
                Ok(self.inner.$method(&self.hooks.wrap_element(value))?)
            }

            fn end(self) -> Result<L::Ok, Self::Error> {
                Ok(self.inner.end()?)
            }
        }
    )*};
}

forward_elements! {
    SerializeSeq::serialize_element SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field SerializeTupleVariant::serialize_field
}

/// Implements `SerializeStruct` or `SerializeStructVariant`, which differ only in their names, for a type `$map` that
/// implements `SerializeMap`. Each field is passed to the method `$write_field`.
macro_rules! serialize_fields {
    ($($fields:ident),* for $map:ty => $write_field:ident) => {$(
        impl<S: Serializer> serde::ser::$fields for $map {
            type Ok = <Self as SerializeMap>::Ok;
            type Error = <Self as SerializeMap>::Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<(), Self::Error> {
                self.$write_field(name, value)
            }

            fn end(self) -> Result<Self::Ok, Self::Error> {
                SerializeMap::end(self)
            }
        }
    )*};
}
pub(crate) use serialize_fields;

/// The arguments of one of the three `Serializer` methods that start a map.
#[derive(Clone, Copy)]
pub(crate) enum MapHeader {
    Map { len: Option<usize> },
    Struct { name: &'static str, len: usize },
    StructVariant { name: &'static str, index: u32, variant: &'static str, len: usize },
}

/// A map, struct or struct variant that the format's serializer has opened.
pub(crate) enum OpenMap<S: Serializer> {
    Map(S::SerializeMap),
    Struct(S::SerializeStruct),
    StructVariant(S::SerializeStructVariant),
}

impl<S: Serializer> OpenMap<S> {
    pub(crate) fn new(serializer: S, header: MapHeader) -> Result<Self, S::Error> {
        match header {
            MapHeader::Map { len } => serializer.serialize_map(len).map(Self::Map),
            MapHeader::Struct { name, len } => serializer.serialize_struct(name, len).map(Self::Struct),
            MapHeader::StructVariant { name, index, variant, len } => {
                serializer.serialize_struct_variant(name, index, variant, len).map(Self::StructVariant)
            }
        }
    }

    pub(crate) fn write_member(&mut self, key: &'static str, value: &impl Serialize) -> Result<(), S::Error> {
        match self {
            Self::Map(map) => map.serialize_entry(key, value),
            Self::Struct(fields) => fields.serialize_field(key, value),
            Self::StructVariant(fields) => fields.serialize_field(key, value),
        }
    }

    /// Returns the real map, for the methods of `SerializeMap`. Fails for a struct or a struct variant.
    pub(crate) fn as_map(&mut self) -> Result<&mut S::SerializeMap, S::Error> {
        if let Self::Map(map) = self { Ok(map) } else { Err(Error::custom("a struct cannot be written as a map")) }
    }

    pub(crate) fn end(self) -> Result<S::Ok, S::Error> {
        match self {
            Self::Map(map) => map.end(),
            Self::Struct(fields) => fields.end(),
            Self::StructVariant(fields) => fields.end(),
        }
    }
}
