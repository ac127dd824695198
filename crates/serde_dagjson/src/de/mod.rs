//! Deserialization of DAG-JSON.
//!
//! The items here are re-exported from the crate root. They have the same paths as in `serde_ipld_dagjson`, so code
//! that was written for that crate needs only the crate's name changed.

pub(crate) mod bytes;
pub(crate) mod rules;

#[doc(no_inline)]
#[cfg(feature = "std")]
pub use crate::from_reader;
#[doc(no_inline)]
pub use crate::{Deserializer, from_slice};
