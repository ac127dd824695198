//! Blocks: documents that are named by their hash.

use alloc::vec::Vec;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::text::cid::invalid;
use richjson_core::cid::multihash::Multihash;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256, Sha512};

use crate::{Cid, DAG_JSON_CODE, Error, ErrorKind, Options, Result};

// Multihash codes.
const IDENTITY: u64 = 0x00;
const SHA2_256: u64 = 0x12;
const SHA2_512: u64 = 0x13;

/// The CID of `value` as a DAG-JSON block: version 1, with the SHA-256 hash of what [`to_vec`](crate::to_vec) writes.
///
/// ```
/// let cid = serde_dagjson::to_cid(&[2])?;
/// assert_eq!(cid.to_string(), "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec`](crate::to_vec).
pub fn to_cid<T: ?Sized + Serialize>(value: &T) -> Result<Cid> {
    Options::new().to_cid(value)
}

/// The CID that [`to_cid`] gives, together with the bytes that it names.
///
/// ```
/// let (cid, block) = serde_dagjson::to_block(&[2])?;
/// assert_eq!(block, b"[2]");
/// assert_eq!(cid.to_string(), "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq");
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec`](crate::to_vec).
pub fn to_block<T: ?Sized + Serialize>(value: &T) -> Result<(Cid, Vec<u8>)> {
    Options::new().to_block(value)
}

/// Checks that `block` is what `cid` names, and then reads it as [`from_slice`](crate::from_slice) does.
///
/// The bytes are hashed as they are, so a block that another codec has spelt in its own way verifies. The hash may be
/// SHA-256, SHA-512 or the identity.
///
/// ```
/// use serde_dagjson::{ErrorKind, from_block};
///
/// let cid = "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq".parse()?;
/// assert_eq!(from_block::<Vec<u8>>(&cid, b"[2]")?, [2]);
/// assert_eq!(from_block::<Vec<u8>>(&cid, b"[3]").unwrap_err().kind(), ErrorKind::HashMismatch);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// - [`HashMismatch`](ErrorKind::HashMismatch) if `cid` names other bytes.
/// - [`InvalidLink`](ErrorKind::InvalidLink) if its codec is not DAG-JSON, or its digest is not of full length.
/// - [`Unsupported`](ErrorKind::Unsupported) if it has another hash.
/// - Those of [`from_slice`](crate::from_slice).
pub fn from_block<'de, T: Deserialize<'de>>(cid: &Cid, block: &'de [u8]) -> Result<T> {
    Options::new().from_block(cid, block)
}

impl Options {
    /// [`to_cid()`] with these options.
    pub fn to_cid<T: ?Sized + Serialize>(self, value: &T) -> Result<Cid> {
        self.to_block(value).map(|(cid, _)| cid)
    }

    /// [`to_block()`] with these options.
    pub fn to_block<T: ?Sized + Serialize>(self, value: &T) -> Result<(Cid, Vec<u8>)> {
        let block = self.to_vec(value)?;
        Ok((cid_of::<Sha256>(SHA2_256, &block), block))
    }

    /// [`from_block()`] with these options.
    pub fn from_block<'de, T: Deserialize<'de>>(self, cid: &Cid, block: &'de [u8]) -> Result<T> {
        verify(cid, block)?;
        self.from_slice(block)
    }
}

fn cid_of<H: Digest>(hash_code: u64, block: &[u8]) -> Cid {
    let hash = Multihash::wrap(hash_code, &H::digest(block)).expect("a `Cid` has room for either SHA-2 digest");
    Cid::new_v1(DAG_JSON_CODE, hash)
}

fn verify(cid: &Cid, block: &[u8]) -> Result<()> {
    let codec = cid.codec();
    if codec != DAG_JSON_CODE {
        return Err(invalid(format_args!("the CID's codec is {codec:#x}, not DAG-JSON ({DAG_JSON_CODE:#x})")));
    }
    match cid.hash().code() {
        SHA2_256 => verify_digest::<Sha256>("SHA-256", cid, block),
        SHA2_512 => verify_digest::<Sha512>("SHA-512", cid, block),
        IDENTITY if cid.hash().digest() == block => Ok(()),
        IDENTITY => Err(mismatch(cid, format_args!("it is not the bytes that stand in that identity hash"))),
        code => Err(Error::new(
            ErrorKind::Unsupported,
            format_args!("the CID has the unknown hash {code:#x}; expected SHA-256, SHA-512 or the identity hash"),
        )),
    }
}

fn verify_digest<H: Digest>(hash_name: &str, cid: &Cid, block: &[u8]) -> Result<()> {
    let (len, full_len) = (cid.hash().digest().len(), <H as Digest>::output_size());
    if len != full_len {
        let fault = if len < full_len { "truncated" } else { "too long" };
        return Err(invalid(format_args!(
            "the CID's digest is {fault}: {len} bytes, where {hash_name} has {full_len}"
        )));
    }
    match cid_of::<H>(cid.hash().code(), block) {
        actual if actual == *cid => Ok(()),
        actual => Err(mismatch(cid, format_args!("its bytes have the CID {actual}"))),
    }
}

fn mismatch(cid: &Cid, detail: core::fmt::Arguments<'_>) -> Error {
    Error::new(ErrorKind::HashMismatch, format_args!("hash mismatch: the block does not match {cid}; {detail}"))
}
