//! The hash functions that a CID may name.

use blake2::Blake2b256;
use sha2::{Digest, Sha256, Sha512};
use sha3::{Sha3_256, Sha3_512};

pub const IDENTITY: u64 = 0x00;
pub const SHA2_256: u64 = 0x12;
const SHA2_512: u64 = 0x13;
const SHA3_512: u64 = 0x14;
const SHA3_256: u64 = 0x16;
const BLAKE3: u64 = 0x1e;
pub const BLAKE2B_256: u64 = 0xb220;

/// A digest may be truncated to this many bytes.
const SHORTEST_DIGEST: usize = 16;
/// How much longer than expected the bytes of an inline CID may be, and still be held and shown.
const INLINE_SLACK: usize = 256;

/// The hash of the bytes so far.
#[derive(Clone)]
pub enum Hasher {
    /// `bytes` is `None` once they have outgrown `room`.
    Identity {
        bytes: Option<Vec<u8>>,
        room: usize,
    },
    Sha256(Sha256),
    Sha512(Sha512),
    Sha3_256(Sha3_256),
    Sha3_512(Sha3_512),
    Blake2b256(Blake2b256),
    Blake3 {
        state: Box<blake3::Hasher>,
        len: usize,
    },
}

impl Hasher {
    /// The function with the multihash `code`, for a digest of `len` bytes, or why there is none.
    ///
    /// If `len` is short of the function's output, a sentence that says so comes with it.
    pub fn new(code: u64, len: usize) -> Result<(Self, Option<String>), String> {
        let blake3_len = len.max(blake3::OUT_LEN);
        let (hasher, name, full_len) = match code {
            IDENTITY => return Ok((Self::Identity { bytes: Some(Vec::new()), room: len + INLINE_SLACK }, None)),
            SHA2_256 => (Self::Sha256(Sha256::new()), "SHA-256", Sha256::output_size()),
            SHA2_512 => (Self::Sha512(Sha512::new()), "SHA-512", Sha512::output_size()),
            SHA3_256 => (Self::Sha3_256(Sha3_256::new()), "SHA3-256", Sha3_256::output_size()),
            SHA3_512 => (Self::Sha3_512(Sha3_512::new()), "SHA3-512", Sha3_512::output_size()),
            BLAKE2B_256 => (Self::Blake2b256(Blake2b256::new()), "BLAKE2b-256", Blake2b256::output_size()),
            // Its output goes on for as long as it is asked to.
            BLAKE3 => (Self::Blake3 { state: Box::default(), len: blake3_len }, "BLAKE3", blake3_len),
            _ => {
                return Err(format!(
                    "the CID has the unknown hash {code:#04x}; \
                     the known ones are SHA-256, SHA-512, SHA3-256, SHA3-512, BLAKE2b-256, BLAKE3 and identity"
                ));
            }
        };
        let digest_is = |what| format!("the CID's {name} digest is {what}: it has {len} bytes, not {full_len}");
        match len {
            _ if len == full_len => Ok((hasher, None)),
            _ if len > full_len => Err(digest_is("too long")),
            SHORTEST_DIGEST.. => Ok((hasher, Some(digest_is("truncated")))),
            _ => Err(format!("{}, and fewer than {SHORTEST_DIGEST} prove too little", digest_is("truncated"))),
        }
    }

    pub fn update(&mut self, more: &[u8]) {
        match self {
            Self::Identity { bytes: Some(bytes), room } if bytes.len() + more.len() <= *room => bytes.extend(more),
            Self::Identity { bytes, .. } => *bytes = None,
            Self::Sha256(state) => state.update(more),
            Self::Sha512(state) => state.update(more),
            Self::Sha3_256(state) => state.update(more),
            Self::Sha3_512(state) => state.update(more),
            Self::Blake2b256(state) => state.update(more),
            Self::Blake3 { state, .. } => _ = state.update(more),
        }
    }

    /// The digest if the bytes end in `last`, or `None` if they are too many to stand inline.
    pub fn digest_with(&self, last: &[u8]) -> Option<Vec<u8>> {
        let mut hasher = self.clone();
        hasher.update(last);
        match hasher {
            Self::Identity { bytes, .. } => bytes,
            Self::Sha256(state) => Some(state.finalize().to_vec()),
            Self::Sha512(state) => Some(state.finalize().to_vec()),
            Self::Sha3_256(state) => Some(state.finalize().to_vec()),
            Self::Sha3_512(state) => Some(state.finalize().to_vec()),
            Self::Blake2b256(state) => Some(state.finalize().to_vec()),
            Self::Blake3 { state, len } => {
                let mut digest = vec![0; len];
                state.finalize_xof().fill(&mut digest);
                Some(digest)
            }
        }
    }
}
