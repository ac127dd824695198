//! A map's key, or a bare variant's name, as the Rust type that it spells.

use alloc::{format, string::ToString, vec::Vec};

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, Expected, Unexpected, VariantAccess, Visitor};

use super::ASKED_FOR_BYTES;
use super::number_types::{Integer, visit_i128, visit_u128};
use super::table::{Names, answers};
use crate::error::{Error, ErrorContext, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::valid_prefix;
use crate::marker::{Marker, visit_link};
use crate::read::token::Text;
use crate::text::{Number, WholeFloat, cid, parse_integer, scan_float, timestamp, with_float_text};

/// The text of a key, and what its document remembers of errors, if it stands in one.
pub(crate) struct MapKeyDeserializer<'de, 'a>(pub(crate) Text<'de, 'a>, pub(crate) Option<&'a mut ErrorContext>);

impl<'de> MapKeyDeserializer<'de, '_> {
    #[inline]
    fn reborrow(&mut self) -> MapKeyDeserializer<'de, '_> {
        MapKeyDeserializer(self.0, self.1.as_deref_mut())
    }

    fn error_context(&mut self) -> Option<&mut ErrorContext> {
        self.1.as_deref_mut()
    }

    fn boolean(&self, expected: &dyn Expected) -> Result<bool> {
        self.0.parse().map_err(|_| self.does_not_spell(expected))
    }

    /// Only the writer's spelling is read, or two keys could stand for one integer.
    fn integer(&self, expected: &dyn Expected) -> Result<Number> {
        match parse_integer(&self.0) {
            Ok(Number::Signed(0)) | Err(_) => Err(match self.0.parse::<i64>() {
                Ok(integer) => self.is_misspelt(expected, &integer.to_string()),
                Err(_) => self.does_not_spell(expected),
            }),
            Ok(integer) => Ok(integer),
        }
    }

    fn narrow_integer(&self, expected: &dyn Expected) -> Result<Integer> {
        // The general scan takes a tenth longer on "integer keys".
        let add_digit = |sum: u64, digit: &u8| Some(sum * 10 + u64::from(char::from(*digit).to_digit(10)?));
        if let digits @ [b'1'..=b'9', ..] = self.0.as_bytes()
            && digits.len() < 20
            && let Some(integer) = digits.iter().try_fold(0, add_digit)
        {
            return Ok(Integer::Unsigned(integer));
        }
        Integer::of(self.integer(expected)?, expected)
    }

    /// As with integers, and only a float that is its own `nearest` in the type.
    fn float(&self, expected: &dyn Expected, nearest: fn(f64) -> f64) -> Result<f64> {
        let key = self.0.as_bytes();
        match scan_float(key).map(|(float, len)| (nearest(float), len)) {
            Ok((float, len)) if len == key.len() && float.is_finite() => {
                with_float_text(float, WholeFloat::WithPoint, |written| {
                    if written == key { Ok(float) } else { Err(self.is_misspelt(expected, valid_prefix(written))) }
                })
            }
            _ => Err(self.does_not_spell(expected)),
        }
    }

    fn visit_newtype<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value> {
        Error::refuse_raw_json(name)?;
        if Marker::named(name) == Some(Marker::Link) {
            let mut bytes = Vec::new();
            cid::read(&self.0, &mut bytes)?;
            return visit_link(&bytes, visitor);
        }
        // As with integers, or two keys could stand for one instant.
        if Marker::named(name) == Some(Marker::Timestamp) {
            let written = timestamp::Text::new(&timestamp::parse(&self.0)?)?;
            if written.as_str() != &*self.0 {
                return Err(self.is_misspelt(&visitor, written.as_str()));
            }
        }
        visitor.visit_newtype_struct(self)
    }

    #[cold]
    fn not_bytes(&self, expected: &dyn Expected) -> Error {
        let mut error = self.does_not_spell(expected);
        error.advise(ASKED_FOR_BYTES);
        error
    }

    #[cold]
    fn is_misspelt(&self, expected: &dyn Expected, wanted: &str) -> Error {
        let mut error = self.does_not_spell(expected);
        error.advise(&format!("it is written `{wanted}`"));
        error
    }

    #[cold]
    fn does_not_spell(&self, expected: &dyn Expected) -> Error {
        Error::new(
            ErrorKind::InvalidKey,
            format_args!("expected a key that spells {expected}, found {}", Quoted(&self.0)),
        )
    }
}

impl<'de> Deserializer<'de> for MapKeyDeserializer<'de, '_> {
    type Error = Error;

    answers! { |key, visitor|
        deserialize_any() => key.0.visit(visitor);
        deserialize_bool() => key.boolean(&visitor).and_then(|boolean| visitor.visit_bool(boolean));
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
            => key.narrow_integer(&visitor).and_then(|integer| integer.visit(visitor));
        deserialize_i128() => key.integer(&visitor).and_then(|integer| visit_i128(integer, visitor));
        deserialize_u128() => key.integer(&visitor).and_then(|integer| visit_u128(integer, visitor));
        deserialize_f32()
            => key.float(&visitor, |float| (float as f32).into()).and_then(|float| visitor.visit_f32(float as f32));
        deserialize_f64() => key.float(&visitor, |float| float).and_then(|float| visitor.visit_f64(float));
        deserialize_bytes() deserialize_byte_buf() => Err(key.not_bytes(&visitor));
        deserialize_option() => visitor.visit_some(key);
        deserialize_newtype_struct(name: &'static str) => key.visit_newtype(name, visitor);
        deserialize_enum(_name: &'static str, _variants: Names) => visitor.visit_enum(key);
    }

    serde::forward_to_deserialize_any! {
        char str string unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de> EnumAccess<'de> for MapKeyDeserializer<'de, '_> {
    type Error = Error;
    type Variant = BareName;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, BareName)> {
        Ok((seed.deserialize(self)?, BareName))
    }
}

/// A variant given by its name alone.
pub(crate) struct BareName;

impl BareName {
    fn lacks_data<T>() -> Result<T> {
        Err(Error::invalid_type(Unexpected::Other("only its name"), &"a variant with data"))
    }
}

impl<'de> VariantAccess<'de> for BareName {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, _seed: S) -> Result<S::Value> {
        Self::lacks_data()
    }

    fn tuple_variant<V: Visitor<'de>>(self, _len: usize, _visitor: V) -> Result<V::Value> {
        Self::lacks_data()
    }

    fn struct_variant<V: Visitor<'de>>(self, _fields: &'static [&'static str], _visitor: V) -> Result<V::Value> {
        Self::lacks_data()
    }
}
