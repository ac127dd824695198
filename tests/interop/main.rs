//! Exchanges documents with `@ipld/dag-json` and `tjson-js`. These tests need Node: `tests/interop/run` runs them.

mod dag_json;
mod data;
mod documents;
mod peer;
mod tjson;
