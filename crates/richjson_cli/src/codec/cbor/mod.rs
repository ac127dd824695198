//! Reads, validates and writes DAG-CBOR, the binary format that has the same kinds of value as DAG-JSON.
//!
//! The tests compare this module with `serde_ipld_dagcbor`. The command cannot use that crate: it has a fixed depth
//! limit, its errors have no path or offset, it cannot be made lenient for `--lossy`, and it copies its output once for
//! each enclosing map.

mod lexer;
mod read;
mod rules;
mod validate;
mod write;

pub use read::read;
pub use rules::ENCODING_CHANGES;
pub use validate::validate;
pub use write::write;
