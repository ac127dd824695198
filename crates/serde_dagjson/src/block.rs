//! The public functions that make and verify blocks.
//!
//! A block is the text of one document, and its CID holds a hash of exactly those bytes. Whoever has the CID can
//! therefore fetch the block from an untrusted source and check it. The hash functions are in `hash.rs`.

use alloc::vec::Vec;
use core::fmt::Display;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::text::cid::invalid;
use serde::{Deserialize, Serialize};

use crate::hash::{HashAlgorithm, HashFunction, IDENTITY};
use crate::{Cid, DAG_JSON_CODE, Error, ErrorKind, Options, Result};

/// Returns the CID of `value` as a DAG-JSON block.
///
/// The CID has version 1 and holds the SHA-256 hash of the text that [`to_vec`](crate::to_vec) writes. Use
/// [`to_block`] to get that text too.
///
/// # Errors
///
/// Fails if [`to_vec`](crate::to_vec) cannot write `value`.
///
/// # Examples
///
/// Compute the CID of the document `[2]`:
///
/// ```
/// let cid = serde_dagjson::to_cid(&[2])?;
/// assert_eq!(cid.to_string(), "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[cfg(feature = "sha2")]
pub fn to_cid<T: ?Sized + Serialize>(value: &T) -> Result<Cid> {
    Options::new().to_cid(value)
}

/// Serializes `value` as a DAG-JSON block, and returns the block's CID and its bytes.
///
/// The CID has version 1 and holds a SHA-256 hash. Use [`to_block_with`] to choose another hash function.
///
/// # Errors
///
/// Fails if [`to_vec`](crate::to_vec) cannot write `value`.
///
/// # Examples
///
/// Make a block, ready to be stored under its CID:
///
/// ```
/// let (cid, block) = serde_dagjson::to_block(&[2])?;
/// assert_eq!(block, b"[2]");
/// assert_eq!(cid.to_string(), "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[cfg(feature = "sha2")]
pub fn to_block<T: ?Sized + Serialize>(value: &T) -> Result<(Cid, Vec<u8>)> {
    Options::new().to_block(value)
}

/// Serializes `value` as a DAG-JSON block, and returns the block's bytes with a CIDv1 that is made with `algorithm`.
///
/// # Errors
///
/// Fails if [`to_vec`](crate::to_vec) cannot write `value`. Returns an [`Unsupported`](ErrorKind::Unsupported) error
/// if the feature that `algorithm` needs is not enabled.
///
/// # Examples
///
/// With the feature `blake3`, make a block whose CID holds a BLAKE3 hash, and read the block back:
///
/// ```
/// # #[cfg(feature = "blake3")] {
/// use serde_dagjson::{HashAlgorithm, from_block, to_block_with};
///
/// let (cid, block) = to_block_with(&[2], HashAlgorithm::Blake3)?;
/// assert_eq!(cid.hash().code(), 0x1e);
/// assert_eq!(from_block::<Vec<u8>>(&cid, &block)?, [2]);
/// # }
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
pub fn to_block_with<T: ?Sized + Serialize>(value: &T, algorithm: HashAlgorithm) -> Result<(Cid, Vec<u8>)> {
    Options::new().to_block_with(value, algorithm)
}

/// Checks that `block` matches `cid`, and then deserializes it as [`from_slice`](crate::from_slice) does.
///
/// The bytes are hashed as they are, so the block need not be in the canonical encoding. The CID may use the identity
/// hash, or any [`HashAlgorithm`] whose feature is enabled. A BLAKE3 digest may be longer than the usual 32 bytes.
///
/// # Errors
///
/// - Returns [`HashMismatch`](ErrorKind::HashMismatch) if the block does not match the CID.
/// - Returns [`InvalidLink`](ErrorKind::InvalidLink) if the CID's codec is not DAG-JSON, or if its digest is truncated
///   or too long.
/// - Returns [`Unsupported`](ErrorKind::Unsupported) if the CID's hash function is unknown, or if it needs a feature
///   that is not enabled. The message then names the feature.
/// - Fails if [`from_slice`](crate::from_slice) cannot read the block as a `T`.
///
/// # Examples
///
/// With the feature `sha2`, accept the block that a CID names and reject any other:
///
/// ```
/// # #[cfg(feature = "sha2")] {
/// use serde_dagjson::{ErrorKind, from_block};
///
/// let cid = "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq".parse()?;
/// assert_eq!(from_block::<Vec<u8>>(&cid, b"[2]")?, [2]);
/// assert_eq!(from_block::<Vec<u8>>(&cid, b"[3]").unwrap_err().kind(), ErrorKind::HashMismatch);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn from_block<'de, T: Deserialize<'de>>(cid: &Cid, block: &'de [u8]) -> Result<T> {
    Options::new().from_block(cid, block)
}

impl Options {
    /// Returns the CID of `value` as [`to_cid()`] does, but with these options.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_cid()`].
    #[cfg(feature = "sha2")]
    pub fn to_cid<T: ?Sized + Serialize>(self, value: &T) -> Result<Cid> {
        self.to_block(value).map(|(cid, _)| cid)
    }

    /// Serializes `value` and returns its CID and its bytes, as [`to_block()`] does, but with these options.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_block()`].
    #[cfg(feature = "sha2")]
    pub fn to_block<T: ?Sized + Serialize>(self, value: &T) -> Result<(Cid, Vec<u8>)> {
        self.to_block_with(value, HashAlgorithm::Sha2_256)
    }

    /// Serializes `value` and returns its CID and its bytes, as [`to_block_with()`] does, but with these options.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_block_with()`].
    pub fn to_block_with<T: ?Sized + Serialize>(self, value: &T, algorithm: HashAlgorithm) -> Result<(Cid, Vec<u8>)> {
        let block = self.to_vec(value)?;
        let cid = HashFunction::of(algorithm).cid(DAG_JSON_CODE, &block)?;
        Ok((cid, block))
    }

    /// Verifies and deserializes a block as [`from_block()`] does, but with these options.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`from_block()`].
    pub fn from_block<'de, T: Deserialize<'de>>(self, cid: &Cid, block: &'de [u8]) -> Result<T> {
        verify(cid, block)?;
        self.from_slice(block)
    }
}

/// Checks that `cid` identifies `block`: its codec must be DAG-JSON, and its digest must be the untruncated hash of
/// `block`.
fn verify(cid: &Cid, block: &[u8]) -> Result<()> {
    let codec = cid.codec();
    if codec != DAG_JSON_CODE {
        return Err(invalid(format_args!("the CID's codec is {codec:#x}, not DAG-JSON ({DAG_JSON_CODE:#x})")));
    }

    let digest = cid.hash().digest();
    if cid.hash().code() == IDENTITY {
        if digest != block {
            return Err(mismatch(cid, "that identity CID contains other bytes"));
        }
        return Ok(());
    }

    let len = digest.len();
    let function = HashFunction::for_multihash(cid.hash().code(), len)?;
    let actual = function.cid(codec, block)?;

    // Reject a truncated digest even if it matches the start of the real hash, because a short digest is easy to forge.
    let HashFunction { name, digest_len, .. } = function;
    if len != digest_len {
        let problem = if len < digest_len { "truncated" } else { "too long" };
        return Err(invalid(format_args!("the CID's digest is {problem}: {len} bytes, where {name} has {digest_len}")));
    }
    if actual != *cid {
        return Err(mismatch(cid, format_args!("its bytes have the CID {actual}")));
    }
    Ok(())
}

fn mismatch(cid: &Cid, detail: impl Display) -> Error {
    Error::new(ErrorKind::HashMismatch, format_args!("hash mismatch: the block does not match {cid}; {detail}"))
}
