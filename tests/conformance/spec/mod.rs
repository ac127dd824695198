//! Checks each format against the examples and the normative statements of its specification.
//!
//! What the specifications leave open is tested in `rules/`.

mod dag_json;
mod memodb_json;
mod tjson;
