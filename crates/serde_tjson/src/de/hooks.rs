//! The serde requests that TJSON answers differently from plain JSON. This is its `DeserializeHooks` implementation.
//!
//! The core's deserializer calls these methods in place of its defaults. They cover what TJSON has beyond serde's data
//! model (sets and timestamps), and what TJSON writes as something else: a link is bytes, and a tuple or a unit struct
//! may be an object.

use richjson_core::__private::Marker;
use richjson_core::__private::read::extended::{self, ExtendedValue};
use richjson_core::__private::read::{DeserializeHooks, Lookahead, MapCursor, ValueDeserializer, ValueKind};
use richjson_core::__private::text::{Number, timestamp};
use serde::de::{Error as _, Visitor};

use super::tag::{Tag, TagKind};
use super::{envelope, tuple};
use crate::{Error, Result};

/// The name that `RawValue` passes to `deserialize_newtype_struct`, to ask for a value's text instead of its data.
pub(crate) const RAW_VALUE: &str = "$serde_tjson::RawValue";

impl DeserializeHooks for Tag {
    #[inline]
    fn deserialize_any<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        kind: ValueKind,
        visitor: V,
    ) -> Result<V::Value> {
        // Only the visitor of this crate's `Value` is told that a value is a set, a timestamp or tagged `u`. Any other
        // visitor gets a plain sequence, string or integer.
        let value_keeps_tag = matches!(value.rules.kind, TagKind::Set | TagKind::Timestamp | TagKind::Unsigned);
        if value_keeps_tag && extended::is_value_visitor(&visitor) {
            visit_with_tag(value, visitor)
        } else if kind == ValueKind::Set {
            value.visit_any_list(visitor)
        } else {
            value.visit_scalar(kind, visitor)
        }
    }

    #[inline]
    fn deserialize_newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        if Marker::named(name) == Some(Marker::Link) && value.kind() == Some(ValueKind::Bytes) {
            return value.visit_link(visitor);
        }
        if name != RAW_VALUE {
            return value.visit_newtype(name, visitor);
        }

        // A `RawValue` is later parsed as a document of its own, so its text must be an object. The envelope that
        // stands for a null is an object too.
        let tag = value.rules;
        if matches!(tag.kind, TagKind::Object | TagKind::TopLevel | TagKind::Null) {
            value.visit_raw(tag.has_envelopes().into(), visitor)
        } else {
            Err(value.mismatch(&"an object for a `RawValue`, since the tag of any other value stands outside its text"))
        }
    }

    #[inline]
    fn deserialize_tuple<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        visitor: V,
    ) -> Result<V::Value> {
        if value.kind() == Some(ValueKind::Map) {
            tuple::visit_object_form(value, visitor)
        } else {
            value.visit_list(visitor)
        }
    }

    fn deserialize_unit_struct<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        visitor: V,
    ) -> Result<V::Value> {
        if value.kind() != Some(ValueKind::Map) {
            return value.visit_unit(visitor);
        }
        // Without envelopes TJSON has no null, so a unit struct is written as an empty object.
        match MapCursor::open(value)?.skip_rest()? {
            0 => visitor.visit_unit(),
            len => Err(Error::invalid_length(len, &"a length of 0")),
        }
    }

    fn match_string_key<'de>(self, mut key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        // The key of a string member is its name followed by `:s`. With envelopes, some names have an extra `$` first.
        if self.has_envelopes() && envelope::needs_escape(name.as_bytes()) {
            key = key.text("$")?;
        }
        key.text(name)?.end_of_key(":s")
    }
}

/// Passes a set, a timestamp or a `u` integer to the visitor of `Value`. Serde's data model cannot tell these from a
/// list, a string and an `i` integer, so each is passed as an enum whose variant names the type.
fn visit_with_tag<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Tag>, visitor: V) -> Result<V::Value> {
    match value.rules.kind {
        TagKind::Set => visitor.visit_enum(ExtendedValue::set(value)),
        TagKind::Timestamp => {
            let time = value.context.lexer.parse_string(timestamp::parse)?;
            visitor.visit_enum(ExtendedValue::timestamp(time))
        }
        _ => {
            let Number::Unsigned(integer) = value.number()? else { unreachable!("the tag is `u`") };
            visitor.visit_enum(ExtendedValue::unsigned(integer.into()))
        }
    }
}
