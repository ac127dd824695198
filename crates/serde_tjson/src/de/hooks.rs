//! What TJSON has beyond serde's data model, and what it lacks of it.

use richjson_core::__private::Marker;
use richjson_core::__private::read::rich::{self, Rich};
use richjson_core::__private::read::{DeserializeHooks, Kind, Lookahead, MapCursor, ValueDeserializer};
use richjson_core::__private::text::timestamp;
use serde::de::{Error as _, Visitor};

use super::tag::{Head, Tag};
use super::{envelope, integer, tuple};
use crate::{Error, Result};

/// The newtype by which `RawValue` asks for text.
pub(crate) const RAW_VALUE: &str = "$serde_tjson::RawValue";

impl DeserializeHooks for Tag {
    /// Only a `Value` is told of sets, timestamps and unsigned integers.
    #[inline]
    fn any<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, kind: Kind, visitor: V) -> Result<V::Value> {
        let is_rich = matches!(value.rules.head, Head::Set | Head::Timestamp | Head::Unsigned);
        match kind {
            _ if is_rich && rich::is_wanted_by(&visitor) => visit_rich(value, visitor),
            Kind::Set => value.visit_any_list(visitor),
            _ => value.visit_scalar(kind, visitor),
        }
    }

    #[inline]
    fn newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        const OBJECT: &str = "an object for a `RawValue`, since the tag of any other value stands outside its text";
        let tag = value.rules;
        match tag.head {
            _ if Marker::named(name) == Some(Marker::Link) && value.kind() == Some(Kind::Bytes) => {
                value.visit_link(visitor)
            }
            _ if name != RAW_VALUE => value.visit_newtype(name, visitor),
            Head::Object | Head::Top | Head::Null => value.visit_raw(tag.has_envelopes().into(), visitor),
            _ => Err(value.mismatch(&OBJECT)),
        }
    }

    #[inline]
    fn tuple<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, visitor: V) -> Result<V::Value> {
        if value.kind() == Some(Kind::Map) {
            tuple::visit_object_form(value, visitor)
        } else {
            value.visit_list(visitor)
        }
    }

    fn unit_struct<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, visitor: V) -> Result<V::Value> {
        if value.kind() != Some(Kind::Map) {
            return value.visit_unit(visitor);
        }
        match MapCursor::open(value)?.skip_rest()? {
            0 => visitor.visit_unit(),
            len => Err(Error::invalid_length(len, &"a length of 0")),
        }
    }

    fn string_member<'de>(self, key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        let is_escaped = self.has_envelopes() && envelope::needs_escape(name.as_bytes());
        if is_escaped { key.text("$")? } else { key }.text(name)?.end_of_key(":s")
    }
}

fn visit_rich<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Tag>, visitor: V) -> Result<V::Value> {
    let lexer = &mut value.context.lexer;
    match value.rules.head {
        Head::Set => visitor.visit_enum(Rich::set(value)),
        Head::Timestamp => visitor.visit_enum(Rich::timestamp(lexer.parse_string(timestamp::parse)?)),
        _ => visitor.visit_enum(Rich::unsigned(integer::unsigned(lexer)?.into())),
    }
}
