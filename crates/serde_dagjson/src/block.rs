//! A value's CID.

use richjson_core::cid::multihash::Multihash;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::{Cid, DAG_JSON_CODE, Options, Result};

/// The multihash code of SHA-256.
const SHA2_256: u64 = 0x12;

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

impl Options {
    /// [`to_cid()`] with these options.
    pub fn to_cid<T: ?Sized + Serialize>(self, value: &T) -> Result<Cid> {
        let digest = Sha256::digest(self.to_vec(value)?);
        let hash = Multihash::wrap(SHA2_256, &digest).expect("a `Cid` has room for 32 bytes");
        Ok(Cid::new_v1(DAG_JSON_CODE, hash))
    }
}
