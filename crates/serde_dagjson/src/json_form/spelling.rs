//! The links and bytes that maps spell, as a serializer is given them.

use alloc::string::String;

use richjson_core::__private::{SPELT_BYTES, SPELT_LINK, foreign};
use richjson_core::cid::serde::CID_SERDE_PRIVATE_IDENTIFIER as LINK;
use serde::ser::{Error, Serialize, Serializer};

use super::{BYTES, SLASH};
use crate::to_value;

/// What a map stands for whose only key is `"/"`. It serializes as what stands under that key.
pub(super) enum Spelling {
    Link(String),
    Bytes(String),
}

impl Spelling {
    /// Writes the link or the bytes.
    pub(super) fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let spelt = Newtype(if let Self::Link(_) = self { SPELT_LINK } else { SPELT_BYTES }, Member(SLASH, self));
        // Serde's buffer claims to be human-readable whatever it is for, but has that format's error type.
        let is_buffer = foreign::is_buffer::<S>();
        if !serializer.is_human_readable() || (is_buffer && foreign::is_of_ipld::<S::Error>()) {
            to_value(spelt).map_err(S::Error::custom)?.serialize(serializer)
        } else if foreign::is_erased::<S::Error>() {
            // That buffer may be hidden here. Marked as a link, the map is refused by a format that has its own.
            Newtype(LINK, spelt).serialize(serializer)
        } else {
            spelt.serialize(serializer)
        }
    }
}

impl Serialize for Spelling {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Link(text) => serializer.serialize_str(text),
            Self::Bytes(text) => Member(BYTES, text).serialize(serializer),
        }
    }
}

struct Newtype<T>(&'static str, T);

impl<T: Serialize> Serialize for Newtype<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.0, &self.1)
    }
}

/// A map of one member, in the one form that a serializer can look through: a variant.
struct Member<T>(&'static str, T);

impl<T: Serialize> Serialize for Member<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_variant("JsonForm", 0, self.0, &self.1)
    }
}
