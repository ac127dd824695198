//! [`Link`], a CID of any length, and the function through which our deserializers pass a link to a visitor.
//!
//! Serde has no links. The `cid` crate's convention is to serialize a CID as its bytes, inside a newtype struct with a
//! reserved name. `Link` and our formats follow that convention, so they work with `Cid` and with other IPLD crates.

use alloc::{boxed::Box, vec::Vec};
use core::{cmp::Ordering, fmt, str::FromStr};

use ::cid::{CidGeneric, Version, multibase, serde::BytesToCidVisitor};
use serde::de::value::{BytesDeserializer, SeqAccessDeserializer};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

use super::LINK;
use crate::error::{Error, Quoted};
use crate::kernel::{Buffer, valid_utf8_prefix};
use crate::text::Base;
use crate::text::cid::{self, CidParts, invalid};

/// A link to a block: a valid CID (content identifier) of any length.
///
/// A [`Cid`](crate::Cid) holds a digest of at most 64 bytes, but an inline CID, whose "digest" is the block itself, can
/// be kilobytes long. A `Link` holds either, and every format reads and writes it exactly as it does a `Cid`.
///
/// A `Link` displays as a `Cid` does: version 0 in base58, and version 1 in base32. `str::parse` accepts any multibase,
/// but inside a document a link must be in the one base that the format specifies.
///
/// `serde_json` writes a link as a list of numbers. To get DAG-JSON's `{"/":"…"}` from `serde_json` instead, wrap the
/// link, or the type that contains it, in `serde_dagjson::Embedded`. To get a plain string in every format, use the
/// `LinkString` of `serde_dagjson` or `serde_memodbjson`.
///
/// # Examples
///
/// Parse a link, look at its parts, and convert it to a `Cid` and back:
///
/// ```
/// # use richjson_core::{Cid, Link};
/// let link: Link = "bafkqabiaaebagba".parse()?;
/// assert_eq!(link.codec(), 0x55); // The block is raw bytes.
/// assert_eq!(link.hash_code(), 0x00); // The block is inline.
/// assert_eq!(link.digest(), [0, 1, 2, 3, 4]);
///
/// let cid = Cid::try_from(&link)?;
/// assert_eq!(Link::from(cid), link);
/// # Ok::<(), richjson_core::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Link(Box<[u8]>);

impl Link {
    /// Returns the CID in its binary form, without a multibase prefix.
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

    /// Returns the multihash code that identifies the CID's hash function, such as `0x12` for SHA-256. The code `0x00`
    /// means an inline CID, which contains the linked data itself instead of a hash.
    #[must_use]
    pub fn hash_code(&self) -> u64 {
        self.parts().hash_code
    }

    /// Returns the hash of the linked data, without the multihash code and length that precede it in the CID. An inline
    /// CID (hash code `0x00`) contains the data itself instead of a hash, and this returns that data.
    #[must_use]
    pub fn digest(&self) -> &[u8] {
        self.parts().digest
    }

    fn parts(&self) -> CidParts<'_> {
        cid::parse(&self.0).expect("a `Link` holds a valid CID")
    }

    /// Copies `bytes` into a link. The caller must already have checked that they are exactly one valid CID.
    pub(crate) fn from_checked(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

/// Links sort in the same order as `Cid`s, so a `BTreeSet` of either type serializes to the same document.
impl Ord for Link {
    fn cmp(&self, other: &Self) -> Ordering {
        self.parts().cmp(&other.parts())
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

/// The conversion fails if the link's digest is longer than `N` bytes, which is 64 for a [`Cid`](crate::Cid).
impl<const N: usize> TryFrom<&Link> for CidGeneric<N> {
    type Error = Error;

    fn try_from(link: &Link) -> Result<Self, Error> {
        // Check the length first, because the `cid` crate panics on a CIDv0 whose digest does not fit.
        let len = link.digest().len();
        if len > N {
            return Err(digest_too_long(len));
        }

        // The CID is valid, so this can fail only because the `cid` crate rejects any digest of more than 255 bytes,
        // however large `N` is.
        Self::try_from(link.as_bytes()).map_err(|_| digest_too_long(len))
    }
}

/// The conversion fails unless the bytes are exactly one CID in binary form.
impl TryFrom<&[u8]> for Link {
    type Error = Error;

    fn try_from(bytes: &[u8]) -> Result<Self, Error> {
        cid::check(bytes)?;
        Ok(Self::from_checked(bytes))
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
            // Decode the three encodings that our formats use (`Q` base58, `b` base32, `u` base64url) with our own
            // decoders, because their errors say which character is wrong.
            Some(("Q", _)) => cid::read(text, &mut bytes)?,
            Some(("b", digits)) => cid::read_v1(Base::Base32, &digits.to_ascii_lowercase(), &mut bytes)?,
            Some(("u", digits)) => cid::read_v1(Base::Base64Url, digits, &mut bytes)?,
            // Reject very long text in base10 (`9`), base36 (`k`, `K`) or base58 (`z`, `Z`), because decoding these
            // bases takes quadratic time.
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

/// The maximum number of digits of a CID in base10, base36 or base58. Decoding these bases takes quadratic time, so
/// without a limit one long string could stall a program. A CID of 3 KiB fits within the limit in all three bases.
const MAX_QUADRATIC_DIGITS: usize = 8192;

/// Decodes `text` in the base that its first character names, and checks that the result is exactly one CIDv1.
fn decode_multibase(text: &str) -> Result<Vec<u8>, Error> {
    let (_, bytes) = multibase::decode(text).map_err(|error| match error {
        multibase::Error::InvalidBaseString if !text.is_empty() => {
            invalid(format_args!("invalid CID: {} is not valid in the base that its prefix names", Quoted(text)))
        }
        _ => cid::wrong_prefix("a CID must start with a multibase prefix", text),
    })?;
    match cid::check(&bytes)? {
        Version::V1 => Ok(bytes),
        Version::V0 => Err(invalid("a CIDv0 has no multibase prefix, and starts with `Qm`")),
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Buffer::new();
        cid::write(&self.0, &mut text);
        f.pad(valid_utf8_prefix(&text))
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

    /// Reads the CID's bytes from a list of numbers, which is how formats such as plain JSON write bytes.
    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Link, A::Error> {
        let bytes = Vec::deserialize(SeqAccessDeserializer::new(list))?;
        self.visit_bytes(&bytes)
    }
}

/// Passes the valid CID in `bytes` to `visitor` as a newtype struct that contains bytes, as `Cid` and `Link` expect.
#[inline]
pub(crate) fn visit_link<'de, V: Visitor<'de>>(bytes: &[u8], visitor: V) -> Result<V::Value, Error> {
    visitor.visit_newtype_struct(BytesDeserializer::new(bytes)).map_err(|error| clarify_cid_error(error, bytes))
}

/// Improves the `error` that a visitor returned for the valid CID in `bytes`. The `cid` crate's visitor fails with a
/// vague message if the digest is too long for its `Cid` type, so that error is replaced with one that says so. Any
/// other error is returned unchanged.
#[cold]
fn clarify_cid_error(error: Error, bytes: &[u8]) -> Error {
    // Find out whether `error` is the `cid` crate's error for a digest that is too long. To get that error's message,
    // read `bytes` into a CID type with a digest capacity of 0. Do this only for a CIDv1, since a CIDv0 would panic.
    if let Ok(CidParts { version: Version::V1, digest, .. }) = cid::parse(bytes)
        && let Err(too_long) = BytesToCidVisitor::<0>.visit_bytes::<Error>(bytes)
        && too_long.message() == error.message()
    {
        return digest_too_long(digest.len());
    }
    error
}

fn digest_too_long(len: usize) -> Error {
    invalid(format_args!("a digest of {len} bytes is too long for this `Cid`; a `Link` holds any length"))
}
