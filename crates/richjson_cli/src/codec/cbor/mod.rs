//! Reads, validates and writes DAG-CBOR, the binary format that has the same kinds of value as DAG-JSON.
//!
//! The command has its own implementation because the `serde_ipld_dagcbor` crate has a fixed depth limit, reports
//! errors without a path or offset, cannot be made lenient for `--lossy`, and copies its output once for each enclosing
//! map. The tests compare this module with that crate.

mod lexer;
mod read;
mod rules;
mod validate;
mod write;

pub use read::read;
pub use rules::ENCODING_CHANGES;
pub use validate::validate;
pub use write::write;
