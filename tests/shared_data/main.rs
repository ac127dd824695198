//! Published fixtures and real documents, which are kept outside the repository.
//!
//! Run with `RICHJSON_SHARED=/path/to/shared cargo test --test shared_data -- --ignored`.

mod corpus;
mod folder;
#[path = "../formats/mod.rs"]
mod formats;
mod ipld;
mod json_syntax;
mod memodb_cids;
mod object_hash;
mod round_trip;
mod tjson;
