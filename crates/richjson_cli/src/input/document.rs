//! One document of an input, which knows how to point at a fault in itself.

use serde_dagjson::ErrorKind;

use crate::fault::Fault;
use crate::report::{Diagnostic, Failure, Snippet};

/// A document's bytes, and where they come from.
pub struct Document {
    pub bytes: Vec<u8>,
    pub(super) file: String,
    /// Its line in a stream of JSON Lines.
    pub(super) line: Option<u64>,
    pub(super) is_text: bool,
    /// Whether the input starts as a CAR file does.
    pub(super) is_car: bool,
}

pub const CAR_HELP: &str = "take a block out of the CAR file first, with a tool such as `car get-block`";

impl Document {
    /// The file and, in a stream, the line.
    pub fn place(&self) -> String {
        self.line.map_or_else(|| self.file.clone(), |line| format!("{}:{line}", self.file))
    }

    /// Says where in the input `fault` lies.
    pub fn blame(&self, fault: Fault) -> Failure {
        if self.is_car {
            let message = "this is a CAR file, an archive of blocks, and not a document".to_owned();
            let help = Some(CAR_HELP.to_owned());
            return Failure::Data(Box::new(Diagnostic {
                place: Some(self.file.clone()),
                message,
                snippet: None,
                help,
            }));
        }
        let help = fault.help.clone().or_else(|| self.framing_help(&fault).map(str::to_owned));
        let mut diagnostic = Diagnostic { place: Some(self.place()), message: fault.message, snippet: None, help };
        match fault.offset {
            Some(offset) if self.is_text => {
                let snippet = Snippet::new(&self.bytes, offset, self.line.unwrap_or(1));
                diagnostic.place = Some(format!("{}:{}:{}", self.file, snippet.line, snippet.column));
                diagnostic.snippet = Some(snippet);
            }
            Some(offset) => diagnostic.message += &format!(" (at offset {offset})"),
            None => {}
        }
        Failure::Data(Box::new(diagnostic))
    }

    /// Advice for a fault that comes from where lines end, rather than from the data.
    fn framing_help(&self, fault: &Fault) -> Option<&'static str> {
        let (before, after) = self.bytes.split_at_checked(fault.offset?)?;
        match (self.line, before.last()) {
            (Some(_), _) if fault.kind == ErrorKind::Eof => {
                Some("with `--lines`, a document must end on the line where it starts")
            }
            (Some(_), Some(b'\r')) if fault.is_second_document => Some("lines must end in LF or CRLF, not in CR alone"),
            (None, _) if fault.is_second_document && before[before.trim_ascii_end().len()..].contains(&b'\n') => {
                Some("for one document a line, pass `--lines`")
            }
            _ if fault.kind == ErrorKind::NotCanonical && matches!(after, b"\n" | b"\r\n") => {
                Some("a canonical document has no final newline; `richjson fmt` removes it")
            }
            _ => None,
        }
    }
}
