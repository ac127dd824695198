//! A CID that bytes are held against.

use richjson_core::__private::Quoted;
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
    is_base64url: bool,
    pub(super) hasher: Hasher,
}

impl Address {
    pub fn parse(text: &str) -> Result<Self, Failure> {
        let link: Link = text.parse().map_err(|error: Error| {
            let help = "the CID comes before the file, in base32 (`b…`), base64url (`u…`) or as a CIDv0 (`Qm…`)";
            let is_known_base = ["b", "u", "Qm"].iter().any(|prefix| text.starts_with(prefix));
            let cause =
                if is_known_base { error.to_string() } else { "it is in none of the bases that are read".to_owned() };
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
        let hasher = Hasher::new(hash, digest.len()).map_err(Failure::usage)?;
        Ok(Self { link, codec, hash, head, digest, is_base64url: text.starts_with('u'), hasher })
    }

    /// Whether this is the CID of `block`.
    pub fn names(&self, block: &[u8]) -> bool {
        self.has_digest(self.hasher.digest_with(block))
    }

    /// Whether the MemoDB server gives CIDs of this kind.
    pub fn suits_memodb(&self) -> bool {
        matches!(self.codec, RAW | DAG_CBOR | DAG_CBOR_UNRESTRICTED) && matches!(self.hash, IDENTITY | BLAKE2B_256)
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
        let bytes = [&self.head, encode::usize(digest.len(), &mut encode::usize_buffer()), digest].concat();
        Link::try_from(bytes.as_slice()).expect("only an inline CID changes its length")
    }

    /// `other` in the base that this CID was given in, so that the two can be compared by eye.
    pub fn spell_alike(&self, other: &Link) -> String {
        let in_base64url = serde_memodbjson::link_to_string(other).ok().filter(|_| self.is_base64url);
        in_base64url.unwrap_or_else(|| other.to_string())
    }

    pub(super) fn has_digest(&self, digest: Option<Vec<u8>>) -> bool {
        digest.is_some_and(|digest| digest == self.digest)
    }
}

fn varint(bytes: &[u8]) -> (u64, &[u8]) {
    decode::u64(bytes).expect("a `Link` is a checked CID")
}
