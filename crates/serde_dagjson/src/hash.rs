//! The hash functions that a CID can name, and the code that computes them.
//!
//! `block.rs` uses the table [`HASH_FUNCTIONS`] to make and verify CIDs, and the `richjson` command uses it through
//! `__private`. The table also lists the functions whose Cargo features are disabled, so that an error can name the
//! feature that is missing.

use alloc::{boxed::Box, vec::Vec};

use digest::DynDigest;
use richjson_core::__private::ErrorExt;
use richjson_core::cid::multihash::Multihash;

use crate::{Cid, Error, ErrorKind, Result};

/// A hash function that [`to_block_with`](crate::to_block_with) can make a block's CID with.
///
/// Each function needs a feature of this crate. Its variant exists without that feature, but using it is then an
/// [`Unsupported`](ErrorKind::Unsupported) error that names the feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HashAlgorithm {
    /// SHA-256, the default of IPFS. Its multihash code is `0x12`, and it needs the feature `sha2`.
    Sha2_256,
    /// SHA-512. Its multihash code is `0x13`, and it needs the feature `sha2`.
    Sha2_512,
    /// SHA3-256. Its multihash code is `0x16`, and it needs the feature `sha3`.
    Sha3_256,
    /// SHA3-512. Its multihash code is `0x14`, and it needs the feature `sha3`.
    Sha3_512,
    /// BLAKE2b-256, which Filecoin uses. Its multihash code is `0xb220`, and it needs the feature `blake2`.
    Blake2b256,
    /// BLAKE3 with a digest of 32 bytes. Its multihash code is `0x1e`, and it needs the feature `blake3`.
    Blake3,
}

/// The multihash code of the identity "hash". A CID with this code contains the data itself in place of a digest.
pub const IDENTITY: u64 = 0x00;

/// What is known about one hash function: a row of [`HASH_FUNCTIONS`].
#[derive(Clone, Copy, Debug)]
pub struct HashFunction {
    /// The variant of the public enum with which users select this hash function.
    pub algorithm: HashAlgorithm,
    /// The multihash code, which identifies the function inside a CID.
    pub code: u64,
    /// The length in bytes of a digest that is not truncated.
    pub digest_len: usize,
    /// The name to show in error messages, such as `SHA-256`.
    pub name: &'static str,
    /// The name in the multicodec registry, such as `sha2-256`.
    pub multicodec_name: &'static str,
    /// The Cargo feature of this crate that enables this hash function.
    feature: &'static str,
}

/// Every supported hash function. The rows must be in the same order as the variants of [`HashAlgorithm`], because
/// `algorithm as usize` is used as an index.
pub const HASH_FUNCTIONS: [HashFunction; 6] = [
    HashFunction::new(HashAlgorithm::Sha2_256, 0x12, 32, "SHA-256", "sha2-256", "sha2"),
    HashFunction::new(HashAlgorithm::Sha2_512, 0x13, 64, "SHA-512", "sha2-512", "sha2"),
    HashFunction::new(HashAlgorithm::Sha3_256, 0x16, 32, "SHA3-256", "sha3-256", "sha3"),
    HashFunction::new(HashAlgorithm::Sha3_512, 0x14, 64, "SHA3-512", "sha3-512", "sha3"),
    HashFunction::new(HashAlgorithm::Blake2b256, 0xb220, 32, "BLAKE2b-256", "blake2b-256", "blake2"),
    HashFunction::new(HashAlgorithm::Blake3, 0x1e, 32, "BLAKE3", "blake3", "blake3"),
];

impl HashFunction {
    const fn new(
        algorithm: HashAlgorithm,
        code: u64,
        digest_len: usize,
        name: &'static str,
        multicodec_name: &'static str,
        feature: &'static str,
    ) -> Self {
        Self { algorithm, code, digest_len, name, multicodec_name, feature }
    }

    /// Returns the row of [`HASH_FUNCTIONS`] that describes `algorithm`.
    pub const fn of(algorithm: HashAlgorithm) -> Self {
        HASH_FUNCTIONS[algorithm as usize]
    }

    /// Looks up the hash function that a CID names, given the CID's multihash `code` and the length of its digest,
    /// `stated_len`. The caller should compare `stated_len` with the result's `digest_len`, to detect a digest that is
    /// truncated or too long.
    ///
    /// # Errors
    ///
    /// Returns an `Unsupported` error if `code` is not in [`HASH_FUNCTIONS`]. That includes [`IDENTITY`], so the caller
    /// must handle that code first.
    pub fn for_multihash(code: u64, stated_len: usize) -> Result<Self> {
        let Some(mut function) = HASH_FUNCTIONS.into_iter().find(|function| function.code == code) else {
            return Err(Error::new(
                ErrorKind::Unsupported,
                format_args!(
                    "the CID has the unknown hash {code:#04x}; \
                     the known ones are SHA-256, SHA-512, SHA3-256, SHA3-512, BLAKE2b-256, BLAKE3 and identity"
                ),
            ));
        };

        // BLAKE3 can produce a digest of any length, so a CID may ask for more than the usual 32 bytes.
        if function.algorithm == HashAlgorithm::Blake3 {
            function.digest_len = function.digest_len.max(stated_len);
        }
        Ok(function)
    }

    /// Returns a new [`Hasher`] for this function, which will produce a digest of `self.digest_len` bytes.
    ///
    /// # Errors
    ///
    /// Returns an `Unsupported` error if the function's feature is not enabled.
    pub fn hasher(self) -> Result<Hasher> {
        Ok(match self.algorithm {
            #[cfg(feature = "sha2")]
            HashAlgorithm::Sha2_256 => Hasher::Fixed(Box::new(sha2::Sha256::default())),
            #[cfg(feature = "sha2")]
            HashAlgorithm::Sha2_512 => Hasher::Fixed(Box::new(sha2::Sha512::default())),
            #[cfg(feature = "sha3")]
            HashAlgorithm::Sha3_256 => Hasher::Fixed(Box::new(sha3::Sha3_256::default())),
            #[cfg(feature = "sha3")]
            HashAlgorithm::Sha3_512 => Hasher::Fixed(Box::new(sha3::Sha3_512::default())),
            #[cfg(feature = "blake2")]
            HashAlgorithm::Blake2b256 => Hasher::Fixed(Box::new(blake2::Blake2b256::default())),
            #[cfg(feature = "blake3")]
            HashAlgorithm::Blake3 => Hasher::Blake3(Box::default(), self.digest_len),
            #[allow(unreachable_patterns, reason = "with all features, every function has its own arm")]
            _ => {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    format_args!("the hash {} needs the feature `{}` of serde_dagjson", self.name, self.feature),
                ));
            }
        })
    }

    /// Hashes `block`, and returns its CIDv1 with the multicodec code `codec`.
    ///
    /// # Errors
    ///
    /// Returns an `Unsupported` error if the function's feature is not enabled.
    ///
    /// # Panics
    ///
    /// Panics if `self.digest_len` is more than the 64 bytes that a `Cid` holds, which is not so for any row of
    /// [`HASH_FUNCTIONS`].
    pub fn cid(self, codec: u64, block: &[u8]) -> Result<Cid> {
        let mut hasher = self.hasher()?;
        hasher.update(block);
        let multihash = Multihash::wrap(self.code, &hasher.finalize()).expect("the digest has at most 64 bytes");
        Ok(Cid::new_v1(codec, multihash))
    }
}

/// An incremental hasher: pass it the input in chunks with `update`, and then call `finalize`.
#[derive(Clone)]
pub enum Hasher {
    /// Any hash function whose digest has a fixed length, such as SHA-256.
    Fixed(Box<dyn DynDigest>),
    /// BLAKE3, and the length in bytes of the digest to produce.
    #[cfg(feature = "blake3")]
    Blake3(Box<blake3::Hasher>, usize),
}

impl Hasher {
    /// Hashes the next piece of the input.
    pub fn update(&mut self, bytes: &[u8]) {
        match self {
            Self::Fixed(state) => state.update(bytes),
            #[cfg(feature = "blake3")]
            Self::Blake3(state, _) => _ = state.update(bytes),
        }
    }

    /// Returns the digest of all the input that was passed to `update`.
    pub fn finalize(self) -> Vec<u8> {
        match self {
            Self::Fixed(state) => state.finalize().into(),
            #[cfg(feature = "blake3")]
            Self::Blake3(state, digest_len) => {
                let mut digest = alloc::vec![0; digest_len];
                state.finalize_xof().fill(&mut digest);
                digest
            }
        }
    }
}

/// Run these tests with each hash feature on its own too, as in `--no-default-features --features blake3`, to cover the
/// errors for the disabled hash functions.
#[cfg(test)]
mod tests {
    use alloc::{format, string::ToString};

    use super::*;
    use crate::{DAG_JSON_CODE, from_block, to_block_with};

    #[test]
    fn the_table_is_in_the_order_of_the_variants() {
        for function in HASH_FUNCTIONS {
            assert_eq!(HashFunction::of(function.algorithm).code, function.code);
        }
    }

    #[test]
    fn a_hash_works_if_its_feature_is_enabled_and_otherwise_names_the_feature() {
        let features = [
            ("blake2", cfg!(feature = "blake2")),
            ("blake3", cfg!(feature = "blake3")),
            ("sha2", cfg!(feature = "sha2")),
            ("sha3", cfg!(feature = "sha3")),
        ];
        for function in HASH_FUNCTIONS {
            let made = to_block_with(&7, function.algorithm);
            if features.contains(&(function.feature, true)) {
                let (cid, block) = made.unwrap();
                assert_eq!(from_block::<u8>(&cid, &block).unwrap(), 7);
                continue;
            }

            let cid = Cid::new_v1(DAG_JSON_CODE, Multihash::wrap(function.code, &[0; 32]).unwrap());
            for error in [made.unwrap_err(), from_block::<u8>(&cid, b"7").unwrap_err()] {
                assert_eq!(error.kind(), ErrorKind::Unsupported);
                assert!(error.to_string().contains(&format!("feature `{}`", function.feature)), "{error}");
            }
        }
    }
}
