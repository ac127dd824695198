//! An enum's variant with data: a map of one member.

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, VariantAccess, Visitor};

use super::value::and_also;
use super::{Members, Rules};
use crate::error::{Error, Result};

pub(super) struct Variant<'m, 'a, 'de, R: Rules>(&'m mut Members<'a, 'de, R>);

impl<'a, 'de, R: Rules> Variant<'_, 'a, 'de, R> {
    pub(super) fn visit<V: Visitor<'de>>(mut members: Members<'a, 'de, R>, visitor: V) -> Result<V::Value> {
        if !members.advance()? {
            return Err(not_one(0));
        }
        let mut result = visitor.visit_enum(Variant(&mut members));
        and_also(&mut result, Self::expect_end(&mut members));
        result
    }

    fn expect_end(members: &mut Members<'a, 'de, R>) -> Result<()> {
        if members.advance()? { members.skip_rest().and_then(|()| Err(not_one(members.count))) } else { Ok(()) }
    }
}

#[cold]
fn not_one(len: usize) -> Error {
    Error::invalid_length(len, &"a map with one variant")
}

impl<'de, R: Rules> EnumAccess<'de> for Variant<'_, '_, 'de, R> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((self.0.read_name(seed)?, self))
    }
}

impl<'de, R: Rules> VariantAccess<'de> for Variant<'_, '_, 'de, R> {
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
