//! The links and bytes that maps spell, as a serializer is given them.

use alloc::string::String;

use richjson_core::__private::{ENCODED_BYTES, ENCODED_LINK, foreign};
use richjson_core::cid::serde::CID_SERDE_PRIVATE_IDENTIFIER as LINK;
use serde::ser::{Error, Serialize, Serializer};

use super::{BYTES, SLASH};
use crate::{Value, to_value};

/// What a map stands for whose only key is `"/"`. It serializes as what stands under that key.
pub(crate) enum Spelling {
    Link(String),
    Bytes(String),
}

impl Spelling {
    fn marker(&self) -> &'static str {
        if let Self::Link(_) = self { ENCODED_LINK } else { ENCODED_BYTES }
    }

    /// The link, or the bytes in the current revision.
    pub(crate) fn decode(&self) -> crate::Result<Value> {
        to_value(Newtype(self.marker(), self))
    }

    /// Writes the link or the bytes.
    pub(crate) fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.write_as(self.marker(), serializer)
    }

    /// The same, with the `marker` that tells our own formats how to decode the text.
    pub(crate) fn write_as<S: Serializer>(&self, marker: &'static str, serializer: S) -> Result<S::Ok, S::Error> {
        let spelt = Newtype(marker, Member(SLASH, self));
        // Serde's buffer claims to be human-readable whatever it is for, but has that format's error type.
        let is_buffer = foreign::is_buffer::<S>();
        if !serializer.is_human_readable() || (is_buffer && foreign::is_of_ipld::<S::Error>()) {
            self.decode().map_err(S::Error::custom)?.serialize(serializer)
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

/// A newtype struct with this name.
pub(crate) struct Newtype<T>(pub(crate) &'static str, pub(crate) T);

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
