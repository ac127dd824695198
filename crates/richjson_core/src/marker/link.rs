//! A CID of any length.

use alloc::{boxed::Box, vec::Vec};
use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use cid::{CidGeneric, Version, serde::BytesToCidVisitor};
use serde::de::{self, SeqAccess, Visitor, value::BytesDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

use super::LINK;
use crate::error::Error;
use crate::kernel::{Buffer, valid_prefix};
use crate::text::{self, Base};

/// A valid CID of any length.
///
/// A [`Cid`](crate::Cid) holds a digest of at most 64 bytes, while an inline (identity) CID can run to kilobytes.
/// A `Link` holds either, and goes to every format as a `Cid` does.
///
/// It displays as a `Cid` does, version 0 in base58 and version 1 in base32. It parses from those and from
/// MemoDB's base64url.
///
/// ```
/// use richjson_core::{Cid, Link};
///
/// let link: Link = "bafkqabiaaebagba".parse()?;
/// assert_eq!(link.as_bytes(), [1, 0x55, 0, 5, 0, 1, 2, 3, 4]);
/// let cid = Cid::try_from(&link)?;
/// assert_eq!(cid.hash().digest(), [0, 1, 2, 3, 4]);
/// assert_eq!(Link::from(cid), link);
/// # Ok::<(), richjson_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Link(Box<[u8]>);

impl Link {
    /// The CID in binary, with no multibase prefix.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(crate) fn from_checked(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

/// The order of `Cid`, so that a sorted collection of either gives the same document.
impl Ord for Link {
    fn cmp(&self, other: &Self) -> Ordering {
        text::cid::parse(&self.0).ok().cmp(&text::cid::parse(&other.0).ok())
    }
}

impl PartialOrd for Link {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl AsRef<[u8]> for Link {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl<const N: usize> From<CidGeneric<N>> for Link {
    fn from(cid: CidGeneric<N>) -> Self {
        Self(cid.to_bytes().into())
    }
}

/// Fails if the digest is longer than `N` bytes.
impl<const N: usize> TryFrom<&Link> for CidGeneric<N> {
    type Error = Error;

    fn try_from(link: &Link) -> Result<Self, Error> {
        // The `cid` crate would panic on a CIDv0 that does not fit.
        if digest_len(&link.0) > N as u64 {
            return Err(digest_too_long(&link.0));
        }
        Self::try_from(link.as_bytes()).map_err(|_| digest_too_long(&link.0))
    }
}

/// Fails unless the bytes are exactly one CID.
impl TryFrom<&[u8]> for Link {
    type Error = Error;

    fn try_from(bytes: &[u8]) -> Result<Self, Error> {
        text::cid::check(bytes).map(|_| Self::from_checked(bytes))
    }
}

impl FromStr for Link {
    type Err = Error;

    fn from_str(spelling: &str) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        match spelling.strip_prefix('u') {
            Some(digits) => text::cid::read_v1(Base::Base64Url, digits, &mut bytes)?,
            None => text::cid::read(spelling, &mut bytes)?,
        }
        Ok(Self(bytes.into()))
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut spelling = Buffer::default();
        text::cid::write(&self.0, &mut spelling);
        f.pad(valid_prefix(&spelling))
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Link({self})")
    }
}

impl Serialize for Link {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(LINK, Bytes::new(&self.0))
    }
}

impl<'de> Deserialize<'de> for Link {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(LINK, LinkVisitor)
    }
}

pub(crate) struct LinkVisitor;

impl<'de> Visitor<'de> for LinkVisitor {
    type Value = Link;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a link")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Link, D::Error> {
        deserializer.deserialize_bytes(self)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Link, E> {
        Link::try_from(bytes).map_err(E::custom)
    }

    /// A format with no bytes of its own, such as plain JSON, has written them as a list.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Link, A::Error> {
        let bytes: Vec<u8> = core::iter::from_fn(|| list.next_element().transpose()).collect::<Result<_, _>>()?;
        self.visit_bytes(&bytes)
    }
}

/// Offers a checked CID to a visitor, as the `cid` crate expects it.
#[inline]
pub(crate) fn visit_link<'de, V: Visitor<'de>>(bytes: &[u8], visitor: V) -> Result<V::Value, Error> {
    visitor.visit_newtype_struct(BytesDeserializer::new(bytes)).map_err(|error| explain_refusal(error, bytes))
}

/// The `cid` crate does not say why it refuses a valid CID, but there is only one reason. Its refusal is told from
/// any other visitor's by asking it for one.
#[cold]
fn explain_refusal(error: Error, bytes: &[u8]) -> Error {
    // A CIDv0 fits any `Cid` that does not panic on it.
    if text::cid::check(bytes).is_ok_and(|version| version == Version::V1)
        && let Err(refusal) = BytesToCidVisitor::<0>.visit_bytes::<Error>(bytes)
        && refusal.message() == error.message()
    {
        return digest_too_long(bytes);
    }
    error
}

fn digest_len(bytes: &[u8]) -> u64 {
    text::cid::parse(bytes).map_or(0, |parts| parts.digest_len)
}

fn digest_too_long(bytes: &[u8]) -> Error {
    let len = digest_len(bytes);
    text::cid::invalid(format_args!("a digest of {len} bytes is too long for this `Cid`; a `Link` holds any length"))
}
