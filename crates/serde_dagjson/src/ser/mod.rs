//! Serialization. These functions and types are also at the crate root, and are repeated here under the path that
//! `serde_ipld_dagjson` uses for them.

pub(crate) mod format;

#[doc(no_inline)]
#[cfg(feature = "std")]
pub use crate::to_writer;
#[doc(no_inline)]
pub use crate::{Serializer, to_vec};
