//! The reading half of the crate, under the path that `serde_ipld_dagjson` has for it.

pub(crate) mod bytes;
pub(crate) mod rules;

#[doc(no_inline)]
#[cfg(feature = "std")]
pub use crate::from_reader;
#[doc(no_inline)]
pub use crate::{Deserializer, from_slice};
