//! All that goes to standard error, and the exit status.

mod escape;
mod progress;
mod snippet;
mod warnings;

use std::io::{self, Write};
use std::process::ExitCode;

use anstyle::{AnsiColor, Style};

pub use escape::{escape, escape_in_json};
pub use progress::Progress;
pub use snippet::Snippet;
pub use warnings::Warnings;

const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const HELP: Style = AnsiColor::Cyan.on_default().bold();
const PLACE: Style = Style::new().bold();

/// How the command ends. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    BadData = 1,
    BadUsage = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// An error as the user sees it. Any text of the user's in it is already escaped.
#[derive(Default)]
pub struct Diagnostic {
    /// The file, with the line and the column where they are known.
    pub place: Option<String>,
    pub message: String,
    pub snippet: Option<Snippet>,
    pub help: Option<String>,
}

/// Why work stopped.
pub enum Failure {
    /// A document is invalid, or does not fit the target format.
    Data(Box<Diagnostic>),
    /// The arguments make no sense, or name a file that cannot be used.
    Usage(Box<Diagnostic>),
    /// The reader of the output has seen enough, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: String) -> Self {
        Self::Usage(Box::new(Diagnostic { message, ..Diagnostic::default() }))
    }

    pub fn usage_with_help(message: String, help: &str) -> Self {
        Self::Usage(Box::new(Diagnostic { message, help: Some(help.to_owned()), ..Diagnostic::default() }))
    }

    pub fn reading(file: &str, error: &io::Error) -> Self {
        Self::usage(format!("cannot read {file}: {error}"))
    }

    pub fn writing(file: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::usage(format!("cannot write {file}: {error}")),
        }
    }

    /// Tells the user, and returns the status that this failure calls for.
    pub fn report(self) -> Status {
        let (diagnostic, status) = match self {
            Self::Data(diagnostic) => (diagnostic, Status::BadData),
            Self::Usage(diagnostic) => (diagnostic, Status::BadUsage),
            Self::ClosedPipe => return Status::Success,
        };
        let Diagnostic { place, message, snippet, help } = *diagnostic;
        let place = place.map(|place| format!("{PLACE}{place}:{PLACE:#} ")).unwrap_or_default();
        let snippet = snippet.map(|snippet| snippet.to_string()).unwrap_or_default();
        let help = help.map(|help| format!("{HELP}help:{HELP:#} {help}\n")).unwrap_or_default();
        print(&format!("{place}{ERROR}error:{ERROR:#} {message}\n{snippet}{help}"));
        status
    }
}

pub fn warn(place: &str, message: &str) {
    print(&format!("{PLACE}{place}:{PLACE:#} {WARNING}warning:{WARNING:#} {message}\n"));
}

/// Drops the styles unless standard error is a terminal that wants them. A failure has nowhere to be reported.
fn print(text: &str) {
    progress::make_way(|| _ = anstream::stderr().write_all(text.as_bytes()));
}
