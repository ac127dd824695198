//! Makes untrusted text safe to show in an error message.
//!
//! Messages quote keys and strings from the input. That input could be huge, or could hold escape sequences that
//! control a terminal or forge a line in a log. So all quoted text is truncated, and its control characters are
//! escaped.

use alloc::{format, string::String};
use core::fmt::{self, Display, Write};

/// A quoted key or string is truncated after this many characters. That is enough to show a whole CIDv0 or timestamp.
const MAX_QUOTED_CHARS: usize = 48;
/// A message from a `Serialize` or `Deserialize` implementation is truncated after this many characters, about six
/// lines of a terminal.
const MAX_MESSAGE_CHARS: usize = 480;
/// An error's path is displayed with its middle left out if it has more than about this many characters.
const MAX_PATH_CHARS: usize = 160;

/// Displays a piece of the input between backticks, truncated and with its control characters escaped.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        Sanitizer { out: &mut *f, chars_left: Some(MAX_QUOTED_CHARS) }.write_str(self.0)?;
        f.write_char('`')
    }
}

/// Formats an error message that may contain untrusted input. The result is truncated and has no control characters.
pub(super) fn message(message: fmt::Arguments<'_>) -> String {
    sanitize(message, MAX_MESSAGE_CHARS)
}

/// Formats a map key for an error's path: unchanged if it is a short word, and otherwise quoted, as in `["a.txt"]`.
pub(super) fn path_segment(key: &str) -> String {
    let is_short = key.chars().nth(MAX_QUOTED_CHARS).is_none();
    if is_short && !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) {
        return key.into();
    }
    let sanitized = sanitize(format_args!("{key}"), MAX_QUOTED_CHARS);
    format!("[\"{}\"]", sanitized.replace('"', "\\\""))
}

/// Writes an error's `path` to `f`. A very long path is shortened to its start and its end, with `…` between them.
pub(super) fn write_shortened_path(path: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // Keep about `MAX_PATH_CHARS / 2` characters from each end of the path. If the two ends meet, the iterator returns
    // `None`, and the path is short enough to write in full.
    let mut characters = path.char_indices();
    match (characters.nth(MAX_PATH_CHARS / 2), characters.nth_back(MAX_PATH_CHARS / 2)) {
        (Some((head_end, _)), Some((tail_start, _))) => write!(f, "{}…{}", &path[..head_end], &path[tail_start..]),
        _ => f.write_str(path),
    }
}

/// Formats `text`, truncates it after `max_chars` characters, and escapes its invisible characters.
fn sanitize(text: fmt::Arguments<'_>, max_chars: usize) -> String {
    // Reserve 128 bytes, so that most messages need only one allocation. Speed matters here even for valid input,
    // because an untagged enum creates an error for each variant that does not match.
    let mut out = String::with_capacity(128);
    // If a `Display` implementation fails, keep the partial text. `to_string` would panic instead.
    let _ = Sanitizer { out: &mut out, chars_left: Some(max_chars) }.write_fmt(text);
    out
}

/// A `fmt::Write` adapter that escapes invisible characters, and replaces all text beyond a limit by one `…`.
struct Sanitizer<W> {
    out: W,
    /// The number of characters that may still be written, or `None` once the text has been truncated.
    chars_left: Option<usize>,
}

impl<W: Write> Write for Sanitizer<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // This is a fast path for printable ASCII that fits within the limit, which can be written unchanged.
        if let Some(chars_left) = self.chars_left.and_then(|left| left.checked_sub(text.len()))
            && text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
        {
            self.chars_left = Some(chars_left);
            return self.out.write_str(text);
        }

        for character in text.chars() {
            let Some(chars_left) = self.chars_left else { break };
            self.chars_left = chars_left.checked_sub(1);
            if chars_left == 0 {
                self.out.write_char('…')?;
            } else if is_invisible(character) {
                write!(self.out, "{}", character.escape_default())?;
            } else {
                self.out.write_char(character)?;
            }
        }
        Ok(())
    }
}

/// Returns whether `character` should be escaped before it is printed, because it is a control character, has no
/// visible form, breaks the line or changes the direction of the text.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{ad}' // soft hyphen
            | '\u{61c}' | '\u{200e}' | '\u{200f}' // direction marks
            | '\u{200b}' | '\u{feff}' // zero-width spaces
            | '\u{2028}'..='\u{202e}' // line separators, direction overrides
            | '\u{2060}'..='\u{2069}' // invisible operators, direction isolates
        )
}
