//! Reading through `JsonForm`: presents each link and each byte string to the visitor as the map that encodes it.
//!
//! The conversion happens only in `deserialize_any`, in `deserialize_map`, and for a struct or enum that has a field or
//! variant named `"/"`. A field that asks for a `Cid` or for bytes gets them unconverted.

use alloc::string::ToString;
use core::cell::Cell;
use core::fmt;

use richjson_core::__private::{Marker, foreign};
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

use super::revision::check_buffered_bytes;
use crate::adapter::de::{Names, ReadAdapter, ReadHooks, forward_requests};
use crate::adapter::encoded::to_base64;
use crate::reserved::{BYTES, SLASH};
use crate::{ByteBuf, Link, Revision, Value, value};

/// What `JsonForm` knows about the value that is being read.
#[derive(Default)]
pub(super) struct JsonFormHooks {
    /// Whether the visitor was passed to `deserialize_any`, and so gets links and bytes as maps.
    is_untyped: bool,
    /// The revision of the DAG-JSON specification in which to encode bytes. `Multibase` puts `m` before the base64.
    revision: Cell<Revision>,
}

impl ReadHooks for JsonFormHooks {
    fn wrap_deserializer<'de, D: Deserializer<'de>>(self, inner: D) -> impl Deserializer<'de, Error = D::Error> {
        Self::default().adapt(inner)
    }

    /// Receives a signal from the DAG-JSON deserializer, which formats the visitor's `expecting` with `{:#}` to say
    /// that the next bytes were encoded as in `Revision::Multibase`, with `m` before the base64.
    fn on_expecting(&self, formatter: &fmt::Formatter<'_>) {
        if formatter.alternate() {
            self.revision.set(Revision::Multibase);
        }
    }

    fn replace_bytes<E: Error>(&self, bytes: &[u8]) -> Result<Option<Value>, E> {
        if !self.is_untyped {
            return Ok(None);
        }

        let base64 = to_base64(bytes, self.revision.get());
        if self.revision.get() == Revision::Current {
            check_buffered_bytes(&base64)?;
        }
        Ok(Some(value!({ SLASH: { BYTES: base64 } })))
    }

    fn visit_newtype<'de, V: Visitor<'de>, D: Deserializer<'de>>(
        self,
        content: D,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if !self.is_untyped {
            return visitor.visit_newtype_struct(self.adapt(content));
        }

        // In answer to `deserialize_any`, the formats that have links present a link as a newtype around its bytes.
        let cid = ByteBuf::deserialize(content)?;
        let link = Link::try_from(cid.as_slice()).map_err(Error::custom)?;
        value!({ SLASH: link.to_string() }).deserialize_map(visitor).map_err(Error::custom)
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for ReadAdapter<D, JsonFormHooks> {
    type Error = D::Error;

    forward_requests! {
        common,
        deserialize_f32 deserialize_f64 deserialize_bytes deserialize_byte_buf
        deserialize_identifier deserialize_ignored_any
    }

    richjson_core::deserializer_table! { |self, visitor|
        deserialize_any() deserialize_map()
            => self.inner.deserialize_any(JsonFormHooks { is_untyped: true, ..self.hooks }.adapt(visitor));

        deserialize_struct(name: &'static str, fields: Names) => if fields.contains(&SLASH) {
            self.deserialize_any(visitor)
        } else {
            self.inner.deserialize_struct(name, fields, self.hooks.adapt(visitor))
        };

        // Forward this request only if the format must see the name: for a link, a timestamp, or a private name such as
        // `$serde_dagjson::RawValue`. Other newtypes are transparent in JSON, and forwarding them is risky. When serde
        // or `typetag` buffers a link, it stores an unnamed newtype around bytes. A request for any newtype would
        // remove that layer, and the link would silently become bytes.
        deserialize_newtype_struct(name: &'static str) => {
            let format_needs_name = match Marker::named(name) {
                Some(marker) => matches!(marker, Marker::Link | Marker::Timestamp),
                None => name.starts_with('$') && name.contains("::"),
            };
            if format_needs_name {
                self.inner.deserialize_newtype_struct(name, self.hooks.adapt(visitor))
            } else {
                visitor.visit_newtype_struct(self)
            }
        };

        // Use `deserialize_any` if the enum has a variant named `"/"`, because `{"/":…}` may arrive as a link or as
        // bytes. The exception is `#[serde(flatten)]`: there the input is always a plain map, and only
        // `deserialize_enum` can pick the variant out of its members.
        deserialize_enum(name: &'static str, variants: Names) => {
            if variants.contains(&SLASH) && !foreign::is_flattening::<D>() {
                self.deserialize_any(EnumFromAny(visitor))
            } else {
                self.inner.deserialize_enum(name, variants, self.hooks.adapt(visitor))
            }
        };
    }
}

/// Lets an enum's visitor be used with `deserialize_any`, by presenting a string or a map as a variant.
struct EnumFromAny<V>(V);

impl<'de, V: Visitor<'de>> Visitor<'de> for EnumFromAny<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<V::Value, E> {
        self.0.visit_enum(StrDeserializer::new(name))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(MapAccessDeserializer::new(map))
    }
}
