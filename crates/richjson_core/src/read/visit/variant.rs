//! An enum's variant: its name, or a map of one member.

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, VariantAccess, Visitor};

use super::hooks::DeserializeHooks;
use super::key_types::MapKeyDeserializer;
use crate::error::{Error, Result};
use crate::read::walk::{Kind, MapCursor, ValueDeserializer, combine_results};

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    pub(super) fn visit_enum<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::String) => visitor
                .visit_enum(MapKeyDeserializer(self.context.lexer.string()?, Some(&mut self.context.error_context))),
            Some(Kind::Map) => self.visit_variant(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    fn visit_variant<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        let mut members = MapCursor::open(self)?;
        if !members.advance()? {
            return Err(not_one(0));
        }
        let mut result = visitor.visit_enum(Variant(&mut members));
        let rest = finish(&mut members, start, result.is_err());
        combine_results(&mut result, rest);
        result
    }
}

fn finish<R: DeserializeHooks>(members: &mut MapCursor<'_, '_, R>, start: usize, has_failed: bool) -> Result<()> {
    if has_failed && members.abandon(start) {
        return Ok(());
    }
    members.skip_rest().and_then(|left| if left == 0 { Ok(()) } else { Err(not_one(1 + left)) })
}

#[cold]
fn not_one(len: usize) -> Error {
    Error::invalid_length(len, &"a map with one variant")
}

struct Variant<'m, 'a, 'de, R: DeserializeHooks>(&'m mut MapCursor<'a, 'de, R>);

impl<'de, R: DeserializeHooks> EnumAccess<'de> for Variant<'_, '_, 'de, R> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((self.0.read_name(seed)?, self))
    }
}

impl<'de, R: DeserializeHooks> VariantAccess<'de> for Variant<'_, '_, 'de, R> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.0.read(|payload| R::unit_struct(payload, NoData))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.0.read(|payload| seed.deserialize(payload))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.0.read(|payload| payload.deserialize_tuple(len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.0.read(|payload| payload.deserialize_struct("", fields, visitor))
    }
}

/// Accepts what stands beside the name of a unit variant.
pub(crate) struct NoData;

impl Visitor<'_> for NoData {
    type Value = ();

    fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("a variant with no data")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }
}
