//! `to_cid`: computes the CID under which the MemoDB server stores a value. MemoDB calls a stored value a *node*.
//!
//! The server hashes a binary encoding of the node, called its *block*, and not the JSON text. `to_cid` serializes the
//! value as JSON, converts that text with the [`block`] module, and hashes the result. Going through the text means
//! that `to_cid` accepts exactly the values that `to_vec` accepts, and that both see the same data.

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

/// If a value's binary encoding has at most this many bytes, MemoDB stores those bytes in the CID instead of hashing
/// them. Up to this length, the CID is no longer than one that holds a BLAKE2b digest.
const LONGEST_INLINE_BLOCK: usize = 34;

/// Returns the CID that the MemoDB server assigns to `value` when it is stored as a node.
///
/// A node is a value that MemoDB stores. Its CID is computed from its CBOR encoding, or from its bytes if the node is a
/// byte string, and not from the JSON text. If there are at most 34 bytes, they are stored in the CID itself, with the
/// identity hash. Otherwise they are hashed with BLAKE2b-256. Use [`link_to_string`](crate::link_to_string) to format
/// the CID as the server does.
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
    /// Computes the CID of `value` as [`to_cid()`] does, with these options.
    ///
    /// # Errors
    ///
    /// Fails whenever [`Options::to_vec`] fails. In particular, `max_bytes` applies to the value's JSON text, and not
    /// to the CBOR that is hashed.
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
