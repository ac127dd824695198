//! How timestamps, sets and unsigned integers reach a `Value`, though serde's data model has no place for them.
//!
//! `Value` has to call `deserialize_any`: asked for a newtype instead, serde's buffer and `serde_ipld_dagcbor` strip
//! the newtype off a link. Any other visitor there must get plain strings, sequences and integers, since serde
//! buffers `flatten` and untagged enums through the same call. So a deserializer recognises `Value`'s visitor by
//! its `expecting` text, and offers that one alone a [`Rich`] enum.

use core::fmt;

use chrono::{DateTime, Utc};
use serde::de::value::{SeqDeserializer, U8Deserializer, U128Deserializer};
use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, Expected, VariantAccess, Visitor};

use crate::error::{Error, Result, is_described_as};

/// What the visitor of `Value` says that it expects.
pub(crate) const EXPECTING: &str = "any DAG-JSON, MemoDB JSON or TJSON value";

const TIMESTAMP: u8 = 0;
const SET: u8 = 1;
const UNSIGNED: u8 = 2;

/// Whether `visitor` is that of `Value`.
#[inline]
pub fn is_wanted_by(visitor: &dyn Expected) -> bool {
    is_described_as(visitor, EXPECTING)
}

/// An enum whose one variant says which kind its data is.
pub struct Rich<D> {
    kind: u8,
    data: D,
}

impl Rich<SeqDeserializer<core::array::IntoIter<i64, 2>, Error>> {
    /// An instant.
    pub fn timestamp(time: DateTime<Utc>) -> Self {
        let parts = [time.timestamp(), time.timestamp_subsec_nanos().into()];
        Self { kind: TIMESTAMP, data: SeqDeserializer::new(parts.into_iter()) }
    }
}

impl Rich<U128Deserializer<Error>> {
    /// An integer of an unsigned type.
    pub fn unsigned(integer: u128) -> Self {
        Self { kind: UNSIGNED, data: U128Deserializer::new(integer) }
    }
}

impl<D> Rich<D> {
    pub(crate) fn new(kind: u8, data: D) -> Self {
        Self { kind, data }
    }

    /// A set, given as a list.
    pub fn set(members: D) -> Self {
        Self { kind: SET, data: members }
    }
}

/// The receiving end of [`Rich`], which makes a `T` with one of the three functions.
pub(crate) fn receive<'de, A: EnumAccess<'de>, S: de::Deserialize<'de>, T>(
    rich: A,
    (timestamp, set, unsigned): (impl FnOnce(DateTime<Utc>) -> T, impl FnOnce(S) -> T, impl FnOnce(u128) -> T),
) -> Result<T, A::Error> {
    let foreign = || de::Error::invalid_type(de::Unexpected::Enum, &EXPECTING);
    match rich.variant().map_err(|_| foreign())? {
        (Kind(TIMESTAMP), data) => {
            let (seconds, nanos) = data.newtype_variant()?;
            DateTime::from_timestamp(seconds, nanos).map(timestamp).ok_or_else(foreign)
        }
        (Kind(SET), data) => data.newtype_variant().map(set),
        (Kind(UNSIGNED), data) => data.newtype_variant().map(unsigned),
        _ => Err(foreign()),
    }
}

/// Taken from `visit_u8` alone, which no format uses for the variants of its own enums.
struct Kind(u8);

impl<'de> de::Deserialize<'de> for Kind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(0))
    }
}

impl Visitor<'_> for Kind {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTING)
    }

    fn visit_u8<E>(self, kind: u8) -> Result<Self, E> {
        Ok(Self(kind))
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> EnumAccess<'de> for Rich<D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(U8Deserializer::<Error>::new(self.kind))?, self))
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> VariantAccess<'de> for Rich<D> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        de::Deserialize::deserialize(self.data)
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
