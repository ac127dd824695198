//! Reading TJSON.
//!
//! `richjson_core` parses the JSON and calls serde's visitors. This module tells it what each value means. In TJSON
//! every key ends in a type tag: `"ports:A<u>":["80"]` is an array (`A`) of unsigned integers (`u`). The tag alone
//! decides how a value is read, so [`Tag`] is the type that implements the `Rules` and `DeserializeHooks` traits of
//! `richjson_core`.
//!
//! - [`tag`] parses tags.
//! - [`rules`] reads a value according to its tag, with the help of [`integer`], [`envelope`] and [`set`].
//! - [`hooks`] overrides the `Deserializer` methods in which TJSON differs from JSON, with the help of [`mod@tuple`].

mod envelope;
mod hooks;
mod integer;
mod rules;
mod set;
mod tag;
mod tuple;

pub(crate) use envelope::needs_escape;
pub(crate) use hooks::RAW_VALUE;
pub(crate) use set::{SetChecker, check_written};
#[cfg(feature = "sha2")]
pub(crate) use set::{open_unchecked_set, push_compactly};
pub use tag::Tag;
