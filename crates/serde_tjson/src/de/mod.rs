//! How TJSON is read: a member's tag says what its value must be.

mod envelope;
mod hooks;
mod integer;
mod rules;
mod set;
mod tag;
mod tuple;

pub(crate) use envelope::needs_escape;
pub(crate) use hooks::RAW_VALUE;
#[cfg(feature = "sha2")]
pub(crate) use set::open_set;
pub(crate) use set::{Identities, check_written};
pub use tag::Tag;
