//! A CID of any length.

use alloc::{boxed::Box, vec::Vec};
use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use cid::{CidGeneric, Version, multibase, serde::BytesToCidVisitor};
use serde::de::{self, SeqAccess, Visitor, value::BytesDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

use super::LINK;
use crate::error::{Error, Quoted};
use crate::kernel::{Buffer, valid_prefix};
use crate::text::cid::{CidParts, invalid};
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

    /// Returns the multicodec code of the linked block's format, such as `0x0129` for DAG-JSON or `0x55` for raw bytes.
    ///
    /// A CIDv0 always links to DAG-PB, whose code is `0x70`.
    #[must_use]
    pub fn codec(&self) -> u64 {
        self.parts().codec
    }

    /// Returns the multihash code of the hash function, such as `0x12` for SHA-256 or `0x00` for an inline CID.
    #[must_use]
    pub fn hash_code(&self) -> u64 {
        self.parts().hash_code
    }

    /// Returns the hash of the linked block, without its code and length. For an inline CID this is the block itself.
    #[must_use]
    pub fn digest(&self) -> &[u8] {
        self.parts().digest
    }

    fn parts(&self) -> CidParts<'_> {
        text::cid::parse(&self.0).expect("a `Link` holds a valid CID")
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

/// Parses a CIDv0 (`Qm…`), or a CIDv1 in any multibase that [`Cid`](crate::Cid) parses.
///
/// The text must be exactly one CID. Unlike `Cid`, `Link` rejects a leading `/ipfs/`, bytes after the digest, and a
/// CIDv0 with a multibase prefix. Base10, base36 and base58 take quadratic time to decode, so text in those bases may
/// have at most 8,192 digits.
impl FromStr for Link {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        match text.split_at_checked(1) {
            // The bases that documents use go to our own decoders, whose errors say which character is wrong.
            Some(("Q", _)) => text::cid::read(text, &mut bytes)?,
            Some(("b", digits)) => text::cid::read_v1(Base::Base32, &digits.to_ascii_lowercase(), &mut bytes)?,
            Some(("u", digits)) => text::cid::read_v1(Base::Base64Url, digits, &mut bytes)?,
            // These are the prefixes of base10, base36 and base58.
            Some(("9" | "k" | "K" | "z" | "Z", digits)) if digits.len() > MAX_QUADRATIC_DIGITS => {
                return Err(invalid(format_args!(
                    "a CID in base10, base36 or base58 may have at most {MAX_QUADRATIC_DIGITS} digits; use base32"
                )));
            }
            _ => bytes = decode_multibase(text)?,
        }
        Ok(Self(bytes.into()))
    }
}

/// The most digits that are parsed in a base that is not a power of two. Decoding such a base takes quadratic time, so
/// without a limit one long string could stall a program. The limit leaves room for an inline CID of 3 KiB in each.
const MAX_QUADRATIC_DIGITS: usize = 8192;

/// Decodes `text` in the base that its first character names, and checks that the result is exactly one CIDv1.
fn decode_multibase(text: &str) -> Result<Vec<u8>, Error> {
    let (_, bytes) = multibase::decode(text).map_err(|error| match error {
        multibase::Error::UnknownBase(_) => text::cid::wrong_prefix("a CID must start with a multibase prefix", text),
        _ => invalid(format_args!("invalid CID: {} is not valid multibase text", Quoted(text))),
    })?;
    match text::cid::check(&bytes)? {
        Version::V1 => Ok(bytes),
        Version::V0 => Err(invalid("a CIDv0 has no multibase prefix, and starts with `Qm`")),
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
