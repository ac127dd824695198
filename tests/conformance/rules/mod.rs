//! The rules that settle what the specifications leave open.

mod dag_json;
mod encodings;
mod floats;
mod keys;
mod limits;
mod memodb_json;
mod numbers;
mod strings;
mod timestamps;
mod tjson_arrays;
mod tjson_envelopes_reading;
mod tjson_envelopes_writing;
mod tjson_object_hash;
mod tjson_objects;
mod tjson_sets;
mod typed_keys;
