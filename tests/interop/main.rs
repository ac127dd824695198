//! Exchanges documents with `@ipld/dag-json`, `tjson-js` and Python's `dag-json`. `tests/interop/run` installs them and
//! runs these tests.

mod dag_json;
mod data;
mod documents;
mod peer;
mod python;
mod tjson;
