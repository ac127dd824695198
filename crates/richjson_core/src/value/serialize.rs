//! A value to any serializer.

use serde::{Serialize, Serializer};

use super::Value;
use crate::marker::set;

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            // Not `None`, which TJSON would leave out of a struct without a word.
            Self::Null if serializer.is_human_readable() => serializer.serialize_unit(),
            // `ipld_core`'s `to_ipld` refuses a unit.
            Self::Null => serializer.serialize_none(),
            Self::Bool(boolean) => serializer.serialize_bool(*boolean),
            Self::Integer(integer) => integer.write(serializer),
            Self::Float(float) => serializer.serialize_f64(*float),
            Self::String(text) => serializer.serialize_str(text),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Link(link) => link.serialize(serializer),
            Self::Timestamp(timestamp) => timestamp.serialize(serializer),
            Self::List(elements) => elements.serialize(serializer),
            Self::Set(members) => set::serialize(members, serializer),
            Self::Map(members) => members.serialize(serializer),
        }
    }
}
