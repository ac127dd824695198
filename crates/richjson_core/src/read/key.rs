//! A map's key, or a bare variant's name, as the Rust type that it spells.

use alloc::vec::Vec;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, Expected, Unexpected, VariantAccess, Visitor};

use super::number::Integer;
use super::{Text, visit_i128, visit_u128};
use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::marker::{Marker, visit_link};
use crate::text::{Number, WholeFloat, cid, parse_integer, scan_float, timestamp, with_float_text};

pub(crate) struct KeyReader<'de, 'a>(pub(crate) Text<'de, 'a>);

impl KeyReader<'_, '_> {
    /// Only the writer's spelling is read, or two keys could stand for one integer.
    fn integer(&self, expected: &dyn Expected) -> Result<Number> {
        match parse_integer(&self.0) {
            Ok(Number::Signed(0)) | Err(_) => Err(self.does_not_spell(expected)),
            Ok(integer) => Ok(integer),
        }
    }

    fn narrow_integer(&self, expected: &dyn Expected) -> Result<Integer> {
        Integer::of(self.integer(expected)?, expected)
    }

    /// As with integers, and only a float that the type `holds` exactly.
    fn float(&self, expected: &dyn Expected, holds: fn(f64) -> bool) -> Result<f64> {
        let key = self.0.as_bytes();
        let is_written_so = |float| with_float_text(float, WholeFloat::WithPoint, |written| written == key);
        match scan_float(key) {
            Ok((float, _)) if float.is_finite() && holds(float) && is_written_so(float) => Ok(float),
            _ => Err(self.does_not_spell(expected)),
        }
    }

    fn link<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value> {
        let mut bytes = Vec::new();
        cid::read(&self.0, &mut bytes)?;
        visit_link(&bytes, visitor)
    }

    #[cold]
    fn does_not_spell(&self, expected: &dyn Expected) -> Error {
        Error::new(
            ErrorKind::InvalidKey,
            format_args!("expected a key that spells {expected}, found {}", Quoted(&self.0)),
        )
    }
}

/// The place in a tuple that a member called `name` stands for.
pub fn tuple_index(name: &str) -> Option<usize> {
    match parse_integer(name) {
        Ok(Number::Unsigned(index)) => index.try_into().ok(),
        _ => None,
    }
}

macro_rules! integers {
    ($($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.narrow_integer(&visitor)?.visit(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for KeyReader<'de, '_> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.0.visit(visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match &*self.0 {
            "true" => visitor.visit_bool(true),
            "false" => visitor.visit_bool(false),
            _ => Err(self.does_not_spell(&visitor)),
        }
    }

    integers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    integers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_i128(self.integer(&visitor)?, visitor)
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_u128(self.integer(&visitor)?, visitor)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let float = self.float(&visitor, |float| f64::from(float as f32) == float)?;
        visitor.visit_f32(float as f32)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let float = self.float(&visitor, |_| true)?;
        visitor.visit_f64(float)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Err(self.does_not_spell(&visitor))
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Err(self.does_not_spell(&visitor))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        Error::refuse_raw_json(name)?;
        if Marker::named(name) == Some(Marker::Link) {
            return self.link(visitor);
        }
        // As with integers, or two keys could stand for one instant.
        if Marker::named(name) == Some(Marker::Timestamp) {
            let written = timestamp::Text::new(&timestamp::parse(&self.0)?)?;
            if written.as_str() != &*self.0 {
                return Err(self.does_not_spell(&alloc::format!("this timestamp as `{}`", written.as_str()).as_str()));
            }
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(self)
    }

    serde::forward_to_deserialize_any! {
        char str string unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de> EnumAccess<'de> for KeyReader<'de, '_> {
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
