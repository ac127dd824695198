//! Makes the user's text safe to print, so that it cannot steer a terminal or pass for a line of ours.

use richjson_core::__private::is_invisible;

/// `text` with its control characters, and any bytes that are not UTF-8, as escapes.
pub fn escape(text: &[u8]) -> String {
    glyphs(text).collect()
}

/// The same data as the written document `json`, with JSON's escapes for the invisible characters in its strings.
pub fn escape_in_json(json: &[u8]) -> String {
    let mut shown = String::with_capacity(json.len());
    for c in String::from_utf8_lossy(json).chars() {
        // The writer has escaped the line breaks within strings.
        if is_invisible(c) && c != '\n' {
            shown += &format!("\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// What is shown for each character or stray byte of `text`.
pub(super) fn glyphs(text: &[u8]) -> impl Iterator<Item = String> {
    text.utf8_chunks().flat_map(|chunk| {
        let show = |c: char| if is_invisible(c) { c.escape_default().to_string() } else { c.to_string() };
        chunk.valid().chars().map(show).chain(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")))
    })
}
