//! Parses the CID that the user passes to `verify`, and compares digests with it.

use richjson_core::__private::Quoted;
use richjson_core::cid::multibase::{self, Base};
use richjson_core::{Error, Link};
use serde_dagjson::__private::{HashFunction, Hasher, IDENTITY};
use serde_dagjson::{DAG_JSON_CODE, HashAlgorithm};
use unsigned_varint::encode;

use crate::format::FileFormat;
use crate::report::CommandError;

/// The number by which a CID says that its content is raw bytes, with no structure.
const RAW_CODE: u64 = 0x55;
pub const DAG_CBOR_CODE: u64 = 0x71;
/// The format number in a MemoDB CID whose content is CBOR that contains NaN, an infinity or an integer of 2^63 or
/// more.
const DAG_CBOR_UNRESTRICTED_CODE: u64 = 0x0171;

/// The first byte of every version 0 CID in binary form. A version 1 CID starts with the byte 1 instead.
const CID_V0_FIRST_BYTE: u8 = 0x12;
/// The minimum length of a CID's digest, if the CID holds only the first bytes of the full hash. With fewer bytes, it
/// would be too easy to forge data that matches the CID.
const MIN_DIGEST_LEN: usize = 16;
/// How many bytes longer than expected the input may be for an error message to still show the input's CID. This limit
/// applies only to a CID with the "identity" hash, which contains the whole input instead of a hash of it.
const MAX_EXTRA_INLINE_LEN: usize = 256;

/// The CID that the user expects the input to have. Its hash function is supported, and its digest has a valid length.
pub struct ExpectedCid {
    pub link: Link,
    /// The text of a warning if the CID's digest is truncated, which means that it has only the first bytes of the
    /// hash.
    pub truncation_notice: Option<String>,
    /// The text encoding in which the user wrote the CID, such as base64url. It is `None` if the user chose the same
    /// encoding as `Link::to_string`.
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

    /// Whether the MemoDB server could have created this CID, judging by the CID's content format and hash function.
    pub fn could_be_from_memodb(&self) -> bool {
        let hash_code = self.link.hash_code();
        matches!(self.link.codec(), RAW_CODE | DAG_CBOR_CODE | DAG_CBOR_UNRESTRICTED_CODE)
            && (hash_code == IDENTITY || hash_code == HashFunction::of(HashAlgorithm::Blake2b256).code)
            && self.truncation_notice.is_none()
    }

    /// Returns the format that the CID states for its content, or `None` if that is neither DAG-JSON nor DAG-CBOR.
    pub fn block_format(&self) -> Option<FileFormat> {
        match self.link.codec() {
            DAG_JSON_CODE => Some(FileFormat::DagJson),
            DAG_CBOR_CODE => Some(FileFormat::DagCbor),
            _ => None,
        }
    }

    /// Returns a copy of this CID in which the digest is replaced by `digest`.
    pub fn with_digest(&self, digest: &[u8]) -> Link {
        // A binary CID ends with two parts: the digest's length, as a variable-length integer, and then the digest.
        // Keep the bytes before them, and replace both parts.
        let encode_digest = |digest: &[u8]| [encode::usize(digest.len(), &mut encode::usize_buffer()), digest].concat();
        let old_cid = self.link.as_bytes();
        let prefix_len = old_cid.len() - encode_digest(self.link.digest()).len();
        let new_cid = [&old_cid[..prefix_len], &encode_digest(self.truncate(digest))].concat();
        Link::try_from(new_cid.as_slice()).expect("a CID stays valid when its digest is replaced")
    }

    /// Returns `other` in the same text encoding as this CID, such as base64url, so that the user can compare the two.
    pub fn encode_in_same_base(&self, other: &Link) -> String {
        match self.base {
            Some(base) => multibase::encode(base, other.as_bytes()),
            None => other.to_string(),
        }
    }

    /// Whether the CID says that its content is raw bytes, and not a structured document.
    pub(super) fn is_raw(&self) -> bool {
        self.link.codec() == RAW_CODE
    }

    pub(super) fn hasher(&self) -> BlockHasher {
        self.fresh_hasher.clone()
    }

    pub(super) fn matches_digest(&self, digest: Option<Vec<u8>>) -> bool {
        digest.is_some_and(|digest| self.truncate(&digest) == self.link.digest())
    }

    /// If this CID holds only the first bytes of a hash, shortens `digest` to the same length, so that the two can be
    /// compared. Otherwise returns all of `digest`.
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

    // Ignore a `?query` or `#fragment` after the CID. Reject a path, as in `CID/a/b`, because such an address refers to
    // other data than the CID itself does.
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

/// Decodes a CID from text. Also returns the text's encoding, such as base58, or `None` if that is the encoding that
/// `Link::to_string` uses.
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

/// Checks that `len` is an acceptable length for a digest made by `function`. Returns `Ok(None)` for the full length,
/// and the text of a warning for a shorter digest that still has at least `MIN_DIGEST_LEN` bytes.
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
    /// The "identity" hash function, whose digest is the input itself. `block` collects up to `max_len` bytes of input.
    Identity {
        block: Vec<u8>,
        max_len: usize,
    },
    /// The state of the "identity" hash, whose digest is the input itself, once the input is too long to keep in
    /// memory.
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

    /// Returns the digest of the input so far followed by `suffix`, without changing this hasher. Returns `None` for
    /// the "identity" hash, whose digest is the input itself, if the input was too long to keep in memory.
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
