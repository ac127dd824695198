//! The bounds that reading and writing share.

use core::fmt;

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
        passed(ErrorKind::DepthLimit, format_args!("nesting is deeper than the limit of {levels} levels"), "max_depth")
    }

    /// The error for a document past `max_bytes`.
    #[cold]
    pub fn too_long(self) -> Error {
        let bytes = self.max_bytes;
        passed(
            ErrorKind::SizeLimit,
            format_args!("the document is longer than the limit of {bytes} bytes"),
            "max_bytes",
        )
    }
}

fn passed(kind: ErrorKind, cause: fmt::Arguments<'_>, option: &str) -> Error {
    let mut error = Error::new(kind, cause);
    error.advise_option("raise ", option, " to allow it");
    error
}
