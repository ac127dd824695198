//! The [`MapKeyDeserializer`], which parses the text of a map key as the Rust type that the visitor asks for. It also
//! reads an enum variant that is written as its name alone. It is used for keys in JSON text and for keys in a `Value`.
//!
//! A number or a timestamp is accepted only in the encoding that the serializer writes. Otherwise the different keys
//! `"1"` and `"01"` would become the same integer, and one entry would silently replace the other.

use alloc::{format, string::ToString, vec::Vec};

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, Expected, Unexpected, VariantAccess, Visitor};

use super::macros::deserialize_methods;
use super::mismatch::ASKED_FOR_BYTES;
use super::number::{visit_i128, visit_integer, visit_u128};
use crate::error::{Error, ErrorContext, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::valid_utf8_prefix;
use crate::marker::{Marker, visit_link};
use crate::read::token::StringRef;
use crate::text::{Number, WholeFloat, cid, parse_integer, scan_float, timestamp, with_float_text};

/// The deserializer for a map key. The first field is the key's text. The second is the state that is used to improve
/// errors while reading JSON text, and is `None` if the key comes from a `Value`.
pub(crate) struct MapKeyDeserializer<'de, 'a>(pub(crate) StringRef<'de, 'a>, pub(crate) Option<&'a mut ErrorContext>);

impl<'de> MapKeyDeserializer<'de, '_> {
    #[inline]
    fn reborrow(&mut self) -> MapKeyDeserializer<'de, '_> {
        MapKeyDeserializer(self.0, self.1.as_deref_mut())
    }

    fn error_context(&mut self) -> Option<&mut ErrorContext> {
        self.1.as_deref_mut()
    }

    fn parse_bool(&self, expected: &dyn Expected) -> Result<bool> {
        self.0.parse().map_err(|_| self.invalid_key(expected))
    }

    /// Parses the key as an integer. Only the serializer's encoding is accepted, so `+1`, `01` and `-0` are errors.
    fn parse_integer(&self, expected: &dyn Expected) -> Result<Number> {
        // Most integer keys are a positive `u64`. Checking the first digit rules out a `+` and leading zeros.
        if let [b'1'..=b'9', ..] = self.0.as_bytes()
            && let Ok(integer) = self.0.parse()
        {
            return Ok(Number::Unsigned(integer));
        }
        match parse_integer(&self.0) {
            // Reject `-0`, which is parsed as `Signed(0)`, and any key that is not a JSON integer. If Rust's more
            // lenient `str::parse` accepts the key, as it does `+7`, the error shows the correct form, `7`.
            Ok(Number::Signed(0)) | Err(_) => Err(match self.0.parse::<i64>() {
                Ok(integer) => self.wrongly_encoded_key(expected, &integer.to_string()),
                Err(_) => self.invalid_key(expected),
            }),
            Ok(integer) => Ok(integer),
        }
    }

    /// Parses the key as a float, and rounds it to the target type with `round`. The key must be exactly the text that
    /// the serializer writes for the rounded float, so that no two keys are read as the same float.
    fn parse_float(&self, expected: &dyn Expected, round: fn(f64) -> f64) -> Result<f64> {
        let key = self.0.as_bytes();
        let float = match scan_float(key) {
            Ok((float, len)) if len == key.len() && round(float).is_finite() => round(float),
            _ => return Err(self.invalid_key(expected)),
        };
        with_float_text(float, WholeFloat::WithPoint, |canonical| {
            if canonical == key {
                Ok(float)
            } else {
                Err(self.wrongly_encoded_key(expected, valid_utf8_prefix(canonical)))
            }
        })
    }

    fn visit_newtype<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value> {
        Error::reject_serde_json_raw_value(name)?;
        match Marker::named(name) {
            Some(Marker::Link) => {
                let mut cid_bytes = Vec::new();
                cid::read(&self.0, &mut cid_bytes)?;
                return visit_link(&cid_bytes, visitor);
            }
            // Accept only the serializer's encoding of a timestamp, so that no two keys are read as the same instant.
            Some(Marker::Timestamp) => {
                let canonical = timestamp::format(&timestamp::parse(&self.0)?)?;
                if canonical != *self.0 {
                    return Err(self.wrongly_encoded_key(&visitor, &canonical));
                }
            }
            _ => {}
        }
        visitor.visit_newtype_struct(self)
    }

    #[cold]
    fn invalid_key(&self, expected: &dyn Expected) -> Error {
        let found = Quoted(&self.0);
        Error::new(ErrorKind::InvalidKey, format_args!("expected a key that encodes {expected}, found {found}"))
    }

    fn invalid_key_with_hint(&self, expected: &dyn Expected, hint: &str) -> Error {
        let mut error = self.invalid_key(expected);
        error.add_hint(hint);
        error
    }

    /// Returns the error for a key that parses, but is not in the form that the serializer writes. For example, the key
    /// `+7` must be written `7`. `canonical` is the correct form.
    #[cold]
    fn wrongly_encoded_key(&self, expected: &dyn Expected, canonical: &str) -> Error {
        self.invalid_key_with_hint(expected, &format!("it is written `{canonical}`"))
    }
}

impl<'de> Deserializer<'de> for MapKeyDeserializer<'de, '_> {
    type Error = Error;

    deserialize_methods! { |key, visitor|
        deserialize_any() => key.0.visit(visitor);
        deserialize_bool() => key.parse_bool(&visitor).and_then(|boolean| visitor.visit_bool(boolean));
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
            => key.parse_integer(&visitor).and_then(|integer| visit_integer(integer, visitor));
        deserialize_i128() => key.parse_integer(&visitor).and_then(|integer| visit_i128(integer, visitor));
        deserialize_u128() => key.parse_integer(&visitor).and_then(|integer| visit_u128(integer, visitor));
        deserialize_f32() => key
            .parse_float(&visitor, |float| (float as f32).into())
            .and_then(|float| visitor.visit_f32(float as f32));
        deserialize_f64() => key.parse_float(&visitor, |float| float).and_then(|float| visitor.visit_f64(float));
        deserialize_bytes() deserialize_byte_buf() => Err(key.invalid_key_with_hint(&visitor, ASKED_FOR_BYTES));
        deserialize_option() => visitor.visit_some(key);
        deserialize_newtype_struct(name: &'static str) => key.visit_newtype(name, visitor);
        deserialize_enum(_name: &'static str, _variants: &'static [&'static str]) => visitor.visit_enum(key);
    }

    serde::forward_to_deserialize_any! {
        char str string unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de> EnumAccess<'de> for MapKeyDeserializer<'de, '_> {
    type Error = Error;
    type Variant = UnitVariantAccess;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, UnitVariantAccess)> {
        Ok((seed.deserialize(self)?, UnitVariantAccess))
    }
}

/// Serde's access to an enum variant that is written as its name alone, and so can only be a unit variant.
pub(crate) struct UnitVariantAccess;

fn missing_variant_data<T>() -> Result<T> {
    Err(Error::invalid_type(Unexpected::Other("only its name"), &"a variant with data"))
}

impl<'de> VariantAccess<'de> for UnitVariantAccess {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, _seed: S) -> Result<S::Value> {
        missing_variant_data()
    }

    fn tuple_variant<V: Visitor<'de>>(self, _len: usize, _visitor: V) -> Result<V::Value> {
        missing_variant_data()
    }

    fn struct_variant<V: Visitor<'de>>(self, _fields: &'static [&'static str], _visitor: V) -> Result<V::Value> {
        missing_variant_data()
    }
}
