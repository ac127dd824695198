//! A CID that bytes are held against.

use richjson_core::__private::Quoted;
use richjson_core::cid::multibase::{self, Base};
use richjson_core::{Error, Link};
use serde_dagjson::DAG_JSON_CODE;
use unsigned_varint::{decode, encode};

use super::hasher::{BLAKE2B_256, Hasher, IDENTITY, SHA2_256};
use super::{DAG_CBOR, DAG_CBOR_UNRESTRICTED, DAG_PB, RAW};
use crate::format::Format;
use crate::report::Failure;

/// A CID of any length, with a hash that can be computed.
pub struct Address {
    pub link: Link,
    codec: u64,
    hash: u64,
    /// What stands before the digest's length.
    head: Vec<u8>,
    digest: Vec<u8>,
    /// Says so if the digest is only the start of the hash.
    pub truncation: Option<String>,
    base: Option<Base>,
    pub(super) hasher: Hasher,
}

impl Address {
    pub fn parse(text: &str) -> Result<Self, Failure> {
        let (link, base) = read(text).map_err(|cause| {
            let help = "the CID comes before the file, in base32 (`b…`), base64url (`u…`), base58 (`z…`), \
                        base36 (`k…`), base16 (`f…`) or as a CIDv0 (`Qm…`)";
            Failure::usage_with_help(format!("cannot read the CID {}: {cause}", Quoted(text)), help)
        })?;
        let bytes = link.as_bytes();
        let (codec, (hash, sized_digest)) = match varint(bytes) {
            (SHA2_256, _) => (DAG_PB, varint(bytes)),
            (_version, rest) => {
                let (codec, multihash) = varint(rest);
                (codec, varint(multihash))
            }
        };
        let (head, digest) = (bytes[..bytes.len() - sized_digest.len()].to_vec(), varint(sized_digest).1.to_vec());
        let (hasher, truncation) = Hasher::new(hash, digest.len()).map_err(Failure::usage)?;
        Ok(Self { link, codec, hash, head, digest, truncation, base, hasher })
    }

    /// Whether this is the CID of `block`.
    pub fn names(&self, block: &[u8]) -> bool {
        self.has_digest(self.hasher.digest_with(block))
    }

    /// Whether the MemoDB server gives CIDs of this kind.
    pub fn suits_memodb(&self) -> bool {
        matches!(self.codec, RAW | DAG_CBOR | DAG_CBOR_UNRESTRICTED)
            && matches!(self.hash, IDENTITY | BLAKE2B_256)
            && self.truncation.is_none()
    }

    /// The format of the block, if the command has it.
    pub fn format(&self) -> Option<Format> {
        match self.codec {
            DAG_JSON_CODE => Some(Format::DagJson),
            DAG_CBOR => Some(Format::DagCbor),
            _ => None,
        }
    }

    /// Whether the block is bytes with no structure.
    pub(super) fn is_raw(&self) -> bool {
        self.codec == RAW
    }

    /// The CID that differs from this one only in `digest`.
    pub fn with_digest(&self, digest: &[u8]) -> Link {
        let digest = self.truncated(digest);
        let bytes = [&self.head, encode::usize(digest.len(), &mut encode::usize_buffer()), digest].concat();
        Link::try_from(bytes.as_slice()).expect("only an inline CID changes its length")
    }

    /// `other` in the base that this CID was given in, so that the two can be compared by eye.
    pub fn spell_alike(&self, other: &Link) -> String {
        self.base.map_or_else(|| other.to_string(), |base| multibase::encode(base, other.as_bytes()))
    }

    pub(super) fn has_digest(&self, digest: Option<Vec<u8>>) -> bool {
        digest.is_some_and(|digest| self.truncated(&digest) == self.digest)
    }

    /// As much of a whole `digest` as this CID has.
    fn truncated<'a>(&self, digest: &'a [u8]) -> &'a [u8] {
        if self.truncation.is_some() { &digest[..self.digest.len()] } else { digest }
    }
}

/// The CID that `text` spells, and its base unless that is the usual one for its version.
fn read(text: &str) -> Result<(Link, Option<Base>), String> {
    let explain = |error: Error| error.to_string();
    let (base, name) = match text.as_bytes() {
        [b'b', ..] | [b'Q', b'm', ..] => return Ok((text.parse().map_err(explain)?, None)),
        [b'u', ..] => return Ok((text.parse().map_err(explain)?, Some(Base::Base64Url))),
        [b'z', ..] => (Base::Base58Btc, "base58"),
        [b'k', ..] => (Base::Base36Lower, "base36"),
        [b'f', ..] => (Base::Base16Lower, "base16"),
        _ => return Err("it is in none of the bases that are read".to_owned()),
    };
    let bytes = base.decode(&text[1..]).map_err(|_| format!("it starts as {name} does, but is not valid {name}"))?;
    if bytes.first().is_some_and(|&first| u64::from(first) == SHA2_256) {
        return Err("a CIDv0 has no prefix for its base, and starts with `Qm`".to_owned());
    }
    Ok((Link::try_from(bytes.as_slice()).map_err(explain)?, Some(base)))
}

fn varint(bytes: &[u8]) -> (u64, &[u8]) {
    decode::u64(bytes).expect("a `Link` is a checked CID")
}
