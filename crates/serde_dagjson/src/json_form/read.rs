//! Shows links and bytes as maps, by standing between a deserializer and every visitor below it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt;

use richjson_core::__private::kernel::{Buffer, valid_prefix};
use richjson_core::__private::{Marker, foreign};
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::revision::check_unannounced;
use super::{BYTES, SLASH};
use crate::ser::encoding::write_base64;
use crate::{ByteBuf, Link, Revision, Value};

/// A deserializer, a seed or an access, all of whose visitors get a [`Relay`].
pub(super) struct Showing<X>(pub(super) X);

struct Relay<V> {
    visitor: V,
    /// Whether the visitor named no type, so that a newtype is a link.
    is_untyped: bool,
    revision: Cell<Revision>,
}

impl<V> Relay<V> {
    fn typed(visitor: V) -> Self {
        Self { visitor, is_untyped: false, revision: Cell::default() }
    }

    fn untyped(visitor: V) -> Self {
        Self { is_untyped: true, ..Self::typed(visitor) }
    }
}

impl<'de, V: Visitor<'de>> Relay<V> {
    fn show<E: de::Error>(self, under_slash: Value) -> Result<V::Value, E> {
        Value::from_iter([(SLASH, under_slash)]).deserialize_map(self.visitor).map_err(E::custom)
    }
}

macro_rules! requests {
    ($relay:expr => $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.0.$method($($argument,)* $relay(visitor))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Showing<D> {
    type Error = D::Error;

    requests! { core::convert::identity =>
        deserialize_bool() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
        deserialize_bytes() deserialize_byte_buf()
        deserialize_unit() deserialize_unit_struct(name: &'static str) deserialize_ignored_any()
    }

    requests! { Relay::typed =>
        deserialize_option()
        deserialize_seq() deserialize_tuple(len: usize) deserialize_tuple_struct(name: &'static str, len: usize)
    }

    requests!(Relay::untyped => deserialize_any());

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.deserialize_any(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if fields.contains(&SLASH) {
            self.deserialize_any(visitor)
        } else {
            self.0.deserialize_struct(name, fields, Relay::typed(visitor))
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, D::Error> {
        // The buffer would take a link's newtype for this one, and leave bytes.
        if foreign::is_buffer::<D>() && Marker::named(name) != Some(Marker::Link) {
            return visitor.visit_newtype_struct(self);
        }
        self.0.deserialize_newtype_struct(name, Relay::typed(visitor))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        // The members that `flatten` offers are never a link, and only a request for an enum picks the variant out.
        if variants.contains(&SLASH) && !foreign::is_flattening::<D>() {
            self.deserialize_any(AsEnum(visitor))
        } else {
            self.0.deserialize_enum(name, variants, Relay::typed(visitor))
        }
    }

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}

/// Takes a string or a map for the variant of an enum.
struct AsEnum<V>(V);

impl<'de, V: Visitor<'de>> Visitor<'de> for AsEnum<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<V::Value, E> {
        self.0.visit_enum(StrDeserializer::new(name))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(MapAccessDeserializer::new(map))
    }
}

macro_rules! scalars {
    ($($method:ident($($scalar:ident: $type:ty)?))*) => {$(
        fn $method<E: de::Error>(self $(, $scalar: $type)?) -> Result<V::Value, E> {
            self.visitor.$method($($scalar)?)
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Relay<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            self.revision.set(Revision::Multibase);
        }
        self.visitor.expecting(f)
    }

    scalars! {
        visit_unit() visit_none() visit_bool(v: bool) visit_f32(v: f32) visit_f64(v: f64)
        visit_i8(v: i8) visit_i16(v: i16) visit_i32(v: i32) visit_i64(v: i64) visit_i128(v: i128)
        visit_u8(v: u8) visit_u16(v: u16) visit_u32(v: u32) visit_u64(v: u64) visit_u128(v: u128)
        visit_char(v: char) visit_str(v: &str) visit_borrowed_str(v: &'de str) visit_string(v: String)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<V::Value, E> {
        if !self.is_untyped {
            return self.visitor.visit_bytes(bytes);
        }
        let mut text = Buffer::default();
        write_base64(bytes, self.revision.get(), &mut text);
        let text = valid_prefix(&text);
        if self.revision.get() == Revision::Current {
            check_unannounced(text)?;
        }
        self.show(Value::from_iter([(BYTES, text)]))
    }

    fn visit_byte_buf<E: de::Error>(self, bytes: Vec<u8>) -> Result<V::Value, E> {
        if self.is_untyped { self.visit_bytes(&bytes) } else { self.visitor.visit_byte_buf(bytes) }
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inside: D) -> Result<V::Value, D::Error> {
        if !self.is_untyped {
            return self.visitor.visit_newtype_struct(Showing(inside));
        }
        let cid: ByteBuf = de::Deserialize::deserialize(inside)?;
        self.show(Link::try_from(cid.as_slice()).map_err(de::Error::custom)?.to_string().into())
    }

    fn visit_some<D: Deserializer<'de>>(self, inside: D) -> Result<V::Value, D::Error> {
        self.visitor.visit_some(Showing(inside))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        self.visitor.visit_seq(Showing(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.visitor.visit_map(Showing(map))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<V::Value, A::Error> {
        self.visitor.visit_enum(Showing(variant))
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Showing<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Showing(deserializer))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Showing<A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(Showing(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Showing<A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Showing(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Showing<A> {
    type Error = A::Error;
    type Variant = Showing<A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant), A::Error> {
        self.0.variant_seed(seed).map(|(name, data)| (name, Showing(data)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Showing<A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(Showing(seed))
    }

    requests!(Relay::typed => tuple_variant(len: usize) struct_variant(fields: &'static [&'static str]));
}
