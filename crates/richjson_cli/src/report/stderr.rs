//! Writes messages to standard error, in colour if it is a terminal.
//!
//! Formatting a `Style` with `{}` prints the terminal code that turns the style on, and `{:#}` turns it off.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::progress::with_bar_hidden;

pub const ERROR_STYLE: Style = AnsiColor::Red.on_default().bold();
pub const HELP_STYLE: Style = AnsiColor::Cyan.on_default().bold();
pub const LOCATION_STYLE: Style = Style::new().bold();
const WARNING_STYLE: Style = AnsiColor::Yellow.on_default().bold();

/// Prints a warning about `location`, which is a file's name with an optional line number.
pub fn warn(location: &str, message: &str) {
    _ = print(&format!(
        "{LOCATION_STYLE}{location}:{LOCATION_STYLE:#} {WARNING_STYLE}warning:{WARNING_STYLE:#} {message}\n"
    ));
}

/// Writes `text` to standard error. The `anstream` crate removes the colours from `text` if standard error is not a
/// terminal, or if the environment variable `NO_COLOR` is set.
pub fn print(text: &str) -> io::Result<()> {
    with_bar_hidden(|| anstream::stderr().write_all(text.as_bytes()))
}
