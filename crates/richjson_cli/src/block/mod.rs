//! Blocks: bytes that are named by their hash.

mod address;
mod cost;
mod hasher;
mod scan;

use richjson_core::Cid;
use richjson_core::cid::multihash::Multihash;
use sha2::{Digest, Sha256};

pub use address::Address;
pub use cost::cost_of_values;
pub use scan::Scan;

const RAW: u64 = 0x55;
/// The codec of every CIDv0.
const DAG_PB: u64 = 0x70;
pub const DAG_CBOR: u64 = 0x71;
/// MemoDB's codec for a node with NaN, an infinity or an integer from 2^63 on.
const DAG_CBOR_UNRESTRICTED: u64 = 0x0171;

/// The CIDv1 of `block` in `codec`, with SHA-256.
pub fn cid_of(codec: u64, block: &[u8]) -> Cid {
    let hash = Multihash::wrap(hasher::SHA2_256, &Sha256::digest(block)).expect("a `Cid` has room for 32 bytes");
    Cid::new_v1(codec, hash)
}
