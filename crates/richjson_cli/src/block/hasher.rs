//! The hash functions that a CID may name.

use blake2::Blake2b256;
use sha2::{Digest, Sha256, Sha512};

pub const IDENTITY: u64 = 0x00;
pub const SHA2_256: u64 = 0x12;
const SHA2_512: u64 = 0x13;
const BLAKE3: u64 = 0x1e;
pub const BLAKE2B_256: u64 = 0xb220;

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
    Blake2b256(Blake2b256),
    Blake3 {
        state: Box<blake3::Hasher>,
        len: usize,
    },
}

impl Hasher {
    /// The function with the multihash `code`, for a digest of `len` bytes, or why there is none.
    pub fn new(code: u64, len: usize) -> Result<Self, String> {
        let (hasher, name, full_len) = match code {
            IDENTITY => return Ok(Self::Identity { bytes: Some(Vec::new()), room: len + INLINE_SLACK }),
            SHA2_256 => (Self::Sha256(Sha256::new()), "SHA-256", Sha256::output_size()),
            SHA2_512 => (Self::Sha512(Sha512::new()), "SHA-512", Sha512::output_size()),
            BLAKE2B_256 => (Self::Blake2b256(Blake2b256::new()), "BLAKE2b-256", Blake2b256::output_size()),
            // Its output goes on for as long as it is asked to.
            BLAKE3 => (Self::Blake3 { state: Box::default(), len }, "BLAKE3", len.max(blake3::OUT_LEN)),
            _ => {
                return Err(format!(
                    "the CID has the unknown hash {code:#04x}; \
                     the known ones are SHA-256, SHA-512, BLAKE2b-256, BLAKE3 and identity"
                ));
            }
        };
        if len != full_len {
            let fault = if len < full_len { "truncated" } else { "too long" };
            return Err(format!("the CID's {name} digest is {fault}: it has {len} bytes, not {full_len}"));
        }
        Ok(hasher)
    }

    pub fn update(&mut self, more: &[u8]) {
        match self {
            Self::Identity { bytes: Some(bytes), room } if bytes.len() + more.len() <= *room => bytes.extend(more),
            Self::Identity { bytes, .. } => *bytes = None,
            Self::Sha256(state) => state.update(more),
            Self::Sha512(state) => state.update(more),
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
            Self::Blake2b256(state) => Some(state.finalize().to_vec()),
            Self::Blake3 { state, len } => {
                let mut digest = vec![0; len];
                state.finalize_xof().fill(&mut digest);
                Some(digest)
            }
        }
    }
}
