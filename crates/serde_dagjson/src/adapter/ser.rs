//! The forwarding that `JsonForm` and `Embedded` share when they serialize.
//!
//! [`WriteAdapter`] wraps the format's serializer, each list that the serializer opens, and each element of such a
//! list, so that it can intercept calls at every depth. `JsonForm` and `Embedded` each implement `Serializer` for the
//! adapter with the help of [`forward_serializer`], and each has its own type for maps. Both treat structs and struct
//! variants as maps, so [`OpenMap`] gives the three one interface.

use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, Serializer};

/// Wraps a serializer, a value to serialize, or a list serializer such as a `SerializeSeq`. It forwards calls to
/// `inner`, and lets `hooks` intercept some of them.
pub(crate) struct WriteAdapter<T, H> {
    pub(crate) inner: T,
    pub(crate) hooks: H,
}

/// The callbacks with which `JsonForm` and `Embedded` intercept calls to a serializer. `Self` also holds their state
/// for the value that is being written.
pub(crate) trait WriteHooks: Copy {
    /// The `Serializer::Error` of a [`WriteAdapter`] around a serializer whose own error type is `E`.
    type Error<E: Error>: Error + From<E>;

    /// Wraps an element of a list, so that the calls that serialize the element are intercepted too.
    fn wrap_element<T: ?Sized + Serialize>(self, element: &T) -> impl Serialize;

    /// Is called when the current value turns out to be a string or a unit variant.
    fn on_string(self) {}

    /// Wraps `inner` in an adapter that lets `self` intercept its calls.
    fn adapt<T>(self, inner: T) -> WriteAdapter<T, Self> {
        WriteAdapter { inner, hooks: self }
    }
}

/// Defines the parts of `Serializer` for a `WriteAdapter<S, $hooks>` that `JsonForm` and `Embedded` have in common:
///
/// - Null, booleans, integers and strings are forwarded to `self.inner`, as are any other scalar methods that the
///   caller lists. A method that is listed with `=> { check(v) }` first calls `self.hooks.check(v)`.
/// - Lists and `Some` are forwarded too, and each value inside them is wrapped in a `WriteAdapter`.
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

/// Implements `SerializeSeq` and the three `SerializeTuple…` traits for [`WriteAdapter`]. They differ only in names.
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

    /// Returns the `SerializeMap`, or an error if `self` is a struct or a struct variant.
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
