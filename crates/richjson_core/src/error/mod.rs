//! The one error type of all three formats.

mod context;
mod from_serde;
mod kind;
mod position;
mod quote;

use alloc::{
    boxed::Box,
    format,
    string::{String, ToString},
};
use core::fmt::{self, Debug, Display};
use core::ops::Range;

pub(crate) use context::ErrorContext;
pub(crate) use from_serde::is_described_as;
pub use kind::{Cause, ErrorKind};
pub(crate) use position::{BYTE_ORDER_MARK, TextPosition, TextPosition as Position};
pub use quote::{Quoted, is_invisible};

/// The result of reading or writing a document.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a document could not be read or written, and where.
///
/// The message gives the path to the value, the cause and, on reading, the position:
///
/// ```text
/// entries[2].hash: a CIDv1 link must be base32 (prefix `b`), found prefix `z` at line 7 column 14
/// ```
///
/// Input that a message quotes is cut short and has its control characters escaped, so it is safe to print. The
/// wording may improve between releases; match on [`kind`](Error::kind) instead.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    /// Where the message names an option that would help.
    option: Option<Advice>,
    cause: Cause,
    path: String,
    offset: Option<usize>,
    /// Line and column, counted once the error has reached the top of the document.
    place: Option<(usize, usize)>,
    #[cfg(feature = "std")]
    source: Option<std::io::Error>,
}

/// Where a message advises an option.
#[derive(Clone)]
struct Advice {
    whole: Range<usize>,
    name: Range<usize>,
}

impl Error {
    /// The class of failure.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether a reader or a writer failed. Exactly one of the four `is_` methods holds for each error.
    #[must_use]
    pub fn is_io(&self) -> bool {
        self.kind() == ErrorKind::Io
    }

    /// Whether the input ended before the document did.
    #[must_use]
    pub fn is_eof(&self) -> bool {
        self.kind() == ErrorKind::Eof
    }

    /// Whether the text is at fault: it is not UTF-8 or JSON, misspells a number, is not canonical or passes a limit.
    #[must_use]
    pub fn is_syntax(&self) -> bool {
        use ErrorKind::{DepthLimit, Encoding, InvalidNumber, NotCanonical, SizeLimit, Syntax};
        matches!(self.kind(), Encoding | Syntax | InvalidNumber | NotCanonical | DepthLimit | SizeLimit)
    }

    /// Whether the data is at fault: it breaks a rule of the format, does not fit the Rust type, or cannot be written.
    #[must_use]
    pub fn is_data(&self) -> bool {
        !(self.is_io() || self.is_eof() || self.is_syntax())
    }

    /// The kind of the I/O error, if a reader or a writer failed.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn io_error_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.source.as_ref().map(std::io::Error::kind)
    }

    /// The cause alone, without the path and the position that `Display` puts around it.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The way from the top of the document to the value at fault, such as `entries[2].hash`; empty for the top
    /// itself. A key that is not a plain word is quoted, as in `files["a.txt"]`.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The line of the fault, from 1. `None` unless the error came from reading text.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.0.place.map(|(line, _)| line)
    }

    /// The column of the fault in characters, from 1. `None` unless the error came from reading text.
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        self.0.place.map(|(_, column)| column)
    }

    /// How many bytes of input come before the fault. `None` unless the error came from reading text.
    #[must_use]
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    #[inline(never)]
    fn with_message(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            option: None,
            cause: Cause::Other,
            path: String::new(),
            offset: None,
            place: None,
            #[cfg(feature = "std")]
            source: None,
        }))
    }

    /// For a message from other code, which may have input in it.
    #[cold]
    fn printable(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self::with_message(kind, quote::printable(message))
    }

    #[cfg(feature = "std")]
    pub(crate) fn io(source: std::io::Error) -> Self {
        let mut error = Self::printable(ErrorKind::Io, format_args!("{source}"));
        error.0.source = Some(source);
        error
    }

    /// Replaces a vague kind with an exact one.
    pub(crate) fn refine(&mut self, vague: ErrorKind, exact: ErrorKind) {
        if self.0.kind == vague {
            self.0.kind = exact;
        }
    }

    pub(crate) fn because(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    /// Everything but the I/O source, which cannot be cloned.
    pub(crate) fn duplicate(&self) -> Self {
        let mut copy = Self::with_message(self.0.kind, self.0.message.clone());
        copy.0.option.clone_from(&self.0.option);
        copy.0.path.clone_from(&self.0.path);
        copy.0.offset = self.0.offset;
        copy
    }

    /// Turns the offset into a line and a column of `input`, which begins at `origin`.
    #[cold]
    pub(crate) fn resolve(&mut self, input: &[u8], mut origin: TextPosition) {
        if let (Some(offset), None) = (self.0.offset, self.0.place) {
            origin.advance(&input[..offset.min(input.len())]);
            self.0.offset = Some(origin.offset);
            self.0.place = Some((origin.line, origin.column));
        }
    }

    /// Moves an error at or after `gap` in `input`, where a piece of its document is missing, to its true place. The
    /// text after the gap begins at `origin`.
    #[cfg(feature = "std")]
    pub(crate) fn move_past_gap(&mut self, input: &[u8], gap: usize, origin: TextPosition) {
        if let Some(offset) = self.0.offset.and_then(|offset| offset.checked_sub(gap)) {
            (self.0.offset, self.0.place) = (Some(offset), None);
            self.resolve(&input[gap..], origin);
        }
    }

    /// Puts the member `key` in the path, if `result` is an error.
    #[inline]
    pub(crate) fn in_key<T>(mut result: Result<T>, key: &str) -> Result<T> {
        if let Err(error) = &mut result {
            error.within_key(key);
        }
        result
    }

    /// Puts the element `index` in the path, if `result` is an error.
    #[inline]
    pub(crate) fn in_index<T>(mut result: Result<T>, index: usize) -> Result<T> {
        if let Err(error) = &mut result {
            error.within_index(index);
        }
        result
    }

    fn prepend(&mut self, step: &[&str]) {
        let path = &mut self.0.path;
        // Growing it for each step would cost more than the rest of a short refusal.
        path.reserve(if path.is_empty() { 64 } else { 0 });
        if !path.is_empty() && !path.starts_with('[') {
            path.insert(0, '.');
        }
        step.iter().rev().for_each(|part| path.insert_str(0, part));
    }
}

/// How the format crates make errors and place them, and how the command shows them.
#[doc(hidden)]
pub trait ErrorExt {
    /// An error with no place yet.
    fn new(kind: ErrorKind, message: impl Display) -> Self;
    /// Sets the offset, unless a more exact one is known.
    fn locate(&mut self, offset: usize);
    /// Drops the offset, for an error found in text that the user never sees.
    fn forget_offset(&mut self);
    /// Records that the error lies within a map's member.
    fn within_key(&mut self, key: &str);
    /// Records that the error lies within a list's element.
    fn within_index(&mut self, index: usize);
    /// Adds advice to the message.
    fn advise(&mut self, advice: &str);
    /// Adds advice that names `option`, in backticks between `before` and `after`.
    fn advise_option(&mut self, before: &str, option: &str, after: &str);
    /// The path and the message as `Display` gives them, with no position. An option gets `rename`'s name for it, or
    /// else the advice that names it is left out.
    fn reworded(&self, rename: fn(&str) -> Option<&str>) -> String;
    /// What is known of the fault beyond its kind.
    fn cause(&self) -> Cause;
}

#[doc(hidden)]
impl ErrorExt for Error {
    #[cold]
    #[inline(never)]
    fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::with_message(kind, quote::message(format_args!("{message}")))
    }

    #[cold]
    fn locate(&mut self, offset: usize) {
        self.0.offset.get_or_insert(offset);
    }

    fn forget_offset(&mut self) {
        self.0.offset = None;
    }

    #[cold]
    fn within_key(&mut self, key: &str) {
        self.prepend(&[&quote::path_step(key)]);
    }

    #[cold]
    fn within_index(&mut self, index: usize) {
        self.prepend(&["[", itoa::Buffer::new().format(index), "]"]);
    }

    #[cold]
    fn advise(&mut self, advice: &str) {
        self.0.message.push_str("; ");
        self.0.message.push_str(advice);
    }

    #[cold]
    fn advise_option(&mut self, before: &str, option: &str, after: &str) {
        let start = self.0.message.len();
        self.advise(&format!("{before}`{option}`{after}"));
        let name_end = self.0.message.len() - after.len() - 1;
        self.0.option = Some(Advice { whole: start..self.0.message.len(), name: name_end - option.len()..name_end });
    }

    fn reworded(&self, rename: fn(&str) -> Option<&str>) -> String {
        let mut copy = self.duplicate();
        if let Some(Advice { whole, name }) = copy.0.option.take() {
            match rename(&self.0.message[name.clone()]) {
                Some(new_name) => copy.0.message.replace_range(name, new_name),
                None => copy.0.message.replace_range(whole, ""),
            }
        }
        copy.to_string()
    }

    fn cause(&self) -> Cause {
        self.0.cause
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.path.is_empty() {
            write!(f, "{}: ", quote::Abridged(&self.0.path))?;
        }
        f.write_str(&self.0.message)?;
        match self.0.place {
            Some((line, column)) => {
                let starts = if self.0.cause == Cause::SomewhereWithin { " that starts" } else { "" };
                write!(f, "{starts} at line {line} column {column}")
            }
            None => Ok(()),
        }
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Error").field(&self.0.kind).field(&self.to_string()).finish()
    }
}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_ref().map(|source| source as _)
    }
}

/// Gives back the I/O error if there was one; bad data becomes `UnexpectedEof` or `InvalidData`.
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(mut error: Error) -> Self {
        match (error.0.source.take(), error.kind()) {
            (Some(source), _) => source,
            (None, ErrorKind::Eof) => Self::new(std::io::ErrorKind::UnexpectedEof, error),
            (None, _) => Self::new(std::io::ErrorKind::InvalidData, error),
        }
    }
}
