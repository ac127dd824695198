//! The forwarding that `JsonForm` and `Embedded` share when they deserialize.
//!
//! Serde passes control back and forth: a deserializer calls a visitor, the visitor calls a `SeqAccess` or `MapAccess`,
//! that calls a seed, and the seed calls the next deserializer. [`ReadAdapter`] wraps each of these, so that it can
//! intercept calls at every depth. `JsonForm` and `Embedded` each implement [`ReadHooks`] for the few calls that they
//! intercept, and implement `Deserializer` with the help of [`forward_requests`].

use alloc::{string::String, vec::Vec};
use core::fmt;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use crate::Value;

/// The field names of a struct, or the variant names of an enum.
pub(crate) type Names = &'static [&'static str];

/// Wraps a deserializer, visitor, seed or serde `…Access` type. It forwards calls to `inner`, and lets `hooks`
/// intercept some of them.
pub(crate) struct ReadAdapter<T, H> {
    pub(crate) inner: T,
    pub(crate) hooks: H,
}

/// The callbacks with which `JsonForm` and `Embedded` intercept calls to a visitor. `Self` also holds their state for
/// the value that is being read. Each list element and each map value starts with `Self::default()`.
pub(crate) trait ReadHooks: Default {
    /// Wraps `inner`, the deserializer of the current value, so that its calls to a visitor go through this trait.
    fn wrap_deserializer<'de, D: Deserializer<'de>>(self, inner: D) -> impl Deserializer<'de, Error = D::Error>;

    /// Is called before the visitor's `expecting`, with the same formatter.
    fn on_expecting(&self, _formatter: &fmt::Formatter<'_>) {}

    /// Is called when the current value turns out to be a string or a unit variant.
    fn on_string(&self) {}

    /// Returns a map to pass to the visitor in place of `bytes`, or `None` to pass the bytes unchanged.
    fn replace_bytes<E: Error>(&self, _bytes: &[u8]) -> Result<Option<Value>, E> {
        Ok(None)
    }

    /// Passes a newtype struct to the visitor.
    fn visit_newtype<'de, V: Visitor<'de>, D: Deserializer<'de>>(
        self,
        content: D,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self.wrap_deserializer(content))
    }

    /// Passes a map to the visitor.
    fn visit_map<'de, V: Visitor<'de>, A: MapAccess<'de>>(self, map: A, visitor: V) -> Result<V::Value, A::Error> {
        visitor.visit_map(self.adapt(map))
    }

    /// Wraps `inner` in an adapter that lets `self` intercept its calls.
    fn adapt<T>(self, inner: T) -> ReadAdapter<T, Self> {
        ReadAdapter { inner, hooks: self }
    }
}

/// Defines the listed methods of `Deserializer` for a [`ReadAdapter`]. Each wraps the visitor and calls the same method
/// of `self.inner`. If the list starts with `common,`, the macro also defines the methods named below, which both
/// `JsonForm` and `Embedded` simply forward.
macro_rules! forward_requests {
    (common, $($others:tt)*) => {
        forward_requests! {
            deserialize_bool deserialize_char deserialize_str deserialize_string
            deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
            deserialize_option deserialize_unit deserialize_unit_struct(name: &'static str)
            deserialize_seq deserialize_tuple(len: usize) deserialize_tuple_struct(name: &'static str, len: usize)
            $($others)*
        }

        fn is_human_readable(&self) -> bool {
            self.inner.is_human_readable()
        }
    };
    ($($method:ident $(($($argument:ident: $type:ty),*))?)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($($argument: $type,)*)? visitor: V) -> Result<V::Value, Self::Error> {
            self.inner.$method($($($argument,)*)? self.hooks.adapt(visitor))
        }
    )*};
}
pub(crate) use forward_requests;

/// Defines `Visitor` methods that forward a scalar to `self.inner`. A method that is listed with `=> name` first calls
/// `self.hooks.name()`.
macro_rules! forward_visits {
    ($($method:ident($($scalar:ident: $type:ty)?) $(=> $hook:ident)?)*) => {$(
        fn $method<E: Error>(self $(, $scalar: $type)?) -> Result<V::Value, E> {
            $(self.hooks.$hook();)?
            self.inner.$method($($scalar)?)
        }
    )*};
}

/// Defines the `Visitor` methods for bytes, which differ only in who owns the bytes.
macro_rules! forward_bytes {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: Error>(self, bytes: $type) -> Result<V::Value, E> {
            match self.hooks.replace_bytes(&bytes)? {
                Some(map) => map.deserialize_map(self.inner).map_err(E::custom),
                None => self.inner.$method(bytes),
            }
        }
    )*};
}

impl<'de, V: Visitor<'de>, H: ReadHooks> Visitor<'de> for ReadAdapter<V, H> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.hooks.on_expecting(f);
        self.inner.expecting(f)
    }

    forward_visits! {
        visit_unit() visit_none() visit_bool(v: bool) visit_f32(v: f32) visit_f64(v: f64)
        visit_i8(v: i8) visit_i16(v: i16) visit_i32(v: i32) visit_i64(v: i64) visit_i128(v: i128)
        visit_u8(v: u8) visit_u16(v: u16) visit_u32(v: u32) visit_u64(v: u64) visit_u128(v: u128)
        visit_char(v: char) => on_string
        visit_str(v: &str) => on_string
        visit_borrowed_str(v: &'de str) => on_string
        visit_string(v: String) => on_string
    }

    forward_bytes! { visit_bytes(&[u8]) visit_borrowed_bytes(&'de [u8]) visit_byte_buf(Vec<u8>) }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.hooks.visit_newtype(content, self.inner)
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.inner.visit_some(self.hooks.wrap_deserializer(content))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        self.inner.visit_seq(self.hooks.adapt(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.hooks.visit_map(map, self.inner)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<V::Value, A::Error> {
        self.inner.visit_enum(self.hooks.adapt(variant))
    }
}

impl<'de, S: DeserializeSeed<'de>, H: ReadHooks> DeserializeSeed<'de> for ReadAdapter<S, H> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.inner.deserialize(self.hooks.wrap_deserializer(deserializer))
    }
}

impl<'de, A: SeqAccess<'de>, H: ReadHooks> SeqAccess<'de> for ReadAdapter<A, H> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_element_seed(H::default().adapt(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.inner.size_hint()
    }
}

impl<'de, A: MapAccess<'de>, H: ReadHooks> MapAccess<'de> for ReadAdapter<A, H> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.next_value_seed(H::default().adapt(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.inner.size_hint()
    }
}

impl<'de, A: EnumAccess<'de>, H: ReadHooks> EnumAccess<'de> for ReadAdapter<A, H> {
    type Error = A::Error;
    type Variant = ReadAdapter<A::Variant, H>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, content) = self.inner.variant_seed(seed)?;
        Ok((name, self.hooks.adapt(content)))
    }
}

impl<'de, A: VariantAccess<'de>, H: ReadHooks> VariantAccess<'de> for ReadAdapter<A, H> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.hooks.on_string();
        self.inner.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.newtype_variant_seed(H::default().adapt(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, A::Error> {
        self.inner.tuple_variant(len, H::default().adapt(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, A::Error> {
        self.inner.struct_variant(fields, H::default().adapt(visitor))
    }
}
