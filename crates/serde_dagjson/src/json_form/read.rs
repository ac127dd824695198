//! Shows links and bytes as maps, by standing between a deserializer and every visitor below it.

use alloc::{borrow::Cow, string::ToString};
use core::cell::Cell;
use core::fmt;

use richjson_core::__private::kernel::{Buffer, valid_prefix};
use richjson_core::__private::{Marker, foreign};
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::revision::check_unannounced;
use crate::adapter::read::{Lens, Relay, plain_requests, requests, visit_bytes};
use crate::adapter::{BYTES, SLASH};
use crate::ser::encoding::write_base64;
use crate::{ByteBuf, Link, Revision, Value};

pub(super) struct Showing<D>(pub(super) D);

#[derive(Default)]
struct Show {
    /// Whether the visitor named no type, so that a newtype is a link.
    is_untyped: bool,
    revision: Cell<Revision>,
}

fn typed<V>(visitor: V) -> Relay<V, Show> {
    Relay(visitor, Show::default())
}

fn show<'de, V: Visitor<'de>, E: de::Error>(under_slash: Value, visitor: V) -> Result<V::Value, E> {
    Value::from_iter([(SLASH, under_slash)]).deserialize_map(visitor).map_err(E::custom)
}

impl Lens for Show {
    fn over<'de, D: Deserializer<'de>>(deserializer: D) -> impl Deserializer<'de, Error = D::Error> {
        Showing(deserializer)
    }

    fn note(&self, question: &fmt::Formatter<'_>) {
        if question.alternate() {
            self.revision.set(Revision::Multibase);
        }
    }

    fn bytes<'de, V: Visitor<'de>, E: de::Error>(self, bytes: Cow<'_, [u8]>, visitor: V) -> Result<V::Value, E> {
        if !self.is_untyped {
            return visit_bytes(bytes, visitor);
        }
        let mut text = Buffer::default();
        write_base64(&bytes, self.revision.get(), &mut text);
        let text = valid_prefix(&text);
        if self.revision.get() == Revision::Current {
            check_unannounced(text)?;
        }
        show(Value::from_iter([(BYTES, text)]), visitor)
    }

    fn newtype<'de, V: Visitor<'de>, D: Deserializer<'de>>(self, inside: D, visitor: V) -> Result<V::Value, D::Error> {
        if !self.is_untyped {
            return visitor.visit_newtype_struct(Showing(inside));
        }
        let cid: ByteBuf = de::Deserialize::deserialize(inside)?;
        show(Link::try_from(cid.as_slice()).map_err(de::Error::custom)?.to_string().into(), visitor)
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Showing<D> {
    type Error = D::Error;

    plain_requests!(Show);
    requests!(core::convert::identity => deserialize_f32() deserialize_f64() deserialize_bytes() deserialize_byte_buf());
    requests!(|visitor| Relay(visitor, Show { is_untyped: true, ..Show::default() }) => deserialize_any());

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
            self.0.deserialize_struct(name, fields, typed(visitor))
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, D::Error> {
        // The buffer would take a link's newtype for this one, and leave bytes.
        if foreign::is_buffer::<D>() && Marker::named(name) != Some(Marker::Link) {
            return visitor.visit_newtype_struct(self);
        }
        self.0.deserialize_newtype_struct(name, typed(visitor))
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
            self.0.deserialize_enum(name, variants, typed(visitor))
        }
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
