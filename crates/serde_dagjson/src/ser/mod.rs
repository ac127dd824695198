//! The writing half of the crate, under the path that `serde_ipld_dagjson` has for it.

pub(crate) mod encoding;

#[doc(no_inline)]
#[cfg(feature = "std")]
pub use crate::to_writer;
#[doc(no_inline)]
pub use crate::{Serializer, to_vec};
