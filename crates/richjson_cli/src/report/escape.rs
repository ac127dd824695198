//! Escapes the control characters and other invisible characters in input before the command prints it.
//!
//! Without escaping, a document or a file name could send commands to the user's terminal, or forge a line of output.

use richjson_core::__private::is_invisible;

/// Returns `text` with Rust-style escapes for its invisible characters and for bytes that are not UTF-8.
pub fn escape(text: &[u8]) -> String {
    escape_each_char(text).collect()
}

/// Returns the JSON document `json` with `\uXXXX` escapes for invisible characters. The data stays the same.
pub fn escape_in_json(json: &[u8]) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in String::from_utf8_lossy(json).chars() {
        // Do not escape a line break. JSON strings cannot contain a raw one, so it must be whitespace between tokens.
        if is_invisible(c) && c != '\n' {
            escaped += &format!("\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Returns one printable string for each character of `text`, and one for each byte that is not valid UTF-8.
pub(super) fn escape_each_char(text: &[u8]) -> impl Iterator<Item = String> {
    let escape_char = |c: char| if is_invisible(c) { c.escape_default().to_string() } else { c.to_string() };
    let escape_byte = |byte: &u8| format!("\\x{byte:02x}");
    text.utf8_chunks()
        .flat_map(move |chunk| chunk.valid().chars().map(escape_char).chain(chunk.invalid().iter().map(escape_byte)))
}
