//! The excerpt of the input that is printed below an error message, with a caret under the error:
//!
//! ```text
//!  2 |   "sizes": [3, 5,]
//!    |                 ^
//! ```
//!
//! A whole document is often on one line, so the line is shortened at both ends to fit the terminal.

use std::fmt::{self, Display};
use std::io;

use terminal_size::terminal_size_of;
use unicode_width::UnicodeWidthStr;

use super::escape::escape_each_char;
use super::stderr::{ERROR_STYLE, HELP_STYLE};
use crate::format::BYTE_ORDER_MARK;

/// The screen width to assume when standard error is not a terminal.
const DEFAULT_COLUMNS: usize = 80;
const MIN_COLUMNS: usize = 24;
const MAX_COLUMNS: usize = 200;
/// How many bytes of an input line to keep on each side of an error, to quote in the error message. The line itself may
/// be a gigabyte long. This many bytes fill `MAX_COLUMNS` columns even with multi-byte characters.
const CONTEXT_BYTES: usize = 8 * MAX_COLUMNS;
/// The length in bytes of the longest UTF-8 character.
const MAX_CHAR_LEN: usize = 4;
/// The spaces that replace a tab when an error message quotes the input. The width of a real tab depends on the
/// terminal, and would misalign the `^` that points at the error.
const TAB_REPLACEMENT: &[u8] = b"    ";
const ELLIPSIS: &str = "…";

/// The position of an error, and the text around it on the same line.
pub struct Snippet {
    pub line: u64,
    /// The column of the error, counted in characters from 1.
    pub column: usize,
    before: SnippetHalf,
    after: SnippetHalf,
}

impl Snippet {
    /// Creates the snippet for an error at the byte `offset` of `text`, whose first line has the number `first_line`.
    pub fn new(text: &[u8], offset: usize, first_line: u64) -> Self {
        let (text_before, text_after) = text.split_at(offset.min(text.len()));
        let text_before = text_before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text_before);
        let line_before = text_before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let line_after = text_after.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let line_after = line_after.strip_suffix(b"\r").unwrap_or(line_after);

        Self {
            line: first_line + text_before.iter().filter(|&&byte| byte == b'\n').count() as u64,
            column: 1 + line_before.iter().filter(|&&byte| is_char_start(byte)).count(),
            before: SnippetHalf::before_error(line_before),
            after: SnippetHalf::after_error(line_after),
        }
    }
}

impl Display for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line_number = self.line.to_string();
        let margin_width = line_number.len() + "  | ".len();
        let screen_width = terminal_size_of(io::stderr()).map_or(DEFAULT_COLUMNS, |(width, _)| width.0.into());
        let width = screen_width.saturating_sub(margin_width).clamp(MIN_COLUMNS, MAX_COLUMNS);

        // Reserve up to a third of the width for the text after the error, and at least one column for the `^` marker.
        let reserved = self.after.width().clamp(1, width / 3);
        let before: String = self.before.truncate(width - reserved).into_iter().rev().collect();
        let after = self.after.truncate(width.saturating_sub(before.width())).concat();

        let blank_number = " ".repeat(line_number.len());
        let indent = " ".repeat(before.width());
        writeln!(f, " {HELP_STYLE}{line_number} |{HELP_STYLE:#} {before}{after}")?;
        writeln!(f, " {HELP_STYLE}{blank_number} |{HELP_STYLE:#} {indent}{ERROR_STYLE}^{ERROR_STYLE:#}")
    }
}

/// The part of a line that lies on one side of the error.
struct SnippetHalf {
    /// The printable form of each character, starting with the character nearest to the error.
    chars: Vec<String>,
    /// Whether the line continues beyond the characters in `chars`.
    is_partial: bool,
}

impl SnippetHalf {
    /// Keeps about the last `CONTEXT_BYTES` bytes of `text`, without splitting a character.
    fn before_error(text: &[u8]) -> Self {
        let earliest = text.len().saturating_sub(CONTEXT_BYTES);
        let start = (earliest..text.len()).find(|&index| is_char_start(text[index])).unwrap_or(text.len());

        let mut chars = printable_chars(&text[start..]);
        chars.reverse();
        Self { chars, is_partial: start > 0 }
    }

    /// Keeps about the first `CONTEXT_BYTES` bytes of `text`, without splitting a character.
    fn after_error(text: &[u8]) -> Self {
        let latest = text.len().min(CONTEXT_BYTES + MAX_CHAR_LEN);
        let end = (CONTEXT_BYTES..latest).find(|&index| is_char_start(text[index])).unwrap_or(latest);
        Self { chars: printable_chars(&text[..end]), is_partial: end < text.len() }
    }

    fn width(&self) -> usize {
        self.chars.iter().map(|printed| printed.width()).sum()
    }

    /// Returns the characters that fit in `max_width` columns, followed by an ellipsis if any were left out.
    fn truncate(&self, max_width: usize) -> Vec<&str> {
        if !self.is_partial && self.width() <= max_width {
            return self.chars.iter().map(String::as_str).collect();
        }

        let mut kept = Vec::new();
        let mut width = ELLIPSIS.width();
        for printed in &self.chars {
            width += printed.width();
            if width > max_width {
                break;
            }
            kept.push(printed.as_str());
        }
        kept.push(ELLIPSIS);
        kept
    }
}

fn printable_chars(text: &[u8]) -> Vec<String> {
    let without_tabs = text.split(|&byte| byte == b'\t').collect::<Vec<_>>().join(TAB_REPLACEMENT);
    escape_each_char(&without_tabs).collect()
}

/// Whether `byte` can start a UTF-8 character. The other bytes of a character all have the bit pattern `10xxxxxx`.
fn is_char_start(byte: u8) -> bool {
    byte & 0b1100_0000 != 0b1000_0000
}
