//! How the formats work with other crates: the wrappers `JsonForm` and `Embedded`, transcoding, type erasure, the IPLD
//! crates, and the private names of other crates that the libraries recognize.
//!
//! Users get the newest versions of those crates, so CI also runs this binary without the lock file's versions. The
//! tests that need other features of `serde_json` are in `tests/serde_json_features/`.
#![allow(unexpected_cfgs, reason = "`typetag`'s macros name targets that older compilers lack")]

#[allow(dead_code, reason = "shared with another test binary")]
#[path = "../conformance/check.rs"]
mod check;
#[path = "../formats/mod.rs"]
mod formats;
#[allow(dead_code, reason = "shared with another test binary")]
#[path = "../limits/guard.rs"]
mod guard;
#[allow(dead_code, reason = "shared with another test binary")]
#[path = "../limits/meter.rs"]
mod meter;
#[allow(dead_code, reason = "shared with another test binary")]
#[path = "../conformance/samples.rs"]
mod samples;

mod embedded;
mod errors;
mod ipld;
mod json_form;
mod private_names;
mod seeds_and_erasure;
mod transcoding;
