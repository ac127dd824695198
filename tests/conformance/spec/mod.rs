//! The examples and the normative statements of the three specifications.

mod dag_json;
mod memodb_json;
mod tjson;
