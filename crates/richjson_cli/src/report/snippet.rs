//! The offending line, cut to fit, with a caret under the fault.

use std::fmt::{self, Display};
use std::io;

use terminal_size::terminal_size_of;
use unicode_width::UnicodeWidthStr;

use super::escape::glyphs;
use super::{ERROR, HELP};
use crate::format::BYTE_ORDER_MARK;

/// The width when standard error is no terminal.
const USUAL_COLUMNS: usize = 80;
const FEWEST_COLUMNS: usize = 24;
const MOST_COLUMNS: usize = 200;
/// How far from the fault text is looked at: enough to fill the widest line, though a line may be a gigabyte.
const REACH: usize = 8 * MOST_COLUMNS;
/// Tab stops depend on the terminal and on what was cut off, so spaces stand in for a tab.
const TAB: &[u8] = b"    ";
const ELLIPSIS: &str = "…";

/// A place in a text, with what stands around it on its line.
pub struct Snippet {
    pub line: u64,
    /// In characters, from 1.
    pub column: usize,
    before: Side,
    after: Side,
}

/// The text on one side of the fault, nearest glyph first.
struct Side {
    glyphs: Vec<String>,
    goes_on: bool,
}

impl Snippet {
    /// The place `offset` bytes into `text`, whose first line has the number `first_line`.
    pub fn new(text: &[u8], offset: usize, first_line: u64) -> Self {
        let is_newline = |byte: &u8| *byte == b'\n';
        let (head, tail) = text.split_at(offset.min(text.len()));
        let head = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head);
        let before = head.rsplit(is_newline).next().unwrap_or_default();
        let after = tail.split(is_newline).next().unwrap_or_default();
        let after = after.strip_suffix(b"\r").unwrap_or(after);

        let start = (before.len().saturating_sub(REACH)..before.len()).find(|&at| starts_character(before[at]));
        let end = (REACH..after.len()).take(4).find(|&at| starts_character(after[at]));
        let (start, end) = (start.unwrap_or(before.len()), end.unwrap_or(after.len().min(REACH + 4)));
        let mut near = Side::new(&before[start..], start > 0);
        near.glyphs.reverse();
        Self {
            line: first_line + head.iter().filter(|byte| is_newline(byte)).count() as u64,
            column: 1 + before.iter().filter(|&&byte| starts_character(byte)).count(),
            before: near,
            after: Side::new(&after[..end], end < after.len()),
        }
    }

    /// The same, for a text that was cut out of a longer one.
    pub fn on_line(self, line: u64) -> Self {
        Self { line, ..self }
    }
}

impl Display for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.line.to_string();
        let columns = terminal_size_of(io::stderr()).map_or(USUAL_COLUMNS, |(width, _)| width.0.into());
        let room = columns.saturating_sub(number.len() + "  | ".len()).clamp(FEWEST_COLUMNS, MOST_COLUMNS);

        // What follows the fault has a claim to a third of the room, and the caret always needs a column.
        let reserved = self.after.width().clamp(1, room / 3);
        let before: String = self.before.cut(room - reserved).into_iter().rev().collect();
        let after = self.after.cut(room.saturating_sub(before.width())).concat();

        let (gutter, indent) = (" ".repeat(number.len()), " ".repeat(before.width()));
        writeln!(f, " {HELP}{number} |{HELP:#} {before}{after}")?;
        writeln!(f, " {HELP}{gutter} |{HELP:#} {indent}{ERROR}^{ERROR:#}")
    }
}

impl Side {
    fn new(text: &[u8], goes_on: bool) -> Self {
        let spaced = text.split(|&byte| byte == b'\t').collect::<Vec<_>>().join(TAB);
        Self { glyphs: glyphs(&spaced).collect(), goes_on }
    }

    fn width(&self) -> usize {
        self.glyphs.iter().map(|glyph| glyph.width()).sum()
    }

    /// The glyphs that fit in `room` columns, with an ellipsis for any that do not.
    fn cut(&self, room: usize) -> Vec<&str> {
        let glyphs = self.glyphs.iter().map(String::as_str);
        if !self.goes_on && self.width() <= room {
            return glyphs.collect();
        }
        let mut used = ELLIPSIS.width();
        let fitting = glyphs.take_while(|glyph| {
            used += glyph.width();
            used <= room
        });
        fitting.chain([ELLIPSIS]).collect()
    }
}

fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}
