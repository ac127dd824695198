//! Puts a [`Lens`] between a deserializer and every visitor below it.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

/// What changes on the way to a visitor. A value of the type goes with one visitor.
pub(crate) trait Lens: Default {
    /// The deserializer that gives each of its visitors a [`Relay`] with this lens.
    fn over<'de, D: Deserializer<'de>>(deserializer: D) -> impl Deserializer<'de, Error = D::Error>;

    /// Is told when the visitor is asked what it expects.
    fn note(&self, _question: &fmt::Formatter<'_>) {}

    fn bytes<'de, V: Visitor<'de>, E: de::Error>(self, bytes: Cow<'_, [u8]>, visitor: V) -> Result<V::Value, E> {
        visit_bytes(bytes, visitor)
    }

    fn newtype<'de, V: Visitor<'de>, D: Deserializer<'de>>(self, inside: D, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(Self::over(inside))
    }

    fn map<'de, V: Visitor<'de>, A: MapAccess<'de>>(map: Through<A, Self>, visitor: V) -> Result<V::Value, A::Error> {
        visitor.visit_map(map)
    }
}

pub(crate) fn visit_bytes<'de, V: Visitor<'de>, E: de::Error>(bytes: Cow<'_, [u8]>, visitor: V) -> Result<V::Value, E> {
    match bytes {
        Cow::Borrowed(bytes) => visitor.visit_bytes(bytes),
        Cow::Owned(bytes) => visitor.visit_byte_buf(bytes),
    }
}

/// A visitor behind a lens.
pub(crate) struct Relay<V, L>(pub(crate) V, pub(crate) L);

/// A seed or an access, all of whose values are read through the lens `L`.
pub(crate) struct Through<X, L>(X, PhantomData<L>);

fn through<X, L>(inner: X) -> Through<X, L> {
    Through(inner, PhantomData)
}

/// The methods that ask the field `0` for the same, with the visitor that `$relay` makes.
macro_rules! requests {
    ($relay:expr => $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.0.$method($($argument,)* $relay(visitor))
        }
    )*};
}

/// The methods of a deserializer that are the same for every lens.
macro_rules! plain_requests {
    ($lens:ty) => {
        requests! { core::convert::identity =>
            deserialize_bool() deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_unit() deserialize_unit_struct(name: &'static str) deserialize_ignored_any()
        }

        requests! { |visitor| Relay(visitor, <$lens>::default()) =>
            deserialize_option()
            deserialize_seq() deserialize_tuple(len: usize) deserialize_tuple_struct(name: &'static str, len: usize)
        }

        fn is_human_readable(&self) -> bool {
            self.0.is_human_readable()
        }
    };
}

pub(crate) use {plain_requests, requests};

macro_rules! scalars {
    ($($method:ident($($scalar:ident: $type:ty)?))*) => {$(
        fn $method<E: de::Error>(self $(, $scalar: $type)?) -> Result<V::Value, E> {
            self.0.$method($($scalar)?)
        }
    )*};
}

impl<'de, V: Visitor<'de>, L: Lens> Visitor<'de> for Relay<V, L> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.note(f);
        self.0.expecting(f)
    }

    scalars! {
        visit_unit() visit_none() visit_bool(v: bool) visit_f32(v: f32) visit_f64(v: f64)
        visit_i8(v: i8) visit_i16(v: i16) visit_i32(v: i32) visit_i64(v: i64) visit_i128(v: i128)
        visit_u8(v: u8) visit_u16(v: u16) visit_u32(v: u32) visit_u64(v: u64) visit_u128(v: u128)
        visit_char(v: char) visit_str(v: &str) visit_borrowed_str(v: &'de str) visit_string(v: String)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<V::Value, E> {
        self.1.bytes(bytes.into(), self.0)
    }

    fn visit_byte_buf<E: de::Error>(self, bytes: Vec<u8>) -> Result<V::Value, E> {
        self.1.bytes(bytes.into(), self.0)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inside: D) -> Result<V::Value, D::Error> {
        self.1.newtype(inside, self.0)
    }

    fn visit_some<D: Deserializer<'de>>(self, inside: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(L::over(inside))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        self.0.visit_seq(through::<_, L>(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        L::map(through(map), self.0)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(through::<_, L>(variant))
    }
}

impl<'de, S: DeserializeSeed<'de>, L: Lens> DeserializeSeed<'de> for Through<S, L> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(L::over(deserializer))
    }
}

impl<'de, A: SeqAccess<'de>, L: Lens> SeqAccess<'de> for Through<A, L> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(through::<_, L>(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: MapAccess<'de>, L: Lens> MapAccess<'de> for Through<A, L> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(through::<_, L>(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: EnumAccess<'de>, L: Lens> EnumAccess<'de> for Through<A, L> {
    type Error = A::Error;
    type Variant = Through<A::Variant, L>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant), A::Error> {
        self.0.variant_seed(seed).map(|(name, data)| (name, through(data)))
    }
}

impl<'de, A: VariantAccess<'de>, L: Lens> VariantAccess<'de> for Through<A, L> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(through::<_, L>(seed))
    }

    requests! { |visitor| Relay(visitor, L::default()) =>
        tuple_variant(len: usize) struct_variant(fields: &'static [&'static str])
    }
}
