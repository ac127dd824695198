//! Reading TJSON.
//!
//! The core crate parses the JSON and drives serde's visitors. This module tells it what each value means. In TJSON a
//! member's key ends in a type tag, as in `"ports:A<u>":["80"]`, and the tag alone decides how the value is read. So
//! the core reads every value under a [`Tag`], which implements the core's `Rules` and `DeserializeHooks` traits.
//!
//! - [`tag`] parses tags.
//! - [`rules`] reads a value under its tag, with the help of [`integer`], [`envelope`] and [`set`].
//! - [`hooks`] answers the serde requests that TJSON treats specially, with the help of [`mod@tuple`].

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
