//! The links and bytes that maps spell, as a serializer is given them.

use alloc::vec::Vec;

use richjson_core::__private::{SPELT_BYTES, SPELT_LINK};
use serde::ser::{Error, Serialize, Serializer};

use super::{BYTES, SLASH};
use crate::{Set, Value, to_value};

/// What a map stands for whose only key is `"/"`.
pub(super) enum Spelling<'a> {
    Link(&'a str),
    Bytes(&'a str),
}

impl<'a> Spelling<'a> {
    /// `None` if the map is only a map.
    pub(super) fn of(under_slash: &'a Value) -> Option<Self> {
        match under_slash {
            Value::String(text) => Some(Self::Link(text)),
            Value::Map(members) if members.len() == 1 => match members.get(BYTES)? {
                Value::String(text) => Some(Self::Bytes(text)),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Serialize for Spelling<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            // A binary format, such as DAG-CBOR, has links and bytes of its own.
            _ if !serializer.is_human_readable() => to_value(self).map_err(S::Error::custom)?.serialize(serializer),
            Self::Link(text) => serializer.serialize_newtype_variant(SPELT_LINK, 0, SLASH, &format_args!("{text}")),
            Self::Bytes(text) => serializer.serialize_newtype_variant(SPELT_BYTES, 0, SLASH, &UnderBytes(text)),
        }
    }
}

struct UnderBytes<'a>(&'a str);

impl Serialize for UnderBytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_variant(SPELT_BYTES, 0, BYTES, &format_args!("{}", self.0))
    }
}

/// A value that was held back under a `"/"`, and now goes out with the links and bytes that it spells.
///
/// `JsonForm` would do the same, but would copy what is under each further `"/"` again.
pub(super) struct HeldBack<'a>(pub(super) &'a Value);

impl Serialize for HeldBack<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::List(elements) => serializer.collect_seq(elements.iter().map(HeldBack)),
            Value::Set(members) => members.iter().map(HeldBack).collect::<Set<Vec<_>>>().serialize(serializer),
            Value::Map(members) => match members.get(SLASH).and_then(Spelling::of) {
                Some(spelling) if members.len() == 1 => spelling.serialize(serializer),
                _ => serializer.collect_map(members.iter().map(|(key, member)| (key, HeldBack(member)))),
            },
            scalar => scalar.serialize(serializer),
        }
    }
}
