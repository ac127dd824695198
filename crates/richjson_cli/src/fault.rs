//! What is wrong with a document, before it is known which file and line that is.

use serde_dagjson::{Error, ErrorKind};

/// The libraries' advice names their Rust options, where a user of the command needs its flags.
const ADVICE: [(&str, &str); 4] = [
    ("`max_depth`", "`--max-depth`"),
    ("`max_bytes`", "`--max-bytes`"),
    ("`Revision::Multibase`", "`--revision multibase`"),
    ("`Revision::Current`", "`--revision current`"),
];

/// Why a document cannot be read or written.
pub struct Fault {
    pub kind: ErrorKind,
    /// The path and the cause.
    pub message: String,
    /// How many bytes of the document come before the fault, if it was found on reading.
    pub offset: Option<usize>,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), offset: None, help: None }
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
        // `Display` abridges a long path. The line that it adds is within the document, which may be one of many.
        let displayed = error.to_string();
        let path = displayed.rsplit_once(error.message()).map_or("", |(path, _position)| path);
        let mut message = format!("{path}{}", error.message());
        if let Some((cause, advice)) = message.rsplit_once("; ") {
            let advice = ADVICE.iter().fold(advice.to_owned(), |advice, (option, flag)| advice.replace(option, flag));
            message = format!("{cause}; {advice}");
        }
        Self { offset: error.offset(), ..Self::new(error.kind(), message) }
    }
}
