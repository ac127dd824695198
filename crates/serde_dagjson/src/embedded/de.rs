//! Reading through `Embedded`: turns each map that encodes a link or bytes into a real link or real bytes.
//!
//! What happens to a map depends on what the type asked for:
//!
//! - A link or bytes: the small map is read into a `Value` and decoded.
//! - A map or a struct: the members go straight to the visitor. If the map then turns out to be reserved for a link or
//!   for bytes, that is an error.
//! - Any value: the visitor must be told at the start whether it gets a map. If the first key is `"/"`, that one member
//!   is read ahead into a `Value` to find out. The other members still go straight to the visitor.

use alloc::borrow::Cow;
use core::cell::Cell;

use richjson_core::__private::{FirstValue, JSON_NUMBER, KeyText, Marker, foreign, read_first_value, read_key};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Unexpected, Visitor};

use super::copy::{NumberRounding, decode_map, decode_under_slash, reserved_map_error};
use super::outline::{Outline, OutlineStep};
use crate::Value;
use crate::adapter::de::{Names, ReadAdapter, ReadHooks, forward_requests};
use crate::reserved::{SLASH, ValueStart};

/// What `Embedded` knows about the value that is being read.
#[derive(Clone, Copy, Default)]
pub(super) struct EmbeddedHooks<'a> {
    /// Whether the visitor was passed to `deserialize_any`, and so can accept a link or bytes in place of a map.
    is_untyped: bool,
    /// Where to report the value's outline, if the map around the value needs that to know whether it is reserved.
    outline: Option<&'a Cell<Outline>>,
}

impl EmbeddedHooks<'_> {
    fn report(&self, outline: Outline) {
        if let Some(slot) = self.outline {
            slot.set(outline);
        }
    }
}

impl ReadHooks for EmbeddedHooks<'_> {
    fn wrap_deserializer<'de, D: Deserializer<'de>>(self, inner: D) -> impl Deserializer<'de, Error = D::Error> {
        Self { is_untyped: false, ..self }.adapt(inner)
    }

    fn on_string(&self) {
        self.report(Outline::STRING);
    }

    fn visit_map<'de, V: Visitor<'de>, A: MapAccess<'de>>(self, mut map: A, visitor: V) -> Result<V::Value, A::Error> {
        let first_key = map.next_key_seed(KeyText)?;
        let mut members = EmbeddedMapAccess {
            inner: map,
            starts_with_slash: first_key.as_deref() == Some(SLASH),
            reports_outline: self.outline.is_some(),
            keys_ahead: [Some(first_key), None],
            value_ahead: None,
            key: OutlineStep::Other,
            outline: Outline::default(),
        };
        if let Some(replacement) = members.read_ahead::<V>(self.is_untyped)? {
            return replacement.deserialize_any(visitor).map_err(Error::custom);
        }

        // The check comes before the visitor's result, because "found a link" explains more than "missing field".
        let result = visitor.visit_map(&mut members);
        if members.starts_with_slash && members.outline.reserved_for().is_some() {
            return Err(reserved_map_error());
        }
        self.report(members.outline);
        result
    }
}

/// A map of the outer format, of which the first key and perhaps more has been read ahead.
struct EmbeddedMapAccess<'de, A> {
    inner: A,
    /// Whether the first key in the input is `"/"`. As in DAG-JSON's own reader, no other map is reserved.
    starts_with_slash: bool,
    /// Whether the map around this one needs this map's outline.
    reports_outline: bool,
    /// The results of the first two calls to `next_key_seed`, where they were read ahead and not yet passed on.
    keys_ahead: [Option<Option<Cow<'de, str>>>; 2],
    /// The first member's value, if it was read ahead and not yet passed on.
    value_ahead: Option<Value>,
    /// The key whose value comes next.
    key: OutlineStep,
    /// The outline of the members that have been passed on.
    outline: Outline,
}

impl<'de, A: MapAccess<'de>> EmbeddedMapAccess<'de, A> {
    /// Reads the first member ahead if the map may stand for something else, for a visitor of type `V`. Returns the
    /// link, the bytes or the `arbitrary_precision` number that the map stands for, or `None` if the visitor should get
    /// a map.
    fn read_ahead<V: Visitor<'de>>(&mut self, is_untyped: bool) -> Result<Option<Value>, A::Error> {
        let [Some(Some(first_key)), second_key] = &mut self.keys_ahead else { return Ok(None) };
        let may_be_link_or_bytes = is_untyped && self.starts_with_slash;
        if !may_be_link_or_bytes && first_key != JSON_NUMBER {
            return Ok(None);
        }

        let rounding = if is_untyped { NumberRounding::for_visitor::<V>() } else { NumberRounding::Always };
        let value = match read_first_value(&mut self.inner, first_key, rounding)? {
            FirstValue::Number(number) => return Ok(Some(number)),
            FirstValue::Digits(digits) => digits,
            FirstValue::Member(value) => {
                // The copy passes its strings on as owned ones. After a borrowed key, that is how `Value` recognizes
                // the map form of a number, so the key of a real map must become owned too.
                first_key.to_mut();
                value
            }
        };

        let is_only_member = second_key.insert(self.inner.next_key_seed(KeyText)?).is_none();
        if may_be_link_or_bytes
            && is_only_member
            && let Some(decoded) = decode_under_slash(&value)
        {
            return decoded.map(Some).map_err(Error::custom);
        }
        self.value_ahead = Some(value);
        Ok(None)
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for EmbeddedMapAccess<'de, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        let key = match self.keys_ahead.iter_mut().find_map(Option::take) {
            Some(key) => key,
            None => self.inner.next_key_seed(KeyText)?,
        };
        let Some(key) = key else { return Ok(None) };
        self.key = OutlineStep::of_key(&key);
        read_key(&key, seed).map(Some).map_err(Error::custom)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        if let Some(value) = self.value_ahead.take() {
            self.outline.add_member(self.key, Outline::of_value(&value));
            return seed.deserialize(value).map_err(Error::custom);
        }

        let needs_outline = match self.key {
            OutlineStep::Slash => self.starts_with_slash,
            OutlineStep::Bytes => self.reports_outline,
            _ => false,
        };
        let outline = Cell::default();
        let hooks = EmbeddedHooks { is_untyped: false, outline: needs_outline.then_some(&outline) };
        let result = self.inner.next_value_seed(hooks.adapt(seed));
        self.outline.add_member(self.key, outline.get());
        result
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for ReadAdapter<D, EmbeddedHooks<'_>> {
    type Error = D::Error;

    forward_requests! {
        common,
        deserialize_map
        deserialize_struct(name: &'static str, fields: Names)
        deserialize_enum(name: &'static str, variants: Names)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_any(EmbeddedHooks { is_untyped: true, ..self.hooks }.adapt(visitor))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        // An ignored value is skipped unseen, unless it decides whether the map around it is reserved.
        if self.hooks.outline.is_some() {
            self.deserialize_any(visitor)
        } else {
            self.inner.deserialize_ignored_any(visitor)
        }
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if foreign::is_buffer::<D>() {
            // A buffer also accepts a variant's index here.
            return self.inner.deserialize_identifier(self.hooks.adapt(visitor));
        }
        // Keys do not pass through here, so this is the tag of an internally tagged enum, which is written as a string.
        // RON would expect a bare identifier, since it recognizes such a tag only by the seed that read the key.
        self.deserialize_str(visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if foreign::is_buffer::<D>() { self.deserialize_f64(visitor) } else { self.inner.deserialize_f32(visitor) }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        // Under `arbitrary_precision`, serde's buffer holds a float as a map, which only `deserialize_any` returns.
        let visitor = self.hooks.adapt(visitor);
        if foreign::is_buffer::<D>() {
            self.inner.deserialize_any(visitor)
        } else {
            self.inner.deserialize_f64(visitor)
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let value = Value::deserialize(self.inner)?;
        let decoded = decode_map(&value).unwrap_or(Ok(value));
        decoded.and_then(|value| value.deserialize_bytes(visitor)).map_err(Error::custom)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, D::Error> {
        if Marker::named(name) != Some(Marker::Link) {
            return self.inner.deserialize_newtype_struct(name, self.hooks.adapt(visitor));
        }

        // A `Value` accepts bytes as a link if they are a CID. That is right for bytes of the outer format itself,
        // which may be TJSON behind `erased_serde`, but not for a map that explicitly encodes bytes.
        let value = Value::deserialize(self.inner)?;
        let link = match decode_map(&value) {
            Some(Ok(Value::Bytes(_))) => return Err(Error::invalid_type(Unexpected::Other("bytes"), &"a link")),
            decoded => decoded.unwrap_or(Ok(value)),
        };
        link.and_then(|link| link.deserialize_newtype_struct(name, visitor)).map_err(Error::custom)
    }
}
