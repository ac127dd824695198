//! Exchanges documents with other implementations: JavaScript's `@ipld/dag-json` and `tjson-js`, and Python's
//! `dag-json`.
//!
//! The tests are ignored by default, because they need Node and Python. `tests/interop/run` installs the libraries and
//! runs the tests. Each library runs in a child process, which `peer.rs` drives.

mod dag_json;
mod data;
mod documents;
mod peer;
mod python;
mod tjson;
