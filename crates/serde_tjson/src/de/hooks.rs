//! Overrides the `Deserializer` methods in which TJSON differs from plain JSON. `richjson_core` implements serde's
//! `Deserializer`, and calls these overrides through its `DeserializeHooks` trait.
//!
//! They handle the TJSON types that serde lacks (sets and timestamps), and the values that TJSON writes as another
//! type: a link is written as bytes, and a tuple or a unit struct may be written as an object.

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
        // `Value` can represent sets, timestamps and unsigned integers as types of their own, so its visitor is told
        // the exact type. Any other visitor gets a plain sequence, string or integer.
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

        // A `RawValue` can capture only an object, because its text is later parsed as a TJSON document, which must be
        // an object. `TagKind::Null` qualifies because its text is the object `{"$null:b":true}`.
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
        // Plain TJSON has no null, so a unit struct is written as `{}`. Reject an object that has any members.
        match MapCursor::open(value)?.skip_rest()? {
            0 => visitor.visit_unit(),
            len => Err(Error::invalid_length(len, &"a length of 0")),
        }
    }

    fn match_string_key<'de>(self, mut key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        // Match the key `NAME:s`, where `s` is the type tag of a string. With the `envelopes` option, reserved names
        // such as `$null` are written with an extra `$` in front.
        if self.has_envelopes() && envelope::needs_escape(name.as_bytes()) {
            key = key.text("$")?;
        }
        key.text(name)?.end_of_key(":s")
    }
}

/// Passes a set, a timestamp or an unsigned integer to the visitor of `Value`, as an enum whose variant names the type.
/// If it were passed directly, `Value` would store it as an ordinary list, string or signed integer.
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
