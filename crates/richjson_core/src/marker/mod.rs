//! The types that tell a format what serde's data model cannot: this is a link, a timestamp, a set.
//!
//! Each travels as a newtype struct with a reserved name. A format that does not know the name sees only what is
//! inside, so one derived type goes to any serde format.

mod binary;
mod link;
mod serde_json;
pub mod set;
mod set_wrapper;
mod spelt;
pub mod timestamp;
mod timestamp_wrapper;

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};

use crate::foreign::may_be_transcoder;

pub use binary::{Base16, Base32, base16, base32};
pub use link::Link;
pub(crate) use link::{LinkVisitor, visit_link};
pub use serde_json::JSON_NUMBER;
pub(crate) use serde_json::{is_json_number, write_json_number};
pub use set_wrapper::Set;
pub use spelt::{ENCODED_BASE64, ENCODED_BYTES, ENCODED_LINK};
pub use timestamp_wrapper::Timestamp;

pub(crate) const LINK: &str = cid::serde::CID_SERDE_PRIVATE_IDENTIFIER;
pub(crate) const TIMESTAMP: &str = "$richjson::Timestamp";
pub(crate) const SET: &str = "$richjson::Set";
const BASE16: &str = "$richjson::Base16";
const BASE32: &str = "$richjson::Base32";
/// The name that `serde_transcode` gives every newtype, links among them.
const TRANSCODED: &str = "<unknown>";

/// What the newtypes around a value say about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// Nothing.
    None,
    /// Its bytes are a CID.
    Link,
    /// It lost its name in transcoding. Bytes that are a CID were a link.
    Transcoded,
    /// Its string is a timestamp.
    Timestamp,
    /// Its sequence is a set.
    Set,
    /// Its bytes want base16.
    Base16,
    /// Its bytes want base32.
    Base32,
    /// Its string is a CID's text.
    SpeltLink,
    /// Its string is bytes, as the format spells them in its revision.
    SpeltBytes,
    /// Its string is base64.
    SpeltBase64,
}

impl Marker {
    /// The marker that a newtype's name stands for, if any.
    #[inline(always)]
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            LINK => Self::Link,
            TIMESTAMP => Self::Timestamp,
            SET => Self::Set,
            BASE16 => Self::Base16,
            BASE32 => Self::Base32,
            ENCODED_LINK => Self::SpeltLink,
            ENCODED_BASE64 => Self::SpeltBase64,
            ENCODED_BYTES => Self::SpeltBytes,
            _ => return None,
        })
    }

    /// The marker of a newtype around a `T` that is being written, if any.
    ///
    /// Any user's newtype can have the name that `serde_transcode` gives a link, so the type inside decides. Neither
    /// is promised; `tests/conformance/api/transcoding.rs` pins both.
    #[inline]
    pub fn around<T: ?Sized>(name: &str) -> Option<Self> {
        if name == TRANSCODED && may_be_transcoder::<T>() { Some(Self::Transcoded) } else { Self::named(name) }
    }

    /// Gives an error from inside a marker back the kind that it lost on its way through `Error::custom`.
    #[inline(always)]
    pub fn classify<T>(marker: Option<Self>, mut result: crate::Result<T>) -> crate::Result<T> {
        if let (Some(Self::Timestamp), Err(error)) = (marker, &mut result) {
            error.refine(crate::ErrorKind::Custom, crate::ErrorKind::InvalidTimestamp);
        }
        result
    }

    /// The version of the CID in `bytes` if they are a link, or `None` if they are plain bytes.
    #[inline]
    pub fn link_version(self, bytes: &[u8]) -> crate::Result<Option<cid::Version>> {
        match self {
            Self::Link | Self::SpeltLink => crate::text::cid::check(bytes).map(Some),
            Self::Transcoded => Ok(crate::text::cid::check(bytes).ok()),
            _ => Ok(None),
        }
    }
}

/// Reads a `T` out of the marker called `name`.
fn unwrap<'de, T: Deserialize<'de>, D: Deserializer<'de>>(name: &'static str, deserializer: D) -> Result<T, D::Error> {
    struct Inside<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Inside<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a newtype struct")
        }

        fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
            T::deserialize(deserializer)
        }
    }

    deserializer.deserialize_newtype_struct(name, Inside(PhantomData))
}

/// Lets a tuple struct stand in for its one field.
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
