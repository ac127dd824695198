//! The bounds that reading and writing share.

use crate::error::{Error, ErrorExt, ErrorKind};

/// How deep and how long a document may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// Levels of lists and maps.
    pub max_depth: usize,
    /// Bytes of text.
    pub max_bytes: usize,
}

impl Limits {
    /// 256 levels and 1 GiB.
    pub const DEFAULT: Self = Self { max_depth: 256, max_bytes: 1 << 30 };

    /// The error for a document past `max_depth`.
    #[cold]
    pub fn too_deep(self) -> Error {
        let levels = self.max_depth;
        Error::new(
            ErrorKind::DepthLimit,
            format_args!("nesting is deeper than the limit of {levels} levels; raise `max_depth` to allow it"),
        )
    }

    /// The error for a document past `max_bytes`.
    #[cold]
    pub fn too_long(self) -> Error {
        let bytes = self.max_bytes;
        Error::new(
            ErrorKind::SizeLimit,
            format_args!("the document is longer than the limit of {bytes} bytes; raise `max_bytes` to allow it"),
        )
    }
}
