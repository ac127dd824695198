//! DAG-CBOR.
//!
//! `serde_ipld_dagcbor`, which the tests compare with, has a fixed depth limit, gives no path or offset, cannot be made
//! lenient at run time, and copies what it writes once for each map around it.

mod check;
mod items;
mod read;
mod write;

pub use check::check;
pub use items::SPELLINGS;
pub use read::read;
pub use write::write;

/// A byte for the type and eight for the number.
const LONGEST_HEAD: usize = 9;
const LINK_TAG: u64 = 42;
/// What stands before a CID in a link: the multibase prefix of binary data.
const LINK_PREFIX: u8 = 0;

/// Orders keys as DAG-CBOR does: shorter ones first, then by their bytes.
fn key_rank(key: &str) -> (usize, &str) {
    (key.len(), key)
}
