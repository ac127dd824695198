//! Markers: types that tell a format what serde's data model cannot express, such as "this is a link" or "this is a
//! set".
//!
//! A marker serializes as a newtype struct with a reserved name. Our serializers and deserializers look the name up
//! with [`Marker::named`]. A format that does not know the name sees only the value inside, so a type that uses markers
//! still works with other serde formats. This file has the names and the code that all markers share.

mod binary;
mod encoded;
mod link;
mod serde_json;
mod sets;
mod time;

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};

use crate::foreign::may_be_transcoder;

pub use binary::{Base16, Base32, base16, base32};
pub use encoded::{ENCODED_BASE64, ENCODED_BYTES, ENCODED_LINK, OuterError};
pub use link::Link;
pub(crate) use link::{LinkVisitor, visit_link};
pub use serde_json::JSON_NUMBER;
pub(crate) use serde_json::{is_json_number, write_json_number};
pub use sets::{Set, set};
pub use time::{Timestamp, timestamp};

pub(crate) const LINK: &str = cid::serde::CID_SERDE_PRIVATE_IDENTIFIER;
pub(crate) const TIMESTAMP: &str = "$richjson::Timestamp";
pub(crate) const SET: &str = "$richjson::Set";
const BASE16: &str = "$richjson::Base16";
const BASE32: &str = "$richjson::Base32";
/// The name that the `serde_transcode` crate substitutes for the real name of every newtype struct that it forwards.
const TRANSCODED: &str = "<unknown>";

/// What a newtype struct with a reserved name, such as `$richjson::Set`, says about the value inside it. This is how a
/// serializer learns of kinds that serde's data model lacks, such as links and sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// The value is not inside a newtype struct with a reserved name.
    None,
    /// The wrapped value is a link, serialized as the bytes of its CID.
    Link,
    /// The newtype struct came through the `serde_transcode` crate, which loses its name, so it may have been a link.
    /// The wrapped value is treated as a link if it is the bytes of a valid CID.
    Transcoded,
    /// The wrapped value is a timestamp, serialized as an RFC 3339 string.
    Timestamp,
    /// The wrapped value is a set, serialized as a sequence.
    Set,
    /// The wrapped value is bytes that TJSON should write in base16. Other formats write them like any other bytes.
    Base16,
    /// The wrapped value is bytes that TJSON should write in base32. Other formats write them like any other bytes.
    Base32,
    /// The wrapped value is a link, serialized as the map `{"/":"<CID>"}`. Our serializers parse the CID and write a
    /// real link instead of the map.
    EncodedLink,
    /// The wrapped value is bytes, serialized as the map `{"/":{"bytes":"<base64>"}}`. Our serializers decode the
    /// string and write real bytes. The string has the prefix `m` if the output is in the older revision of DAG-JSON.
    EncodedBytes,
    /// The wrapped value is bytes, serialized as the map `{"/":{"bytes":"<base64>"}}`, where the base64 never has a
    /// prefix. Our serializers decode the string and write real bytes.
    EncodedBase64,
}

impl Marker {
    /// Looks up the `name` of a newtype struct among the reserved names, such as `$richjson::Set`. Returns `None` for
    /// an ordinary newtype struct.
    #[inline(always)]
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            LINK => Self::Link,
            TIMESTAMP => Self::Timestamp,
            SET => Self::Set,
            BASE16 => Self::Base16,
            BASE32 => Self::Base32,
            ENCODED_LINK => Self::EncodedLink,
            ENCODED_BASE64 => Self::EncodedBase64,
            ENCODED_BYTES => Self::EncodedBytes,
            _ => return None,
        })
    }

    /// Looks up the `name` of a newtype struct that is being serialized and that contains a `T`. Returns `None` unless
    /// the name is a reserved one, such as `$richjson::Set`.
    ///
    /// Unlike [`Marker::named`], this also recognizes `<unknown>`, the name that the `serde_transcode` crate gives to
    /// every newtype struct. A user's own newtype could have that name too, so it counts only if `T` may be that
    /// crate's `Transcoder`.
    #[inline]
    pub fn of_newtype<T: ?Sized>(name: &str) -> Option<Self> {
        if name == TRANSCODED && may_be_transcoder::<T>() { Some(Self::Transcoded) } else { Self::named(name) }
    }

    /// Changes the kind of the error in `result` from `Custom` to `InvalidTimestamp` if `marker` says that the value is
    /// a timestamp. `Timestamp`'s serde impls work with any format, so they can only create errors with
    /// `Error::custom`.
    #[inline(always)]
    pub fn restore_error_kind<T>(marker: Option<Self>, mut result: crate::Result<T>) -> crate::Result<T> {
        if let (Some(Self::Timestamp), Err(error)) = (marker, &mut result) {
            error.refine_kind(crate::ErrorKind::Custom, crate::ErrorKind::InvalidTimestamp);
        }
        result
    }

    /// Decides whether `bytes` are a link, given that `self` describes the newtype struct around them. Returns the
    /// version of the CID for a link, and `None` for plain bytes.
    ///
    /// # Errors
    ///
    /// Returns `InvalidLink` if `self` is `Link` or `EncodedLink` and `bytes` are not a valid CID.
    #[inline]
    pub fn link_version(self, bytes: &[u8]) -> crate::Result<Option<cid::Version>> {
        match self {
            Self::Link | Self::EncodedLink => crate::text::cid::check(bytes).map(Some),
            Self::Transcoded => Ok(crate::text::cid::check(bytes).ok()),
            _ => Ok(None),
        }
    }
}

/// Deserializes a newtype struct called `name`, and returns the `T` inside it.
fn deserialize_newtype<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    name: &'static str,
    deserializer: D,
) -> Result<T, D::Error> {
    struct NewtypeVisitor<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for NewtypeVisitor<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a newtype struct")
        }

        fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
            T::deserialize(deserializer)
        }
    }

    deserializer.deserialize_newtype_struct(name, NewtypeVisitor(PhantomData))
}

/// Implements `Deref`, `DerefMut` and `From<T>` for a tuple struct `$wrapper<T>` whose only field is a `T`.
macro_rules! transparent_wrapper {
    ($wrapper:ident) => {
        impl<T> core::ops::Deref for $wrapper<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> core::ops::DerefMut for $wrapper<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }

        impl<T> From<T> for $wrapper<T> {
            fn from(inner: T) -> Self {
                Self(inner)
            }
        }
    };
}
use transparent_wrapper;
