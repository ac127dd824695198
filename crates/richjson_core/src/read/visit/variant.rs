//! Reads an externally tagged enum, for `deserialize_enum`.
//!
//! A variant is either its name alone, as in `"Empty"`, or a map with one entry, as in `{"Circle":1.5}`. This file
//! implements serde's `EnumAccess` for the map. A name alone is read by `MapKeyDeserializer`.

use core::fmt;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, VariantAccess, Visitor};

use super::hooks::DeserializeHooks;
use super::map_key::MapKeyDeserializer;
use crate::error::{Error, Result};
use crate::read::walk::{MapCursor, ValueDeserializer, ValueKind, combine_results};

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    pub(super) fn visit_enum<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::String) => {
                let name = self.context.lexer.string()?;
                visitor.visit_enum(MapKeyDeserializer(name, Some(&mut self.context.error_context)))
            }
            Some(ValueKind::Map) => self.visit_variant_map(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    fn visit_variant_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        let mut map = MapCursor::open(self)?;
        if !map.advance()? {
            return Err(not_one_entry(0));
        }

        let mut result = visitor.visit_enum(MapVariantAccess(&mut map));
        if result.is_err() && map.context.abandon_value(start) {
            map.close();
        } else {
            combine_results(&mut result, expect_no_more_entries(&mut map));
        }
        result
    }
}

fn expect_no_more_entries<R: DeserializeHooks>(map: &mut MapCursor<'_, '_, R>) -> Result<()> {
    match map.skip_rest()? {
        0 => Ok(()),
        extra => Err(not_one_entry(1 + extra)),
    }
}

#[cold]
fn not_one_entry(len: usize) -> Error {
    Error::invalid_length(len, &"a map with one variant")
}

/// Implements serde's `EnumAccess` for a variant that is written as a map with one entry, such as `{"Circle":1.5}`. The
/// `MapCursor` must already be at that entry.
struct MapVariantAccess<'m, 'a, 'de, R: DeserializeHooks>(&'m mut MapCursor<'a, 'de, R>);

impl<'de, R: DeserializeHooks> EnumAccess<'de> for MapVariantAccess<'_, '_, 'de, R> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((self.0.deserialize_key(seed)?, self))
    }
}

impl<'de, R: DeserializeHooks> VariantAccess<'de> for MapVariantAccess<'_, '_, 'de, R> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.0.read(|content| R::deserialize_unit_struct(content, UnitVariantVisitor))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.0.read(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.0.read(|content| content.deserialize_tuple(len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.0.read(|content| content.deserialize_struct("", fields, visitor))
    }
}

/// The visitor for the content of a unit variant that is written as a map, such as the `null` in `{"Empty":null}`.
pub(crate) struct UnitVariantVisitor;

impl Visitor<'_> for UnitVariantVisitor {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a variant with no data")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }
}
