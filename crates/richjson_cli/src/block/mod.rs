//! Compares a block with its CID, for the `verify` subcommand.
//!
//! A *block* is any sequence of bytes that is identified by its hash. Its *CID* (content identifier) consists of a code
//! for the block's format, called the codec, a code for the hash function, and the digest. With the *identity* hash
//! function, the digest is the block itself.

mod expected_cid;
mod memory_estimate;
mod scanner;

pub use expected_cid::{DAG_CBOR_CODE, ExpectedCid};
pub use memory_estimate::estimate_conversion_memory;
pub use scanner::BlockScanner;
