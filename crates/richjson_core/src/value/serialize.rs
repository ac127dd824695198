//! `Serialize` for [`Value`], which writes it to any serde format.
//!
//! Serde has no links, timestamps or sets, so those are serialized exactly as `Link`, `Timestamp` and `Set` are: as
//! newtype structs with reserved names, which our formats recognize and other formats ignore.

use serde::{Serialize, Serializer};

use super::Value;
use crate::marker::set;
use crate::text::Number;

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            // Text formats get null as a unit, because TJSON would silently leave a `None` field out of a struct.
            Self::Null if serializer.is_human_readable() => serializer.serialize_unit(),
            // Binary formats get null as `None`, because `ipld_core::serde::to_ipld` rejects a unit.
            Self::Null => serializer.serialize_none(),
            Self::Bool(boolean) => serializer.serialize_bool(*boolean),
            Self::Integer(integer) => match integer.to_number() {
                Number::Signed(signed) => serializer.serialize_i64(signed),
                Number::Unsigned(unsigned) => serializer.serialize_u64(unsigned),
                // Past 64 bits, prefer `i128` to `u128`, because `ipld_core` supports only `i128`.
                Number::WideUnsigned(wide) if integer.as_i128().is_none() => serializer.serialize_u128(wide),
                _ => serializer.serialize_i128(integer.as_i128().expect("every other integer fits in an `i128`")),
            },
            Self::Float(float) => serializer.serialize_f64(*float),
            Self::String(text) => serializer.serialize_str(text),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Link(link) => link.serialize(serializer),
            Self::Timestamp(timestamp) => timestamp.serialize(serializer),
            Self::List(elements) => elements.serialize(serializer),
            Self::Set(members) => set::serialize(members, serializer),
            Self::Map(entries) => entries.serialize(serializer),
        }
    }
}
