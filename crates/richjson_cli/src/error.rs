//! Errors in one document, and the paths that say which value an error is about.
//!
//! The code that reads and writes a document does not know which file or line the document came from. It returns a
//! [`DocumentError`], and the `input` module adds the file name, line and column before the error is printed.

use std::fmt::Display;

use richjson_core::__private::{Cause, ErrorExt};
use richjson_core::{Error, ErrorKind};

/// The reason why a document cannot be read or written.
pub struct DocumentError {
    pub kind: ErrorKind,
    /// The path of the offending value and the cause, as in `rows[2].id: duplicate key`.
    pub message: String,
    /// The text that joins an outer path, such as `rows[2]`, to `message`. It is `.` if `message` starts with a key,
    /// empty if `message` starts with `[`, and `: ` if `message` has no path.
    separator: &'static str,
    /// The byte offset of the error in the document. Errors that are found while writing have no offset.
    pub offset: Option<usize>,
    /// Whether the error occurred because the input has a second document after the first, as in `{} {}`.
    pub is_second_document: bool,
    /// Advice to print below the error message.
    pub help: Option<String>,
}

impl DocumentError {
    /// Creates an error that is about the document as a whole, and so has no path.
    pub fn new(kind: ErrorKind, message: &str) -> Self {
        Error::new(kind, message).into()
    }

    /// Returns the message with `outer_path` in front, for a document that is part of a larger one. For example,
    /// `id: duplicate key` within `rows[2]` becomes `rows[2].id: duplicate key`.
    pub fn message_within(&self, outer_path: &str) -> String {
        format!("{outer_path}{}{}", self.separator, self.message)
    }

    pub fn with_offset(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl From<Error> for DocumentError {
    fn from(error: Error) -> Self {
        let separator = match error.path().chars().next() {
            None => ": ",
            Some('[') => "",
            Some(_) => ".",
        };
        Self {
            kind: error.kind(),
            message: error.reworded(flag_for_option),
            separator,
            offset: error.offset(),
            is_second_document: error.cause() == Cause::SecondDocument,
            help: None,
        }
    }
}

/// Returns the command-line flag that corresponds to a library option, such as `--max-depth` for `max_depth`, so that
/// error messages can recommend the flag. Returns `None` if there is no such flag, and the message then omits its
/// recommendation.
fn flag_for_option(option: &str) -> Option<&str> {
    match option {
        "max_depth" => Some("--max-depth"),
        "max_bytes" => Some("--max-bytes"),
        "envelopes" => Some("--envelopes"),
        "Revision::Multibase" => Some("--revision multibase"),
        "Revision::Current" => Some("--revision current"),
        _ => None,
    }
}

/// The keys and indices that lead from the top-level value of a document to one of its values.
///
/// A path is a linked list on the call stack: `Key` and `Index` borrow their parent's path. So a recursive function can
/// track its position without allocating.
#[derive(Clone, Copy)]
pub enum ValuePath<'a> {
    Root,
    Key(&'a ValuePath<'a>, &'a str),
    Index(&'a ValuePath<'a>, usize),
}

impl ValuePath<'_> {
    /// Adds this path to `error`, in the notation that parse errors also use, such as `rows[2].id`.
    pub fn attach_to(&self, mut error: Error) -> DocumentError {
        let mut path = self;
        // Walk from the innermost key or index to the root, because each one is prepended to the path in `error`.
        loop {
            match *path {
                Self::Root => return error.into(),
                Self::Key(parent, key) => {
                    error.within_key(key);
                    path = parent;
                }
                Self::Index(parent, index) => {
                    error.within_index(index);
                    path = parent;
                }
            }
        }
    }

    /// Creates an `Unsupported` error with `message` for the value at this path.
    pub fn unsupported(&self, message: impl Display) -> DocumentError {
        self.attach_to(Error::new(ErrorKind::Unsupported, message))
    }
}
