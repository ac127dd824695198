//! Passes timestamps, sets and unsigned integers to a `Value`, although serde's data model cannot tell them from
//! strings, sequences and other integers.
//!
//! `Value` must call `deserialize_any`. It cannot ask for a specially named newtype, because serde's buffer and
//! `serde_ipld_dagcbor` would then strip the newtype that marks a link. But every other caller of `deserialize_any`
//! must receive plain strings, sequences and integers, since serde buffers `flatten` and untagged enums with the same
//! call.
//!
//! So a deserializer recognizes the visitor of `Value` by its `expecting` text, with [`is_value_visitor`]. Only to that
//! visitor does it pass an [`ExtendedValue`], as an enum whose variant says what the data means.

use core::{array, fmt};

use chrono::{DateTime, Utc};
use serde::de::value::{SeqDeserializer, U8Deserializer, U128Deserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, Expected, VariantAccess, Visitor};

use crate::error::{Error, Result, is_described_as};

/// The `expecting` text of the visitor of `Value`, by which our deserializers recognize that visitor.
pub(crate) const EXPECTING: &str = "any DAG-JSON, MemoDB JSON or TJSON value";

// The variant indexes of the enum that an `ExtendedValue` shows to the visitor of `Value`.
const TIMESTAMP: u8 = 0;
const SET: u8 = 1;
const UNSIGNED: u8 = 2;

/// Returns whether `visitor` is the visitor of `Value`, which is the only one that understands an [`ExtendedValue`].
#[inline]
pub fn is_value_visitor(visitor: &dyn Expected) -> bool {
    is_described_as(visitor, EXPECTING)
}

/// A value that serde's data model lacks, to be passed to `Visitor::visit_enum`. The variant index says what the value
/// is, and the deserializer `D` yields its data.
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
    /// Creates an integer that is marked as unsigned, as TJSON marks it with the tag `u`.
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

/// Decodes the [`ExtendedValue`] that the visitor of `Value` has received in `visit_enum`, and passes its data to one
/// of the three functions `timestamp`, `set` and `unsigned`. Fails if the enum is a real one from another serde format.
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
