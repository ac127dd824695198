//! Passes timestamps, sets and unsigned integers to our dynamic `Value` type. In serde's data model they would look
//! like ordinary strings, sequences and integers.
//!
//! `Value` calls `deserialize_any`. But serde makes the same call to buffer `flatten` fields and untagged enums, and
//! those need the ordinary forms. So our deserializers check who is calling: [`is_value_visitor`] recognizes `Value`'s
//! visitor by its `expecting` text. Only that visitor receives an [`ExtendedValue`], which is an enum whose variant
//! says "timestamp", "set" or "unsigned".
//!
//! `Value` cannot identify itself by asking for a newtype with a special name. A link is also passed as a newtype, and
//! serde's buffer and `serde_ipld_dagcbor` would answer such a request by unwrapping the link to its bare bytes.

use core::{array, fmt};

use chrono::{DateTime, Utc};
use serde::de::value::{SeqDeserializer, U8Deserializer, U128Deserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, Expected, VariantAccess, Visitor};

use crate::error::{Error, Result, is_described_as};

/// The text that the `expecting` method of `Value`'s visitor writes. Our deserializers compare a visitor's text with
/// this one to find out whether they are deserializing a `Value`.
pub(crate) const EXPECTING: &str = "any DAG-JSON, MemoDB JSON or TJSON value";

// Timestamps, sets and unsigned integers reach `Value`'s visitor as variants of an enum. These are the variant indexes.
const TIMESTAMP: u8 = 0;
const SET: u8 = 1;
const UNSIGNED: u8 = 2;

/// Returns whether `visitor` is the visitor of `Value`, which is the only one that understands an [`ExtendedValue`].
#[inline]
pub fn is_value_visitor(visitor: &dyn Expected) -> bool {
    is_described_as(visitor, EXPECTING)
}

/// A value that serde's data model has no type for, such as a timestamp or a set. It is passed to `Visitor::visit_enum`
/// as an enum variant: `variant` says which kind of value it is, and `data` is a deserializer for its content.
pub struct ExtendedValue<D> {
    variant: u8,
    data: D,
}

impl ExtendedValue<SeqDeserializer<array::IntoIter<i64, 2>, Error>> {
    /// Creates a timestamp, whose data is the pair of its seconds since 1970 and its nanoseconds.
    pub fn timestamp(time: DateTime<Utc>) -> Self {
        let parts = [time.timestamp(), time.timestamp_subsec_nanos().into()];
        Self::new(TIMESTAMP, SeqDeserializer::new(parts.into_iter()))
    }
}

impl ExtendedValue<U128Deserializer<Error>> {
    /// Creates an integer that the document explicitly declares as unsigned, as the suffix `:u` does in TJSON's
    /// `{"size:u":"1"}`.
    pub fn unsigned(integer: u128) -> Self {
        Self::new(UNSIGNED, U128Deserializer::new(integer))
    }
}

impl<D> ExtendedValue<D> {
    pub(crate) fn new(variant: u8, data: D) -> Self {
        Self { variant, data }
    }

    /// Creates a set. The deserializer `members` must yield the set's members as a sequence.
    pub fn set(members: D) -> Self {
        Self::new(SET, members)
    }
}

/// Decodes the enum that `Value`'s visitor receives in `visit_enum`, which should be an [`ExtendedValue`]. Calls
/// `timestamp`, `set` or `unsigned` with the data, depending on the variant. Fails for an ordinary enum from another
/// serde format.
pub(crate) fn decode<'de, A: EnumAccess<'de>, S: Deserialize<'de>, T>(
    access: A,
    (timestamp, set, unsigned): (impl FnOnce(DateTime<Utc>) -> T, impl FnOnce(S) -> T, impl FnOnce(u128) -> T),
) -> Result<T, A::Error> {
    let unexpected_enum = || de::Error::invalid_type(de::Unexpected::Enum, &EXPECTING);
    let (variant, data) = access.variant_seed(VariantIndexSeed).map_err(|_| unexpected_enum())?;
    match variant {
        TIMESTAMP => {
            let (seconds, nanos) = data.newtype_variant()?;
            DateTime::from_timestamp(seconds, nanos).map(timestamp).ok_or_else(unexpected_enum)
        }
        SET => data.newtype_variant().map(set),
        UNSIGNED => data.newtype_variant().map(unsigned),
        _ => Err(unexpected_enum()),
    }
}

/// Deserializes the variant index of an [`ExtendedValue`]. It accepts only `visit_u8`. Other formats identify a variant
/// by a string or a wider integer, so their enums are not mistaken for an `ExtendedValue`.
struct VariantIndexSeed;

impl<'de> DeserializeSeed<'de> for VariantIndexSeed {
    type Value = u8;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<u8, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for VariantIndexSeed {
    type Value = u8;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTING)
    }

    fn visit_u8<E>(self, index: u8) -> Result<u8, E> {
        Ok(index)
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> EnumAccess<'de> for ExtendedValue<D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(U8Deserializer::<Error>::new(self.variant))?, self))
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> VariantAccess<'de> for ExtendedValue<D> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Deserialize::deserialize(self.data)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.data)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _len: usize, visitor: V) -> Result<V::Value> {
        self.data.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.data.deserialize_map(visitor)
    }
}
