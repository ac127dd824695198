//! Reads a document and compares it with an expected [`Data`].
//!
//! The expected data also supplies the type: [`ReadBack`] calls the same `Deserializer` methods that a derived
//! `Deserialize` for that type would call. A difference is reported as a deserialization error.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};

use richjson_core::{Base16, Base32, ByteBuf, Cid, Timestamp};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess};
use serde::de::{VariantAccess, Visitor};

use super::{Base, Data, members_of_map, members_of_struct};

/// A deserialization seed and visitor that fails unless the document contains exactly this data.
#[derive(Clone, Copy)]
pub struct ReadBack<'a>(pub &'a Data);

fn require_equal<T: PartialEq + Debug, E: Error>(found: T, expected: T) -> Result<(), E> {
    if found == expected { Ok(()) } else { Err(E::custom(format_args!("read {found:?} in place of {expected:?}"))) }
}

fn read_equal<'de, T: Deserialize<'de> + PartialEq + Debug, D: Deserializer<'de>>(
    deserializer: D,
    expected: T,
) -> Result<(), D::Error> {
    require_equal(T::deserialize(deserializer)?, expected)
}

/// Returns whether `data` is written as `null`. Even `Some(())` is, and so it is read back as `None`.
fn is_null(data: &Data) -> bool {
    match data {
        Data::Some(inner) | Data::Newtype(inner) => is_null(inner),
        other => matches!(other, Data::Unit | Data::None | Data::UnitStruct),
    }
}

impl<'de> DeserializeSeed<'de> for ReadBack<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.0 {
            Data::Bool(boolean) => read_equal(deserializer, *boolean),
            Data::Signed(integer) => read_equal(deserializer, *integer),
            Data::Unsigned(integer) => read_equal(deserializer, *integer),
            // Compare floats as text, so that `-0.0` differs from `0.0` and NaN equals NaN.
            Data::F32(float) => require_equal(f32::deserialize(deserializer)?.to_string(), float.to_string()),
            Data::F64(float) => require_equal(f64::deserialize(deserializer)?.to_string(), float.to_string()),
            Data::Char(c) => read_equal(deserializer, *c),
            Data::String(text) | Data::Displayed(text) => read_equal(deserializer, text.clone()),
            Data::Bytes(Base::Sixteen, bytes) => read_equal(deserializer, Base16(bytes.clone())),
            Data::Bytes(Base::ThirtyTwo, bytes) => read_equal(deserializer, Base32(bytes.clone())),
            Data::Bytes(Base::SixtyFour, bytes) => read_equal(deserializer, ByteBuf::from(bytes.clone())),
            Data::Link(cid) => read_equal::<Cid, _>(deserializer, *cid),
            Data::Timestamp(time) => read_equal(deserializer, Timestamp::from(*time)),
            Data::Unit => deserializer.deserialize_unit(self),
            Data::None | Data::Some(_) => deserializer.deserialize_option(self),
            Data::UnitStruct => deserializer.deserialize_unit_struct("", self),
            Data::Newtype(_) => deserializer.deserialize_newtype_struct("", self),
            Data::Seq(_) | Data::Set(_) => deserializer.deserialize_seq(self),
            Data::Tuple(elements) => deserializer.deserialize_tuple(elements.len(), self),
            Data::Struct(_) => deserializer.deserialize_struct("", &[], self),
            Data::Map(_) | Data::Flattened(_) => deserializer.deserialize_map(self),
            Data::UnitVariant(_) | Data::NewtypeVariant(..) | Data::TupleVariant(..) | Data::StructVariant(..) => {
                deserializer.deserialize_enum("", &[], self)
            }
        }
    }
}

impl ReadBack<'_> {
    /// Returns the error for having read `what` instead of the expected data.
    fn mismatch<E: Error>(self, what: &str) -> E {
        E::custom(format_args!("read {what} in place of {:?}", self.0))
    }
}

impl<'de> Visitor<'de> for ReadBack<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        if is_null(self.0) { Ok(()) } else { Err(self.mismatch("null")) }
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.0 {
            Data::Some(inner) | Data::Newtype(inner) => ReadBack(inner).deserialize(deserializer),
            _ => Err(self.mismatch("a value")),
        }
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.visit_some(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        let (Data::Seq(elements) | Data::Set(elements) | Data::Tuple(elements) | Data::TupleVariant(_, elements)) =
            self.0
        else {
            return Err(self.mismatch("a list"));
        };
        for element in elements {
            seq.next_element_seed(ReadBack(element))?.ok_or_else(|| self.mismatch("too few elements"))?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut members = match self.0 {
            Data::Struct(fields) | Data::StructVariant(_, fields) => members_of_struct(fields),
            Data::Map(entries) | Data::Flattened(entries) => members_of_map(entries),
            _ => return Err(self.mismatch("a map")),
        };
        // TJSON omits a field that is `None`, so another member may have the same name. Sort the `None` fields first,
        // because the map below keeps the last value for each name.
        members.sort_by_key(|(_, value)| !matches!(value, Data::None));
        let mut unread = BTreeMap::from_iter(members);
        while let Some(key) = map.next_key::<String>()? {
            map.next_value_seed(ReadBack(unread.remove(&key).ok_or_else(|| self.mismatch("an unexpected member"))?))?;
        }
        if unread.values().all(|value| matches!(value, Data::None)) {
            Ok(())
        } else {
            Err(self.mismatch("too few members"))
        }
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<(), A::Error> {
        let (found, payload) = variant.variant::<String>()?;
        let (name, read) = match self.0 {
            Data::UnitVariant(name) => (name, payload.unit_variant()),
            Data::NewtypeVariant(name, value) => (name, payload.newtype_variant_seed(ReadBack(value))),
            Data::TupleVariant(name, elements) => (name, payload.tuple_variant(elements.len(), self)),
            Data::StructVariant(name, _) => (name, payload.struct_variant(&[], self)),
            _ => return Err(self.mismatch("a variant")),
        };
        read.and(require_equal(found.as_str(), name))
    }
}
