//! JSON strings, escaped as RFC 8785 does.

use crate::kernel::{Buffer, append_plain, plain_len, portable::is_all_plain};

/// `\u0000` to `\u001f`.
const CONTROL_ESCAPES: [[u8; 6]; 32] = {
    let mut escapes = [*b"\\u0000"; 32];
    let mut control = 0;
    while control < 32 {
        escapes[control][4] = b"01"[control / 16];
        escapes[control][5] = b"0123456789abcdef"[control % 16];
        control += 1;
    }
    escapes
};

/// The escape that `byte` is written as, if it needs one.
pub(crate) fn escape_of(byte: u8) -> Option<&'static [u8]> {
    Some(match byte {
        b'"' => b"\\\"",
        b'\\' => b"\\\\",
        0x08 => b"\\b",
        0x0c => b"\\f",
        b'\n' => b"\\n",
        b'\r' => b"\\r",
        b'\t' => b"\\t",
        _ => CONTROL_ESCAPES.get(usize::from(byte))?,
    })
}

/// Appends `text` between quotes.
pub fn write_string(text: &str, out: &mut Buffer) {
    out.push(b'"');
    write_escaped(text, out);
    out.push(b'"');
}

/// Appends what goes between the quotes, and says whether it has an escape.
#[inline(always)]
pub fn write_escaped(text: &str, out: &mut Buffer) -> bool {
    let plain = append_plain(out, text.as_bytes());
    if plain < text.len() {
        write_from_escape(&text.as_bytes()[plain..], out);
    }
    plain < text.len()
}

#[inline(never)]
fn write_from_escape(mut text: &[u8], out: &mut Buffer) {
    while let [special, rest @ ..] = text {
        match escape_of(*special).unwrap_or_default() {
            &[backslash, letter] => out.extend(&[backslash, letter]),
            long => out.extend(long),
        }
        text = &rest[append_plain(out, rest)..];
    }
}

/// Appends a field's or variant's name between `before` and `after`.
///
/// Such a name is a literal, so once this is inlined the check for escapes is gone and the copy is a few stores.
#[inline(always)]
pub fn write_name(before: &[u8], name: &'static str, after: &[u8], out: &mut Buffer) {
    if is_all_plain(name.as_bytes()) {
        out.extend_all([before, name.as_bytes(), after]);
    } else {
        write_escaped_name(before, name, after, out);
    }
}

#[cold]
fn write_escaped_name(before: &[u8], name: &str, after: &[u8], out: &mut Buffer) {
    out.extend(before);
    write_escaped(name, out);
    out.extend(after);
}

/// The length of the written string whose opening quote came just before `text`, and whether it has an escape.
#[inline]
pub(super) fn quoted_len(text: &[u8]) -> (usize, bool) {
    let first_run = plain_len(text);
    let mut len = first_run;
    while text.get(len) == Some(&b'\\') {
        len += 2 + plain_len(&text[len + 2..]);
    }
    (len, len > first_run)
}
