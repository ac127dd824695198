//! The limits on a document's depth and length, and the errors for exceeding them.
//!
//! Each format's `Options` holds a [`Limits`], and passes it to the lexer when reading and to the writer when writing.
//! Those two enforce the limits. They get their errors from here, so that the messages are the same in both directions.

use core::fmt;

use crate::error::{Error, ErrorExt, ErrorKind};

/// How deeply nested and how long a document may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// The greatest number of lists and maps that may be nested inside one another.
    pub max_depth: usize,
    /// The greatest length of a document's text, in bytes.
    pub max_bytes: usize,
}

impl Limits {
    /// The limits that apply unless the user sets others: 256 levels of nesting and 1 GiB of text.
    pub const DEFAULT: Self = Self { max_depth: 256, max_bytes: 1 << 30 };

    /// No limits at all. Use this only for a second pass over text that has already been checked against the user's
    /// limits.
    pub const NONE: Self = Self { max_depth: usize::MAX, max_bytes: usize::MAX };

    /// Returns the error for a document that is nested more deeply than `max_depth` allows.
    #[cold]
    pub fn too_deep(self) -> Error {
        limit_error(
            ErrorKind::DepthLimit,
            format_args!("nesting is deeper than the limit of {} levels", self.max_depth),
            "max_depth",
        )
    }

    /// Returns the error for a document that is longer than `max_bytes` allows.
    #[cold]
    pub fn too_long(self) -> Error {
        limit_error(
            ErrorKind::SizeLimit,
            format_args!("the document is longer than the limit of {} bytes", self.max_bytes),
            "max_bytes",
        )
    }
}

/// Builds an error whose message ends with the advice to raise the limit named `option`.
fn limit_error(kind: ErrorKind, message: fmt::Arguments<'_>, option: &str) -> Error {
    let mut error = Error::new(kind, message);
    error.add_option_hint("raise ", option, " to allow it");
    error
}
