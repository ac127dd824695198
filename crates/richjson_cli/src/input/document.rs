//! One document of an input file, and how its errors are reported.
//!
//! The offset and path of a `DocumentError` are relative to the document. With `--lines` or `--each` the document is
//! only a part of the file, so this module turns them into a line number and a path in the whole file.

use serde_dagjson::ErrorKind;

use crate::codec::Codec;
use crate::error::DocumentError;
use crate::format::BYTE_ORDER_MARK;
use crate::report::{CommandError, Diagnostic, Snippet, warn};

/// The bytes of one document, and where in the input they come from.
pub struct InputDocument<'a> {
    pub bytes: &'a [u8],
    pub origin: DocumentOrigin<'a>,
    /// Whether reading the next document may have to wait for more input. If so, buffered output should be flushed.
    pub next_may_block: bool,
    pub(super) file_name: &'a str,
    pub(super) codec: Codec,
}

/// The part of the input that a document was read from.
#[derive(Clone, Copy)]
pub enum DocumentOrigin<'a> {
    /// The document is the whole input. `could_use_lines` says whether an error message may recommend the flag
    /// `--lines`.
    Whole { could_use_lines: bool },
    /// The document is the line with this number, counted from 1.
    Line(u64),
    /// The document is an element of the list at `list_path`, and has already been validated. `is_enveloped` says
    /// whether it was wrapped in an object to make it a valid TJSON document, as in `{"$:i":"1"}` for the integer 1.
    Element { list_path: &'a str, index: u64, is_enveloped: bool },
}

impl InputDocument<'_> {
    /// Returns the format and the options with which `self.bytes` must be parsed.
    pub fn codec(&self) -> Codec {
        match self.origin {
            DocumentOrigin::Element { is_enveloped: true, .. } => self.codec.for_enveloped_element(),
            _ => self.codec,
        }
    }

    /// Prints the message of `warning` with the document's location in the input.
    pub fn warn(&self, warning: &DocumentError) {
        warn(&self.location(), &self.full_message(warning));
    }

    /// Turns an error in this document into a message with the file name, the position and an excerpt of the input.
    pub fn locate(&self, error: DocumentError) -> CommandError {
        let mut diagnostic = Diagnostic {
            location: Some(self.location()),
            message: self.full_message(&error),
            snippet: None,
            help: error.help.clone().or_else(|| self.help_on_line_breaks(&error).map(str::to_owned)),
        };

        let first_line = match self.origin {
            DocumentOrigin::Whole { .. } => 1,
            DocumentOrigin::Line(line) => line,
            // The line on which a list element starts is not known here. So report only the error's path, such as
            // `rows[2].id`, without a line number or an excerpt.
            DocumentOrigin::Element { .. } => return CommandError::data(diagnostic),
        };
        match error.offset {
            Some(offset) if self.codec.format.is_text() => {
                let snippet = Snippet::new(self.bytes, offset, first_line);
                diagnostic.location = Some(format!("{}:{}:{}", self.file_name, snippet.line, snippet.column));
                diagnostic.snippet = Some(snippet);
            }
            Some(offset) => diagnostic.message += &format!(" (at offset {offset})"),
            None => {}
        }
        CommandError::data(diagnostic)
    }

    /// Returns the file's name, followed by the line number if the document is one line of the file.
    fn location(&self) -> String {
        match self.origin {
            DocumentOrigin::Line(line) => format!("{}:{line}", self.file_name),
            _ => self.file_name.to_owned(),
        }
    }

    /// Returns the message of `error`. If this document is an element of a list, the element's path, such as `rows[2]`,
    /// is put in front.
    fn full_message(&self, error: &DocumentError) -> String {
        match self.origin {
            DocumentOrigin::Element { list_path, index, .. } => error.message_within(&format!("{list_path}[{index}]")),
            _ => error.message.clone(),
        }
    }

    /// Returns advice if `error` is caused by a misplaced line break, such as one in the middle of a document with
    /// `--lines`.
    fn help_on_line_breaks(&self, error: &DocumentError) -> Option<&'static str> {
        let (before, after) = self.bytes.split_at_checked(error.offset?)?;
        match self.origin {
            DocumentOrigin::Line(_) if error.kind == ErrorKind::Eof => {
                Some("with `--lines`, a document must end on the line where it starts")
            }
            DocumentOrigin::Line(_) if error.is_second_document && before.ends_with(b"\r") => {
                Some("lines must end in LF or CRLF, not in CR alone")
            }
            DocumentOrigin::Whole { could_use_lines: true } if error.is_second_document && self.is_json_lines() => {
                Some("this input has one document on each line; pass `--lines` to read it")
            }
            _ if error.kind == ErrorKind::NotCanonical && matches!(after, b"\n" | b"\r\n") => {
                Some("a canonical document has no final newline; `richjson fmt` removes it")
            }
            _ => None,
        }
    }

    /// Whether `self.bytes` is in the JSON Lines format that `--lines` reads: each line is blank or a valid document.
    fn is_json_lines(&self) -> bool {
        let text = self.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(self.bytes);
        let is_valid = |line: &[u8]| !line.starts_with(BYTE_ORDER_MARK) && self.codec.check(line).is_ok();
        text.split(|&byte| byte == b'\n').all(|line| is_blank(line) || is_valid(line))
    }
}

/// Whether `line` contains only the whitespace that JSON allows.
pub(super) fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|byte| matches!(byte, b' ' | b'\t' | b'\r'))
}
