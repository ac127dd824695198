//! Shows untrusted text in a message: short, and unable to steer a terminal.

use alloc::{borrow::Cow, format, string::String};
use core::fmt::{self, Display, Write};

const QUOTED_CHARS: usize = 48;
const MESSAGE_CHARS: usize = 480;
/// An untagged enum makes an error for each variant that does not fit, so the usual message must not have to grow.
const USUAL_MESSAGE: usize = 128;
const PATH_CHARS: usize = 160;

/// Displays a piece of input between backticks, cut short and with its control characters escaped.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        Sanitizer { out: &mut *f, room: Some(QUOTED_CHARS) }.write_str(self.0)?;
        f.write_char('`')
    }
}

/// A message of our own.
pub(super) fn message(message: fmt::Arguments<'_>) -> String {
    let mut text = String::with_capacity(USUAL_MESSAGE);
    // Writing to a `String` cannot fail.
    let _ = text.write_fmt(message);
    text
}

/// A message from other code, which may have input in it.
pub(super) fn printable(message: fmt::Arguments<'_>) -> String {
    let mut text = String::with_capacity(USUAL_MESSAGE);
    // A `Display` that fails leaves a shorter message, where `to_string` would panic.
    let _ = Sanitizer { out: &mut text, room: Some(MESSAGE_CHARS) }.write_fmt(message);
    text
}

/// Displays both ends of a long path.
pub(super) struct Abridged<'a>(pub(super) &'a str);

impl Display for Abridged<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut offsets = self.0.char_indices().map(|(offset, _)| offset);
        match (offsets.nth(PATH_CHARS / 2), offsets.nth_back(PATH_CHARS / 2)) {
            (Some(head), Some(tail)) => write!(f, "{}…{}", &self.0[..head], &self.0[tail..]),
            _ => f.write_str(self.0),
        }
    }
}

/// A key as a path shows it: bare if it is a plain word, else `["like this"]`.
pub(super) fn path_step(key: &str) -> Cow<'_, str> {
    if (1..=QUOTED_CHARS).contains(&key.chars().take(QUOTED_CHARS + 1).count())
        && key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
    {
        return key.into();
    }
    let mut shown = String::new();
    // Writing to a `String` cannot fail.
    let _ = Sanitizer { out: &mut shown, room: Some(QUOTED_CHARS) }.write_str(key);
    format!("[\"{}\"]", shown.replace('"', "\\\"")).into()
}

struct Sanitizer<W> {
    out: W,
    /// Characters still allowed; `None` once the text has been cut.
    room: Option<usize>,
}

impl<W: Write> Write for Sanitizer<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Some(left) = self.room.and_then(|room| room.checked_sub(text.len()))
            && text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
        {
            self.room = Some(left);
            return self.out.write_str(text);
        }
        for c in text.chars() {
            let Some(room) = self.room else { break };
            self.room = room.checked_sub(1);
            match self.room {
                None => self.out.write_char('…')?,
                Some(_) if is_invisible(c) => write!(self.out, "{}", c.escape_default())?,
                Some(_) => self.out.write_char(c)?,
            }
        }
        Ok(())
    }
}

/// Whether `c` is a control, or hides, breaks a line or changes its direction.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}
