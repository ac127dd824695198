//! Everything that the command prints to standard error, and its exit status.
//!
//! A subcommand that fails returns a [`CommandError`], which `main` prints. A failed write to standard error is not
//! itself an error, so that a job can finish after its terminal has been closed.

mod escape;
mod progress;
mod snippet;
mod stderr;
mod warnings;

use std::io;
use std::process::ExitCode;

pub use escape::{escape, escape_in_json};
pub use progress::ProgressDisplay;
pub use snippet::Snippet;
pub use stderr::warn;
use stderr::{ERROR_STYLE, HELP_STYLE, LOCATION_STYLE};
pub use warnings::ChangeWarnings;

/// The exit status of the command. When `check` reads several files, it exits with the highest status of any file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    Success = 0,
    BadData = 1,
    BadUsage = 2,
}

impl From<ExitStatus> for ExitCode {
    fn from(status: ExitStatus) -> Self {
        Self::from(status as u8)
    }
}

/// An error message that is ready to print. Any input that it quotes must already have its control characters escaped.
#[derive(Default)]
pub struct Diagnostic {
    /// The file's name, followed by the line and column if they are known, as in `a.json:2:17`.
    pub location: Option<String>,
    pub message: String,
    pub snippet: Option<Snippet>,
    pub help: Option<String>,
}

impl Diagnostic {
    /// Prints the error to standard error.
    pub fn print(&self) -> io::Result<()> {
        let mut text = String::new();
        if let Some(location) = &self.location {
            text += &format!("{LOCATION_STYLE}{location}:{LOCATION_STYLE:#} ");
        }
        text += &format!("{ERROR_STYLE}error:{ERROR_STYLE:#} {}\n", self.message);
        if let Some(snippet) = &self.snippet {
            text += &snippet.to_string();
        }
        if let Some(help) = &self.help {
            text += &format!("{HELP_STYLE}help:{HELP_STYLE:#} {help}\n");
        }
        stderr::print(&text)
    }
}

/// The reason why a subcommand stopped early.
pub enum CommandError {
    /// A document is invalid, or the output format cannot represent it.
    Data(Box<Diagnostic>),
    /// `check --keep-going` has found bad lines, and has already printed the error for each of them.
    BadLinesReported,
    /// The arguments are invalid, or name a file that cannot be read or written.
    Usage(Box<Diagnostic>),
    /// The program that reads the output has closed the pipe, as `head` does. The command then exits successfully.
    ClosedPipe,
}

impl CommandError {
    pub fn data(diagnostic: Diagnostic) -> Self {
        Self::Data(Box::new(diagnostic))
    }

    pub fn usage(message: String) -> Self {
        Self::Usage(Box::new(Diagnostic { message, ..Diagnostic::default() }))
    }

    pub fn usage_with_help(message: String, help: &str) -> Self {
        Self::Usage(Box::new(Diagnostic { message, help: Some(help.to_owned()), ..Diagnostic::default() }))
    }

    pub fn cannot_read(file_name: &str, error: &io::Error) -> Self {
        Self::usage(format!("cannot read {file_name}: {error}"))
    }

    pub fn cannot_write(file_name: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::usage(format!("cannot write {file_name}: {error}")),
        }
    }

    /// Prints the error to standard error, and returns the exit status for it.
    pub fn report(self) -> ExitStatus {
        let (diagnostic, status) = match self {
            Self::Data(diagnostic) => (diagnostic, ExitStatus::BadData),
            Self::Usage(diagnostic) => (diagnostic, ExitStatus::BadUsage),
            Self::BadLinesReported => return ExitStatus::BadData,
            Self::ClosedPipe => return ExitStatus::Success,
        };
        _ = diagnostic.print();
        status
    }
}
