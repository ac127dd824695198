//! The implementation of `serde::Deserializer` that DAG-JSON, MemoDB JSON and TJSON share.
//!
//! The `deserialize_methods!` call in this file has one row for each group of the trait's methods, which names the
//! function that implements them. A function that starts with `R::` belongs to [`DeserializeHooks`], so a format can
//! override it.

use serde::de::{Deserialize, Deserializer, Visitor};

use super::hooks::DeserializeHooks;
use super::macros::deserialize_methods;
use super::number::{visit_i128, visit_u128};
use crate::error::{Error, ErrorContext, Result};
use crate::marker::Marker;
use crate::read::walk::{ValueDeserializer, ValueKind};

impl<'de, R: DeserializeHooks> Deserializer<'de> for ValueDeserializer<'_, 'de, R> {
    type Error = Error;

    deserialize_methods! { |value, visitor|
        deserialize_any() => value.visit_any(visitor);
        deserialize_ignored_any() => value.skip().and_then(|()| visitor.visit_unit());

        deserialize_bool() => value.visit_bool(visitor);
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() => value.visit_integer(visitor);
        deserialize_i128() => value.read_number_for_integer(&visitor).and_then(|number| visit_i128(number, visitor));
        deserialize_u128() => value.read_number_for_integer(&visitor).and_then(|number| visit_u128(number, visitor));
        deserialize_f32() => value.read_f32(&visitor).and_then(|float| visitor.visit_f32(float));
        deserialize_f64() => value.read_f64(&visitor).and_then(|float| visitor.visit_f64(float));
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier() => value.visit_str(visitor);
        deserialize_bytes() => value.visit_bytes(visitor);
        deserialize_byte_buf() => value.visit_byte_buf(visitor);

        deserialize_option() => value.visit_option(visitor);
        deserialize_unit() => value.visit_unit(visitor);
        deserialize_unit_struct(_name: &'static str) => R::deserialize_unit_struct(value, visitor);
        deserialize_newtype_struct(name: &'static str) => R::deserialize_newtype(value, name, visitor);

        deserialize_seq() => value.visit_list(visitor);
        deserialize_tuple(_len: usize) deserialize_tuple_struct(_name: &'static str, _len: usize)
            => R::deserialize_tuple(value, visitor);
        deserialize_map() => value.visit_map(visitor);
        deserialize_struct(_name: &'static str, fields: &'static [&'static str]) => value.visit_struct(fields, visitor);
        deserialize_enum(_name: &'static str, _variants: &'static [&'static str]) => value.visit_enum(visitor);
    }
}

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    /// Deserializes a top-level value, or an element of a streamed list, as a `T`. The value's text is validated even
    /// if `T` ignores it.
    #[inline]
    pub(crate) fn parse<T: Deserialize<'de>>(self) -> Result<T> {
        self.read_and_validate(|value| R::around_top_level(|| T::deserialize(value)))
    }

    #[inline]
    fn reborrow(&mut self) -> ValueDeserializer<'_, 'de, R> {
        self.context.value(self.rules)
    }

    fn error_context(&mut self) -> Option<&mut ErrorContext> {
        Some(&mut self.context.error_context)
    }

    fn visit_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        // Keep each arm to a single call, so that this function's stack frame stays small in a debug build. The
        // function recurses once for every level of nesting in the document.
        match self.valid_kind()? {
            ValueKind::List => self.visit_any_list(visitor),
            ValueKind::Map => self.visit_entries(None, visitor),
            kind => R::deserialize_any(self, kind, visitor),
        }
    }

    #[inline]
    fn visit_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.rules.null(&mut self.context.lexer)? { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    /// Implements `deserialize_newtype_struct`. An ordinary newtype is read as the value inside it. Links, timestamps,
    /// sets and encoded bytes identify themselves by reserved newtype names, which `Marker::named` recognizes.
    #[inline]
    pub fn visit_newtype<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value> {
        Error::reject_serde_json_raw_value(name)?;
        match Marker::named(name) {
            Some(Marker::Link) if self.kind() == Some(ValueKind::Link) => self.visit_link(visitor),
            Some(Marker::Link) => Err(self.mismatch(&"a link")),
            marker => Marker::restore_error_kind(marker, visitor.visit_newtype_struct(self)),
        }
    }
}
