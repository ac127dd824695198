//! One document of an input, which knows how to point at a fault in itself.

use serde_dagjson::ErrorKind;

use crate::fault::Fault;
use crate::report::{Diagnostic, Failure, Snippet};

/// A document's bytes, and where they come from.
pub struct Document<'a> {
    pub bytes: &'a [u8],
    pub origin: Origin<'a>,
    pub(super) file: &'a str,
    pub(super) is_text: bool,
    /// Whether the next document has yet to arrive, so that output should not be held back.
    pub may_block: bool,
}

/// Which part of its input a document is.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Whole,
    Line(u64),
    /// An element of the list that has the path `list`. It is valid.
    Element {
        list: &'a str,
        index: u64,
        is_enveloped: bool,
    },
}

impl Document<'_> {
    /// The file and, in JSON Lines, the line; and the message of `fault`, with its path from the top of the input.
    pub fn place(&self, fault: &Fault) -> (String, String) {
        match self.origin {
            Origin::Whole => (self.file.to_owned(), fault.message.clone()),
            Origin::Line(line) => (format!("{}:{line}", self.file), fault.message.clone()),
            Origin::Element { list, index, .. } => {
                (self.file.to_owned(), fault.message_within(&format!("{list}[{index}]")))
            }
        }
    }

    /// Says where in the input `fault` lies.
    pub fn blame(&self, fault: Fault) -> Failure {
        let (place, message) = self.place(&fault);
        let help = fault.help.clone().or_else(|| self.framing_help(&fault).map(str::to_owned));
        let mut diagnostic = Diagnostic { place: Some(place), message, snippet: None, help };
        match (fault.offset, self.origin) {
            (None, _) | (_, Origin::Element { .. }) => {}
            (Some(offset), origin) if self.is_text => {
                let snippet = Snippet::new(self.bytes, offset, if let Origin::Line(line) = origin { line } else { 1 });
                diagnostic.place = Some(format!("{}:{}:{}", self.file, snippet.line, snippet.column));
                diagnostic.snippet = Some(snippet);
            }
            (Some(offset), _) => diagnostic.message += &format!(" (at offset {offset})"),
        }
        Failure::Data(Box::new(diagnostic))
    }

    /// Advice for a fault that comes from where lines end, rather than from the data.
    fn framing_help(&self, fault: &Fault) -> Option<&'static str> {
        let (before, after) = self.bytes.split_at_checked(fault.offset?)?;
        match (self.origin, before.last()) {
            (Origin::Line(_), _) if fault.kind == ErrorKind::Eof => {
                Some("with `--lines`, a document must end on the line where it starts")
            }
            (Origin::Line(_), Some(b'\r')) if fault.is_second_document => {
                Some("lines must end in LF or CRLF, not in CR alone")
            }
            (Origin::Whole, _)
                if fault.is_second_document && before[before.trim_ascii_end().len()..].contains(&b'\n') =>
            {
                Some("for one document a line, pass `--lines`")
            }
            _ if fault.kind == ErrorKind::NotCanonical && matches!(after, b"\n" | b"\r\n") => {
                Some("a canonical document has no final newline; `richjson fmt` removes it")
            }
            _ => None,
        }
    }
}
