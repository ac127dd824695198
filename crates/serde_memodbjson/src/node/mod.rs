//! A node's CID, by the rule of the MemoDB server.

mod block;

use blake2::{Blake2b256, Digest};
use richjson_core::cid::multihash::Multihash;
use serde::Serialize;

use crate::{Cid, Options, Result};
use block::Block;

// Multihash codes.
const IDENTITY: u64 = 0x00;
const BLAKE2B_256: u64 = 0xb220;

/// A block of up to this many bytes stands in its CID, which is then no longer than with a hash.
const LONGEST_INLINE: usize = 34;

/// The CID that the MemoDB server gives `value` as a node.
///
/// It is not a hash of the text but of the node's CBOR, or of its bytes if it is a byte string: the identity hash for
/// up to 34 bytes, and otherwise BLAKE2b-256. [`link_to_string`](crate::link_to_string) spells it as the server does.
///
/// ```
/// let cid = serde_memodbjson::to_cid(&())?;
/// assert_eq!(serde_memodbjson::link_to_string(&cid.into())?, "uAXEAAfY");
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// As [`to_vec`](crate::to_vec): a value that is no MemoDB JSON has no CID.
pub fn to_cid<T: ?Sized + Serialize>(value: &T) -> Result<Cid> {
    Options::new().to_cid(value)
}

impl Options {
    /// [`to_cid()`] with these options. `max_bytes` bounds the node's JSON text.
    pub fn to_cid<T: ?Sized + Serialize>(self, value: &T) -> Result<Cid> {
        // The text has its keys in CBOR's order, and going through it leaves no way for the two to disagree.
        self.to_string(value).map(|text| cid_of(&Block::of(&text)))
    }
}

fn cid_of(block: &Block) -> Cid {
    let hash = if let Some(bytes) = block.within(LONGEST_INLINE) {
        Multihash::wrap(IDENTITY, bytes)
    } else {
        let mut hasher = Blake2b256::new();
        block.pieces(|piece| hasher.update(piece));
        Multihash::wrap(BLAKE2B_256, &hasher.finalize())
    };
    Cid::new_v1(block.codec, hash.expect("a `Cid` has room for 34 bytes"))
}
