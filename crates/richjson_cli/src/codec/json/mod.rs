//! Plain JSON: DAG-JSON with no links, no bytes and no reserved key.
//!
//! `serde_json` would turn large integers into floats and let the last of two equal keys win. Building on
//! `serde_dagjson` gives the numbers, the checks and the messages of the other formats.

mod read;
mod write;

pub use read::read;
pub use write::write;
