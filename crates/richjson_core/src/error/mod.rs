//! The error type that the DAG-JSON, MemoDB JSON and TJSON crates share.
//!
//! An error is built in steps, so that paths and line numbers cost nothing while there is no error:
//!
//! 1. The code that detects the error supplies only a kind and a message.
//! 2. As the error is returned, each enclosing list or map adds its index or key to the front of the error's path. The
//!    innermost caller that knows a byte offset records that offset.
//! 3. The top-level deserializer converts the offset to a line and a column.

mod context;
mod kind;
mod messages;
mod position;
mod sanitize;

use alloc::{
    boxed::Box,
    format,
    string::{String, ToString},
};
use core::fmt::{self, Debug, Display, Write};
use core::ops::Range;

pub(crate) use context::ErrorContext;
pub use kind::{Cause, ErrorKind};
pub(crate) use messages::is_described_as;
pub(crate) use position::{BYTE_ORDER_MARK, TextPosition};
pub use sanitize::{Quoted, is_invisible};

/// A `Result` whose error type is [`Error`] by default.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// An error that occurred while reading or writing a document.
///
/// The `Display` text has three parts: the path to the value that failed, a message, and the position in the input.
/// The path is left out for the top-level value, and the position is left out unless text was being read.
///
/// ```text
/// entries[2].hash: a CIDv1 link must be base32 (prefix `b`), found prefix `z` at line 7 column 14
/// ```
///
/// The parts are available separately from [`path`](Self::path), [`message`](Self::message), [`line`](Self::line) and
/// [`column`](Self::column). To handle a particular error in code, match on its [`kind`](Self::kind), because the
/// wording of messages may change between releases.
///
/// An error is safe to log or to print to a terminal, even if the input is untrusted. Any input that it quotes is
/// truncated and has its control characters escaped.
///
/// All three format crates export this same type.
pub struct Error(Box<ErrorImpl>);

/// The contents of an [`Error`]. They are boxed so that a `Result` stays small when there is no error.
struct ErrorImpl {
    kind: ErrorKind,
    message: String,
    option_advice: Option<OptionAdvice>,
    cause: Cause,
    path: String,
    /// The byte offset of the error in the input.
    offset: Option<usize>,
    /// The line and the column of `offset`. They are computed only when the error reaches the top-level deserializer.
    position: Option<TextPosition>,
    #[cfg(feature = "std")]
    source: Option<std::io::Error>,
}

/// The location of advice about an option within an error's message, as byte ranges. For example, `clause` covers
/// ``; raise `max_depth` to allow it``, and `option_name` covers `max_depth`. The `richjson` command-line tool uses the
/// ranges to replace the option's name by the name of a flag, or to remove the advice.
#[derive(Clone)]
struct OptionAdvice {
    clause: Range<usize>,
    option_name: Range<usize>,
}

impl Error {
    /// Returns the category of the error, for code that needs to tell errors apart.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns `true` if the underlying `io::Read` or `io::Write` failed.
    ///
    /// For every error, exactly one of `is_io`, [`is_eof`](Self::is_eof), [`is_syntax`](Self::is_syntax) and
    /// [`is_data`](Self::is_data) returns `true`, as in `serde_json`.
    #[must_use]
    pub fn is_io(&self) -> bool {
        self.kind() == ErrorKind::Io
    }

    /// Returns `true` if the input ended before the document was complete.
    #[must_use]
    pub fn is_eof(&self) -> bool {
        self.kind() == ErrorKind::Eof
    }

    /// Returns `true` if the input was rejected as text: it is not UTF-8, is not JSON, has a malformed number, exceeds
    /// the depth limit or the size limit, or is not canonical although the options require that.
    #[must_use]
    pub fn is_syntax(&self) -> bool {
        use ErrorKind::{DepthLimit, Encoding, InvalidNumber, NotCanonical, SizeLimit, Syntax};
        matches!(self.kind(), Encoding | Syntax | InvalidNumber | NotCanonical | DepthLimit | SizeLimit)
    }

    /// Returns `true` if a value was rejected: it breaks a rule of the format, does not match the Rust type, or cannot
    /// be represented in the format.
    #[must_use]
    pub fn is_data(&self) -> bool {
        !(self.is_io() || self.is_eof() || self.is_syntax())
    }

    /// Returns the kind of the underlying I/O error, or `None` if this error was not caused by I/O.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn io_error_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.source.as_ref().map(std::io::Error::kind)
    }

    /// Returns the description of the error, without the path and the position that `Display` adds.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Returns the keys and indexes that lead to the value that failed, such as `entries[2].hash`.
    ///
    /// The path of the top-level value is empty. A key is quoted, as in `files["a.txt"]`, unless it is short and has
    /// only letters, digits, `_` and `-`.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// Returns the line of the input at which the error was found. The first line is 1.
    ///
    /// Returns `None` if the error did not come from reading text, for example if it came from writing.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        Some(self.0.position?.line)
    }

    /// Returns the column of the input at which the error was found. The first column is 1, and columns count
    /// characters, not bytes.
    ///
    /// Returns `None` if the error did not come from reading text, for example if it came from writing.
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        Some(self.0.position?.column)
    }

    /// Returns the byte offset in the input at which the error was found. The first byte has the offset 0.
    ///
    /// Returns `None` if the error did not come from reading text, for example if it came from writing.
    #[must_use]
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    #[inline(never)]
    fn with_message(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(ErrorImpl {
            kind,
            message,
            option_advice: None,
            cause: Cause::Other,
            path: String::new(),
            offset: None,
            position: None,
            #[cfg(feature = "std")]
            source: None,
        }))
    }

    /// Creates an error from a message that may contain untrusted input, such as one from a `Deserialize`
    /// implementation. The message is truncated and its control characters are escaped.
    #[cold]
    fn sanitized(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self::with_message(kind, sanitize::message(message))
    }

    #[cfg(feature = "std")]
    pub(crate) fn io(source: std::io::Error) -> Self {
        let mut error = Self::sanitized(ErrorKind::Io, format_args!("{source}"));
        error.0.source = Some(source);
        error
    }

    /// Changes the error's kind to `specific` if it is currently `general`.
    pub(crate) fn refine_kind(&mut self, general: ErrorKind, specific: ErrorKind) {
        if self.0.kind == general {
            self.0.kind = specific;
        }
    }

    /// Returns this error with its [`Cause`] set. A cause is an internal category that is more specific than the kind.
    pub(crate) fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    /// Copies the error's kind, message, path and position. `Error` is not `Clone`, because `io::Error` is not.
    pub(crate) fn duplicate(&self) -> Self {
        let mut copy = Self::with_message(self.0.kind, self.0.message.clone());
        copy.0.option_advice.clone_from(&self.0.option_advice);
        copy.0.path.clone_from(&self.0.path);
        copy.0.offset = self.0.offset;
        copy.0.position = self.0.position;
        copy
    }

    /// Computes the error's line and column from its offset in `input`, unless they are already known.
    ///
    /// `input` may be one part of a longer stream, and `input_start` is where that part begins. Afterwards the error's
    /// offset also counts from the beginning of the stream.
    #[cold]
    pub(crate) fn resolve(&mut self, input: &[u8], input_start: TextPosition) {
        if let (Some(offset), None) = (self.0.offset, self.0.position) {
            let mut position = input_start;
            position.advance(&input[..offset.min(input.len())]);
            self.set_position(position);
        }
    }

    /// Sets the error's offset, line and column, and replaces any that it had.
    pub(crate) fn set_position(&mut self, position: TextPosition) {
        self.0.offset = Some(position.offset);
        self.0.position = Some(position);
    }

    /// If `result` is an error, adds the map key `key` to the front of the error's path.
    #[inline]
    pub(crate) fn in_key<T>(mut result: Result<T>, key: &str) -> Result<T> {
        if let Err(error) = &mut result {
            error.within_key(key);
        }
        result
    }

    /// If `result` is an error, adds the list index `index` to the front of the error's path.
    #[inline]
    pub(crate) fn in_index<T>(mut result: Result<T>, index: usize) -> Result<T> {
        if let Err(error) = &mut result {
            error.within_index(index);
        }
        result
    }

    /// Adds `segment` to the front of the error's path, with a dot if one is needed. For example, the segment `a` turns
    /// the path `b[0]` into `a.b[0]`, and the path `[0]` into `a[0]`.
    fn prepend_to_path(&mut self, segment: &str) {
        let path = &mut self.0.path;
        if !path.is_empty() && !path.starts_with('[') {
            path.insert(0, '.');
        }
        path.insert_str(0, segment);
    }
}

/// The methods with which the format crates and the `richjson` command build and edit an [`Error`]. They are in a
/// hidden trait so that they do not become part of the public API of `Error`.
#[doc(hidden)]
pub trait ErrorExt {
    /// Creates an error with no path and no position. If `message` includes text from the input, wrap that text in
    /// [`Quoted`], which truncates it and escapes its control characters.
    fn new(kind: ErrorKind, message: impl Display) -> Self;

    /// Sets the error's byte offset in the input, unless it already has one. The first offset that is set is the most
    /// precise, because it comes from the innermost value.
    fn set_offset_if_unset(&mut self, offset: usize);

    /// Clears the error's byte offset. Use this if the offset refers to some other text than the user's input.
    fn clear_offset(&mut self);

    /// Adds the map key `key` to the front of the error's path. For example, `a` turns the path `b[0]` into `a.b[0]`.
    fn within_key(&mut self, key: &str);

    /// Adds the list index `index` to the front of the error's path. For example, 2 turns the path `b` into `[2].b`.
    fn within_index(&mut self, index: usize);

    /// Appends a semicolon and `advice` to the error's message.
    fn add_hint(&mut self, advice: &str);

    /// Appends advice about an option to the error's message, such as ``; raise `max_depth` to allow it``. `before` and
    /// `after` are the words around the option's name. [`reworded`](Self::reworded) can later replace that name by a
    /// command-line flag.
    fn add_option_hint(&mut self, before: &str, option: &str, after: &str);

    /// Returns the error's path and message, without its position, for the `richjson` command-line tool to print.
    ///
    /// If the message recommends a library option, such as `max_depth`, then `rename` is called to convert that name to
    /// the tool's flag. If `rename` returns `None`, the recommendation is left out.
    fn reworded(&self, rename: fn(&str) -> Option<&str>) -> String;

    /// Returns the error's internal [`Cause`], which is more specific than its kind.
    fn cause(&self) -> Cause;
}

#[doc(hidden)]
impl ErrorExt for Error {
    #[cold]
    #[inline(never)]
    fn new(kind: ErrorKind, message: impl Display) -> Self {
        let mut text = String::new();
        // If a `Display` implementation fails, keep the partial message. `to_string` would panic instead.
        let _ = write!(text, "{message}");
        Self::with_message(kind, text)
    }

    #[cold]
    fn set_offset_if_unset(&mut self, offset: usize) {
        self.0.offset.get_or_insert(offset);
    }

    fn clear_offset(&mut self) {
        self.0.offset = None;
    }

    #[cold]
    fn within_key(&mut self, key: &str) {
        self.prepend_to_path(&sanitize::path_segment(key));
    }

    #[cold]
    fn within_index(&mut self, index: usize) {
        self.prepend_to_path(&format!("[{index}]"));
    }

    #[cold]
    fn add_hint(&mut self, advice: &str) {
        self.0.message.extend(["; ", advice]);
    }

    #[cold]
    fn add_option_hint(&mut self, before: &str, option: &str, after: &str) {
        let message = &mut self.0.message;
        let clause_start = message.len();
        message.extend(["; ", before, "`"]);
        let option_name = message.len()..message.len() + option.len();
        message.extend([option, "`", after]);
        self.0.option_advice = Some(OptionAdvice { clause: clause_start..message.len(), option_name });
    }

    fn reworded(&self, rename: fn(&str) -> Option<&str>) -> String {
        let mut copy = self.duplicate();
        copy.0.position = None;
        if let Some(OptionAdvice { clause, option_name }) = copy.0.option_advice.take() {
            match rename(&self.0.message[option_name.clone()]) {
                Some(new_name) => copy.0.message.replace_range(option_name, new_name),
                None => copy.0.message.replace_range(clause, ""),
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
        if !self.path().is_empty() {
            sanitize::write_shortened_path(self.path(), f)?;
            f.write_str(": ")?;
        }
        f.write_str(self.message())?;

        if let Some(TextPosition { line, column, .. }) = self.0.position {
            // For this cause, only the start of the enclosing value is known. Make the text read "the error is
            // somewhere within the value that starts at line 1 column 2".
            if self.0.cause == Cause::SomewhereWithin {
                f.write_str(" that starts")?;
            }
            write!(f, " at line {line} column {column}")?;
        }
        Ok(())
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

/// Converts the error into an `io::Error`, so that `?` works in a function that returns `io::Result`.
///
/// If the error was caused by I/O, the result is the original `io::Error`. Otherwise the result wraps this error, with
/// the kind `UnexpectedEof` for input that ended too early and `InvalidData` for everything else.
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(mut error: Error) -> Self {
        match error.0.source.take() {
            Some(source) => source,
            None if error.is_eof() => Self::new(std::io::ErrorKind::UnexpectedEof, error),
            None => Self::new(std::io::ErrorKind::InvalidData, error),
        }
    }
}
