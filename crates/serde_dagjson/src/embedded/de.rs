//! Reading through `Embedded`: turns each map that encodes a link or bytes into a real link or real bytes.
//!
//! What happens to a map depends on what the type asked for:
//!
//! - A link or bytes: the small map is read into a `Value` and decoded.
//! - A map or a struct: the members go straight to the visitor. It is an error if the map then turns out to start like
//!   a link, `{"/":"…"`, or like bytes, `{"/":{"bytes":"…"`.
//! - Any value: the visitor must be told at the start whether it gets a map. If the first key is `"/"`, that one member
//!   is read ahead into a `Value` to find out. The other members still go straight to the visitor.

use alloc::borrow::Cow;
use core::cell::Cell;

use richjson_core::__private::{FirstValue, JSON_NUMBER, KeyText, Marker, foreign, read_first_value, read_key};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Unexpected, Visitor};

use super::copy::{CopyHooks, decode_map, decode_under_slash, keeps_digits_for, outline_of, reserved_map_error};
use super::outline::{Outline, OutlineSlot};
use crate::Value;
use crate::adapter::de::{Names, ReadAdapter, ReadHooks, forward_requests};
use crate::reserved::{BYTES, SLASH};

/// What `Embedded` knows about the value that is being read.
#[derive(Default)]
pub(super) struct EmbeddedHooks<'a> {
    /// Whether the visitor was passed to `deserialize_any`, and so can accept a link or bytes in place of a map.
    is_untyped: bool,
    /// Where to tell the enclosing map what kind of value this is, such as a string. Set only for a value under the key
    /// `"/"` or `"bytes"`, which can make the enclosing map look like a link or like bytes.
    slot: OutlineSlot<'a>,
}

impl ReadHooks for EmbeddedHooks<'_> {
    fn wrap_deserializer<'de, D: Deserializer<'de>>(self, inner: D) -> impl Deserializer<'de, Error = D::Error> {
        Self { is_untyped: false, ..self }.adapt(inner)
    }

    fn on_string(&self) {
        self.slot.report(Outline::String);
    }

    fn visit_map<'de, V: Visitor<'de>, A: MapAccess<'de>>(self, mut map: A, visitor: V) -> Result<V::Value, A::Error> {
        let mut next_key = map.next_key_seed(KeyText)?;
        // A map can encode a link or bytes only if its first key in the input is `"/"`, as in the DAG-JSON parser.
        let starts_with_slash = next_key.as_deref() == Some(SLASH);

        // Read the first member ahead if the map may stand for a link, bytes or an `arbitrary_precision` number.
        let mut first_key = next_key.take_if(|key| (self.is_untyped && starts_with_slash) || key == JSON_NUMBER);
        let mut first_value = None;
        if let Some(key) = &mut first_key {
            let hooks = CopyHooks(if self.is_untyped { keeps_digits_for::<V> } else { |_| false });
            let value = match read_first_value(&mut map, key, hooks)? {
                FirstValue::Number(number) => return number.deserialize_any(visitor).map_err(Error::custom),
                FirstValue::Member(value) => value,
            };
            next_key = map.next_key_seed(KeyText)?;
            if starts_with_slash
                && next_key.is_none()
                && let Some(decoded) = decode_under_slash(&value)
            {
                return decoded.and_then(|decoded| decoded.deserialize_any(visitor)).map_err(Error::custom);
            }
            first_value = Some(value);
        }

        let mut members = EmbeddedMapAccess {
            inner: map,
            keys_ahead: [first_key.map(Some), Some(next_key)],
            first_value,
            key: Cow::default(),
            starts_with_slash,
            reports_outline: self.slot.0.is_some(),
            outline: Outline::Other,
        };

        // If the map turns out to look like a link or like bytes, report that in preference to the visitor's own error,
        // because "found a link" explains more than "missing field".
        let result = visitor.visit_map(&mut members);
        if members.outline == Outline::Reserved {
            return Err(reserved_map_error());
        }
        self.slot.report(members.outline);
        result
    }
}

/// Wraps the `MapAccess` `inner` after its first key, and perhaps its first value and second key, have been read. It
/// passes those to the visitor first, and then continues with `inner`.
struct EmbeddedMapAccess<'de, A> {
    inner: A,
    /// Up to two keys that were read ahead and not yet passed to the visitor. `Some(None)` is the end of the map.
    keys_ahead: [Option<Option<Cow<'de, str>>>; 2],
    /// The first member's value, if it was read ahead and not yet passed to the visitor.
    first_value: Option<Value>,
    /// The key whose value comes next.
    key: Cow<'de, str>,
    /// Whether the first key in the input is `"/"`.
    starts_with_slash: bool,
    /// Whether the enclosing map needs `self.outline` to find out if it looks like `{"/":{"bytes":"…"}}`.
    reports_outline: bool,
    /// A summary of the members that the visitor has read, which tells whether the map looks like a link or bytes.
    outline: Outline,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for EmbeddedMapAccess<'de, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        let key = match self.keys_ahead.iter_mut().find_map(Option::take) {
            Some(key) => key,
            None => self.inner.next_key_seed(KeyText)?,
        };
        let Some(key) = key else { return Ok(None) };
        self.key = key;
        read_key(&self.key, seed).map(Some).map_err(Error::custom)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        if let Some(value) = self.first_value.take() {
            self.outline = outline_of(&value).under(&self.key);
            return seed.deserialize(value).map_err(Error::custom);
        }

        // Track the kind of the value only under `"/"` or `"bytes"`. No other value can make this map, or the enclosing
        // one, look like a link (`{"/":"…"}`) or like bytes (`{"/":{"bytes":"…"}}`).
        let needs_outline =
            (self.starts_with_slash && self.key == SLASH) || (self.reports_outline && self.key == BYTES);
        let value_outline = Cell::default();
        let hooks = EmbeddedHooks { is_untyped: false, slot: OutlineSlot(needs_outline.then_some(&value_outline)) };
        let result = self.inner.next_value_seed(hooks.adapt(seed));
        self.outline = self.outline.min(value_outline.get().under(&self.key));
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

    richjson_core::deserializer_table! { |self, visitor|
        deserialize_any()
            => self.inner.deserialize_any(EmbeddedHooks { is_untyped: true, ..self.hooks }.adapt(visitor));

        // Inspect even an ignored value if the enclosing map has asked, through `slot`, what kind of value it is. A
        // string under the key `"/"`, for example, makes that map look like a link.
        deserialize_ignored_any() => match self.hooks.slot.0 {
            Some(_) => self.deserialize_any(visitor),
            None => self.inner.deserialize_ignored_any(visitor),
        };

        // Serde asks for an identifier to read a map key or an enum's tag. Map keys never reach this method, so this is
        // the tag of an internally tagged enum, like the `"A"` in `{"type":"A"}`.
        deserialize_identifier() => if foreign::is_buffer::<D>() {
            // Forward the request unchanged to serde's buffered copy of the input, where a variant's index is valid
            // too.
            self.inner.deserialize_identifier(self.hooks.adapt(visitor))
        } else {
            // Ask for a string, since that is how the variant's name was written. The RON format would expect an
            // unquoted identifier here, because it knows an enum's tag only if it sees serde's own seed read the key.
            self.deserialize_str(visitor)
        };

        // Use `deserialize_any` for a float that serde has buffered, as it does for `flatten`. With `serde_json`'s
        // `arbitrary_precision`, the buffer holds the float as a map, which `deserialize_f64` would reject.
        deserialize_f64() => if foreign::is_buffer::<D>() {
            self.inner.deserialize_any(self.hooks.adapt(visitor))
        } else {
            self.inner.deserialize_f64(visitor)
        };
        deserialize_f32() => if foreign::is_buffer::<D>() {
            self.deserialize_f64(visitor)
        } else {
            self.inner.deserialize_f32(visitor)
        };

        deserialize_bytes() deserialize_byte_buf()
            => Value::deserialize(self)?.deserialize_bytes(visitor).map_err(Error::custom);

        deserialize_newtype_struct(name: &'static str) => {
            if Marker::named(name) != Some(Marker::Link) {
                return self.inner.deserialize_newtype_struct(name, self.hooks.adapt(visitor));
            }

            // Reject `{"/":{"bytes":"…"}}` where a link is expected, although a `Value` would accept bytes that are a
            // valid CID. Native bytes of the format stay acceptable, as when TJSON is read through `erased_serde`.
            let value = Value::deserialize(self.inner)?;
            match decode_map(&value).transpose().map_err(Error::custom)? {
                Some(Value::Bytes(_)) => Err(Error::invalid_type(Unexpected::Other("bytes"), &"a link")),
                link => link.unwrap_or(value).deserialize_newtype_struct(name, visitor).map_err(Error::custom),
            }
        };
    }
}
