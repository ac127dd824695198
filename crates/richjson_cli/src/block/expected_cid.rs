//! Parses the CID that the user passes to `verify`, and compares digests with it.

use richjson_core::__private::Quoted;
use richjson_core::cid::multibase::{self, Base};
use richjson_core::{Error, Link};
use serde_dagjson::__private::{HashFunction, Hasher, IDENTITY};
use serde_dagjson::{DAG_JSON_CODE, HashAlgorithm};
use unsigned_varint::encode;

use crate::format::FileFormat;
use crate::report::CommandError;

/// The codec code of a block that is plain bytes, with no structure.
const RAW_CODE: u64 = 0x55;
pub const DAG_CBOR_CODE: u64 = 0x71;
/// The codec code that MemoDB uses for CBOR that contains NaN, an infinity or an integer of 2^63 or more.
const DAG_CBOR_UNRESTRICTED_CODE: u64 = 0x0171;

/// The first byte of every binary CIDv0. A CIDv1 starts with its version number instead.
const CID_V0_FIRST_BYTE: u8 = 0x12;
/// The fewest bytes that a truncated digest may have. A shorter digest makes it too easy to forge a matching block.
const MIN_DIGEST_LEN: usize = 16;
/// A CID with the identity hash contains the whole block. When `verify` reports a mismatch, it shows the input as such
/// a CID only if the input is at most this many bytes longer than expected.
const MAX_EXTRA_INLINE_LEN: usize = 256;

/// The CID that a block is expected to have. Its hash function is known, and its digest has an acceptable length.
pub struct ExpectedCid {
    pub link: Link,
    /// If the CID contains only the first bytes of the digest, a sentence that says so, for a warning.
    pub truncation_notice: Option<String>,
    /// The base in which the user wrote the CID, or `None` for the base that `Link` displays by default.
    base: Option<Base>,
    /// A hasher for the CID's hash function, which has not been fed any input.
    fresh_hasher: BlockHasher,
}

impl ExpectedCid {
    pub fn parse(text: &str) -> Result<Self, CommandError> {
        let (link, base) = decode_cid(extract_cid(text)?).map_err(|cause| {
            let help = "the CID comes before the file, in base32 (`b…`), base64url (`u…`), base58 (`z…`), \
                        base36 (`k…`), base16 (`f…`) or as a CIDv0 (`Qm…`)";
            CommandError::usage_with_help(format!("cannot read the CID {}: {cause}", Quoted(text)), help)
        })?;

        let digest_len = link.digest().len();
        if link.hash_code() == IDENTITY {
            let max_len = digest_len + MAX_EXTRA_INLINE_LEN;
            let fresh_hasher = BlockHasher::Identity { block: Vec::new(), max_len };
            return Ok(Self { link, truncation_notice: None, base, fresh_hasher });
        }

        let to_usage_error = |error: Error| CommandError::usage(error.to_string());
        let function = HashFunction::for_multihash(link.hash_code(), digest_len).map_err(to_usage_error)?;
        let truncation_notice = check_digest_len(digest_len, function).map_err(CommandError::usage)?;
        let fresh_hasher = BlockHasher::Function(function.hasher().map_err(to_usage_error)?);
        Ok(Self { link, truncation_notice, base, fresh_hasher })
    }

    /// Whether `block` has this CID.
    pub fn matches_block(&self, block: &[u8]) -> bool {
        self.matches_digest(self.fresh_hasher.digest_with_suffix(block))
    }

    /// Whether the CID has a codec and a hash function that the MemoDB server uses.
    pub fn could_be_from_memodb(&self) -> bool {
        let hash_code = self.link.hash_code();
        matches!(self.link.codec(), RAW_CODE | DAG_CBOR_CODE | DAG_CBOR_UNRESTRICTED_CODE)
            && (hash_code == IDENTITY || hash_code == HashFunction::of(HashAlgorithm::Blake2b256).code)
            && self.truncation_notice.is_none()
    }

    /// Returns the format that the CID's codec names, or `None` if the command cannot write that format.
    pub fn block_format(&self) -> Option<FileFormat> {
        match self.link.codec() {
            DAG_JSON_CODE => Some(FileFormat::DagJson),
            DAG_CBOR_CODE => Some(FileFormat::DagCbor),
            _ => None,
        }
    }

    /// Returns a CID with the version, codec and hash function of the expected CID, but with another `digest`.
    pub fn with_digest(&self, digest: &[u8]) -> Link {
        // A binary CID ends with the digest's length, as a varint, and the digest. Replace those two parts.
        let encode_digest = |digest: &[u8]| [encode::usize(digest.len(), &mut encode::usize_buffer()), digest].concat();
        let old_cid = self.link.as_bytes();
        let prefix_len = old_cid.len() - encode_digest(self.link.digest()).len();
        let new_cid = [&old_cid[..prefix_len], &encode_digest(self.truncate(digest))].concat();
        Link::try_from(new_cid.as_slice()).expect("a CID stays valid when its digest is replaced")
    }

    /// Returns `other` as text in the same base as the expected CID, so that the user can easily compare the two.
    pub fn encode_in_same_base(&self, other: &Link) -> String {
        match self.base {
            Some(base) => multibase::encode(base, other.as_bytes()),
            None => other.to_string(),
        }
    }

    /// Whether the CID's codec says that the block is plain bytes, and not a document.
    pub(super) fn is_raw(&self) -> bool {
        self.link.codec() == RAW_CODE
    }

    pub(super) fn hasher(&self) -> BlockHasher {
        self.fresh_hasher.clone()
    }

    pub(super) fn matches_digest(&self, digest: Option<Vec<u8>>) -> bool {
        digest.is_some_and(|digest| self.truncate(&digest) == self.link.digest())
    }

    /// Shortens a complete `digest` to the length of the CID's digest, if the CID's digest is truncated.
    fn truncate<'a>(&self, digest: &'a [u8]) -> &'a [u8] {
        if self.truncation_notice.is_some() { &digest[..self.link.digest().len()] } else { digest }
    }
}

/// Returns the CID in an address such as `/ipfs/CID`, `ipfs://CID/` or `https://example.org/cid/CID?depth=0`. Any text
/// that is not such an address is returned unchanged.
fn extract_cid(address: &str) -> Result<&str, CommandError> {
    let path = match address.strip_prefix("https://").or_else(|| address.strip_prefix("http://")) {
        Some(server_and_path) => server_and_path.trim_start_matches(|c| c != '/'),
        None => address,
    };
    let Some(rest) = ["/ipfs/", "ipfs://", "/cid/"].iter().find_map(|prefix| path.strip_prefix(prefix)) else {
        return Ok(address);
    };

    // A query or a fragment does not change which block the address refers to, but a path after the CID does.
    let without_query = rest.split(['?', '#']).next().unwrap_or(rest);
    match without_query.split_once('/') {
        None => Ok(without_query),
        Some((cid, "")) => Ok(cid),
        Some(_) => Err(CommandError::usage_with_help(
            format!("the address {} has a path after its CID, so it refers to another block", Quoted(address)),
            "pass the CID of the block itself",
        )),
    }
}

/// Decodes a CID from text. Also returns the text's base, unless it is the base that `Link` displays by default.
fn decode_cid(text: &str) -> Result<(Link, Option<Base>), String> {
    let to_message = |error: Error| error.to_string();
    let (base, base_name) = match text.as_bytes() {
        [b'b', ..] | [b'Q', b'm', ..] => return Ok((text.parse().map_err(to_message)?, None)),
        [b'u', ..] => return Ok((text.parse().map_err(to_message)?, Some(Base::Base64Url))),
        [b'z', ..] => (Base::Base58Btc, "base58"),
        [b'k', ..] => (Base::Base36Lower, "base36"),
        [b'f', ..] => (Base::Base16Lower, "base16"),
        _ => return Err("it is in none of the bases that are read".to_owned()),
    };

    let bytes = base.decode(&text[1..]);
    let bytes = bytes.map_err(|_| format!("it starts as {base_name} does, but is not valid {base_name}"))?;
    if bytes.first() == Some(&CID_V0_FIRST_BYTE) {
        return Err("a CIDv0 has no prefix for its base, and starts with `Qm`".to_owned());
    }
    Ok((Link::try_from(bytes.as_slice()).map_err(to_message)?, Some(base)))
}

/// Checks that a digest of `len` bytes can be verified with `function`. If the digest is truncated but still long
/// enough, this returns a sentence for a warning.
fn check_digest_len(len: usize, function: HashFunction) -> Result<Option<String>, String> {
    let HashFunction { name, digest_len: full_len, .. } = function;
    let describe = |problem| format!("the CID's {name} digest is {problem}: it has {len} bytes, not {full_len}");
    if len == full_len {
        Ok(None)
    } else if len > full_len {
        Err(describe("too long"))
    } else if len >= MIN_DIGEST_LEN {
        Ok(Some(describe("truncated")))
    } else {
        Err(format!("{}, and fewer than {MIN_DIGEST_LEN} prove too little", describe("truncated")))
    }
}

/// Computes the digest of a block that arrives in pieces.
#[derive(Clone)]
pub(super) enum BlockHasher {
    Function(Hasher),
    /// The identity hash, whose digest is the block itself. The block is collected up to a length of `max_len`.
    Identity {
        block: Vec<u8>,
        max_len: usize,
    },
    /// The identity hash of a block that has grown too long to collect.
    IdentityTooLong,
}

impl BlockHasher {
    pub fn update(&mut self, bytes: &[u8]) {
        match self {
            Self::Function(hasher) => hasher.update(bytes),
            Self::Identity { block, max_len } if block.len() + bytes.len() <= *max_len => block.extend(bytes),
            Self::Identity { .. } | Self::IdentityTooLong => *self = Self::IdentityTooLong,
        }
    }

    /// Returns the digest of the input so far followed by `suffix`, without changing this hasher. Returns `None` if the
    /// hash function is the identity and the input is too long to have been collected.
    pub fn digest_with_suffix(&self, suffix: &[u8]) -> Option<Vec<u8>> {
        let mut hasher = self.clone();
        hasher.update(suffix);
        match hasher {
            Self::Function(hasher) => Some(hasher.finalize()),
            Self::Identity { block, .. } => Some(block),
            Self::IdentityTooLong => None,
        }
    }
}
