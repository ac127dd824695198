//! What is wrong with a document, before it is known which file and line that is.

use richjson_core::__private::{Cause, ErrorExt};
use richjson_core::{Error, ErrorKind};

/// Why a document cannot be read or written.
pub struct Fault {
    pub kind: ErrorKind,
    /// The path and the cause.
    pub message: String,
    /// What would join the message to the path of something that the document lies in.
    pub joint: &'static str,
    /// How many bytes of the document come before the fault, if it was found on reading.
    pub offset: Option<usize>,
    /// Whether the fault is that another document follows.
    pub is_second_document: bool,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), joint: ": ", offset: None, is_second_document: false, help: None }
    }

    /// The message, for a document that lies at `path` in another.
    pub fn message_within(&self, path: &str) -> String {
        format!("{path}{}{}", self.joint, self.message)
    }

    pub fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let fault = Self::new(error.kind(), error.reworded(flag_for));
        let joint = error.path().chars().next().map_or(fault.joint, |first| if first == '[' { "" } else { "." });
        Self { joint, offset: error.offset(), is_second_document: error.cause() == Cause::SecondDocument, ..fault }
    }
}

/// The libraries' advice names their Rust options, where a user of the command needs its flags.
fn flag_for(option: &str) -> Option<&str> {
    Some(match option {
        "max_depth" => "--max-depth",
        "max_bytes" => "--max-bytes",
        "envelopes" => "--envelopes",
        "Revision::Multibase" => "--revision multibase",
        "Revision::Current" => "--revision current",
        _ => return None,
    })
}
