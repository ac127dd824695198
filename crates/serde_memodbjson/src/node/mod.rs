//! `to_cid`: computes the CID under which the MemoDB server stores a value. MemoDB calls a stored value a *node*.
//!
//! The server does not hash the JSON text but a binary form of the node, its *block*. So the value is written as JSON,
//! [`block`] converts that text, and this file hashes the result. Going through the text means that `to_cid` accepts
//! exactly the values that `to_vec` accepts, and that both see the same data.

mod block;

use blake2::{Blake2b256, Digest};
use richjson_core::cid::multihash::Multihash;
use serde::Serialize;

use crate::{Cid, Options, Result};
use block::Block;

/// The multihash code of the identity hash, whose "digest" is the input itself.
const IDENTITY: u64 = 0x00;
/// The multihash code of BLAKE2b with a digest of 256 bits.
const BLAKE2B_256: u64 = 0xb220;

/// MemoDB puts a block of up to this many bytes into the CID itself, instead of hashing it. Up to this length, such a
/// CID is no longer than one with a BLAKE2b digest.
const LONGEST_INLINE_BLOCK: usize = 34;

/// Returns the CID that the MemoDB server assigns to `value` when it is stored as a node.
///
/// The CID is not a hash of the JSON text. It is made from the node's CBOR, or from its bytes if the node is a byte
/// string. Up to 34 such bytes are put into the CID itself, with the identity hash, and more are hashed with
/// BLAKE2b-256. Use [`link_to_string`](crate::link_to_string) to format the CID as the server does.
///
/// ```
/// let cid = serde_memodbjson::to_cid(&())?;
/// assert_eq!(serde_memodbjson::link_to_string(&cid.into())?, "uAXEAAfY");
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// Fails whenever [`to_vec`](crate::to_vec) fails, because a value that MemoDB JSON cannot hold has no CID.
pub fn to_cid<T: ?Sized + Serialize>(value: &T) -> Result<Cid> {
    Options::new().to_cid(value)
}

impl Options {
    /// Computes a node's CID as [`to_cid()`] does, with these options.
    ///
    /// # Errors
    ///
    /// Fails whenever [`Options::to_vec`] fails. So `max_bytes` limits the node's JSON text, not its CBOR.
    pub fn to_cid<T: ?Sized + Serialize>(self, value: &T) -> Result<Cid> {
        let block = Block::from_json(&self.to_string(value)?)?;
        Ok(cid_of(&block))
    }
}

fn cid_of(block: &Block) -> Cid {
    let hash = if block.bytes.len() <= LONGEST_INLINE_BLOCK {
        Multihash::wrap(IDENTITY, &block.bytes)
    } else {
        Multihash::wrap(BLAKE2B_256, &Blake2b256::digest(&block.bytes))
    };
    Cid::new_v1(block.codec, hash.expect("a `Cid` has room for 34 bytes"))
}
