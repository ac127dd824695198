//! Markers: types that tell a format what serde's data model cannot express, such as "this is a link" or "this is a
//! set".
//!
//! A marker serializes as a newtype struct with a reserved name. Our serializers and deserializers look the name up
//! with [`Marker::named`]. A format that does not know the name sees only the value inside, so a type that uses markers
//! still works with other serde formats. This file has the names and the code that all markers share.

mod binary;
mod encoded;
mod link;
pub mod peek;
mod serde_json;
mod sets;
mod time;

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};

use crate::foreign::may_be_transcoder;

pub use binary::{Base16, Base32, base16, base32};
pub use encoded::{ENCODED_BASE64, ENCODED_BYTES, ENCODED_LINK};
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
/// The name that `serde_transcode` uses for every newtype struct that it passes on, including that of a link.
const TRANSCODED: &str = "<unknown>";

/// What the newtype struct around a value says about that value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// The value has no marker.
    None,
    /// The value is the bytes of a CID.
    Link,
    /// The value is inside a newtype whose name `serde_transcode` dropped. If the value is the bytes of a valid CID, it
    /// is taken to be a link.
    Transcoded,
    /// The value is the RFC 3339 string of a timestamp.
    Timestamp,
    /// The value is a sequence that stands for a set.
    Set,
    /// The value is bytes, to be written in base16 if the format has a choice.
    Base16,
    /// The value is bytes, to be written in base32 if the format has a choice.
    Base32,
    /// The value is the map `{"/":"…"}`, to be written as a link.
    EncodedLink,
    /// The value is the map `{"/":{"bytes":"…"}}` in the serializer's DAG-JSON revision, to be written as bytes.
    EncodedBytes,
    /// The value is the map `{"/":{"bytes":"…"}}` in plain base64, to be written as bytes.
    EncodedBase64,
}

impl Marker {
    /// Returns the marker that a newtype struct called `name` stands for, or `None` for an ordinary newtype.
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

    /// Returns the marker of a newtype struct called `name` that is being serialized around a `T`.
    ///
    /// Unlike [`Marker::named`], this also recognizes the newtypes of `serde_transcode`. A user's own newtype could be
    /// called `<unknown>` too, so that name counts only if `T` is a transcoder.
    #[inline]
    pub fn of_newtype<T: ?Sized>(name: &str) -> Option<Self> {
        if name == TRANSCODED && may_be_transcoder::<T>() { Some(Self::Transcoded) } else { Self::named(name) }
    }

    /// Changes the kind of a `Custom` error to `InvalidTimestamp` if the error arose inside a timestamp marker. The
    /// marker's code is generic over the format, so it can only report errors through serde's `Error::custom`.
    #[inline(always)]
    pub fn restore_error_kind<T>(marker: Option<Self>, mut result: crate::Result<T>) -> crate::Result<T> {
        if let (Some(Self::Timestamp), Err(error)) = (marker, &mut result) {
            error.refine_kind(crate::ErrorKind::Custom, crate::ErrorKind::InvalidTimestamp);
        }
        result
    }

    /// Decides whether `bytes` under this marker are a link. Returns the CID's version if so, and `None` for plain
    /// bytes.
    ///
    /// # Errors
    ///
    /// Returns `InvalidLink` if the marker demands a link and `bytes` are not a valid CID.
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
