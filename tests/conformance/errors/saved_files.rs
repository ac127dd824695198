//! Files as editors and people save them: with byte order marks, other line endings, other encodings or comments. Each
//! is either read as usual, or rejected with a message that names the cause.

use serde_dagjson::ErrorKind::{self, Encoding, Syntax};
use serde_dagjson::{Error, Result, Value};

use crate::check::mentions;
use crate::formats::{ALL, DAG, Format, with_options};
use crate::samples::{bytes, map};

fn document() -> Value {
    map([("city", "Zürich".into()), ("data", bytes().into()), ("sizes", [1.5, 2.0].into())]).into()
}

/// Returns the sample document in each format, pretty-printed with one item on each line.
fn texts() -> [(Format, String); 3] {
    ALL.map(|format| (format, format.write_pretty(&document()).unwrap()))
}

/// Returns the results of reading `file` from memory, from an `io::Read`, and as a stream.
fn readings(format: Format, file: &[u8]) -> [Result<Value>; 3] {
    let streamed = with_options!(format, |options| options.stream(file).next().unwrap());
    [format.read_value(file), format.read_from(&mut &*file), streamed]
}

/// Checks that each way of reading `file` fails with an error of this `kind` whose message contains `cause`.
#[track_caller]
fn assert_named(format: Format, file: &[u8], kind: ErrorKind, cause: &str) -> Error {
    let errors = readings(format, file).map(|result| result.expect_err(cause));
    for error in &errors {
        assert_eq!(error.kind(), kind, "{format:?}: {error} in {}", file.escape_ascii());
        mentions(error, cause);
    }
    errors.into_iter().next().unwrap()
}

#[test]
fn a_byte_order_mark_line_endings_and_indentation_change_nothing() {
    for (format, text) in texts() {
        for file in [
            format!("\u{feff}{text}"),
            format!("\u{feff}{}\r\n", text.replace('\n', "\r\n")),
            text.replace('\n', "\r"),
            text.replace("  ", "\t"),
            format!("\n\n  {}\n\n", text.replace('\n', " \n\n")),
        ] {
            for result in readings(format, file.as_bytes()) {
                assert_eq!(result.expect(&file), document());
            }
        }
    }
}

#[test]
fn positions_are_those_that_an_editor_shows() {
    for format in ALL {
        let error = format.read_value("\u{feff}?").unwrap_err();
        assert_eq!((error.line(), error.column(), error.offset()), (Some(1), Some(1), Some(3)));
        let error = format.read_value("\r\n\r\n ?").unwrap_err();
        assert_eq!((error.line(), error.column(), error.offset()), (Some(3), Some(2), Some(5)));
    }
}

#[test]
fn only_one_byte_order_mark_is_skipped_and_only_at_the_start() {
    for (format, text) in texts() {
        for file in [format!("\u{feff}\u{feff}{text}"), format!(" \u{feff}{text}")] {
            for result in readings(format, file.as_bytes()) {
                let error = result.unwrap_err();
                assert_eq!(error.kind(), Syntax);
                assert!(["U+FEFF", "byte order mark"].iter().any(|name| error.to_string().contains(name)), "{error}");
            }
        }
    }
}

#[test]
fn utf16_and_utf32_are_named_with_or_without_a_mark() {
    for (format, text) in texts() {
        for text in [format!("\u{feff}{text}"), format!("\r\n{text}"), text] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_named(format, &text.encode_utf16().flat_map(order).collect::<Vec<_>>(), Encoding, "UTF-16");
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                assert_named(
                    format,
                    &text.chars().map(u32::from).flat_map(order).collect::<Vec<_>>(),
                    Encoding,
                    "UTF-32",
                );
            }
        }
    }
}

#[test]
fn a_raw_nul_is_not_mistaken_for_utf16() {
    assert_eq!(DAG.read_value("\"\0\"").unwrap_err().kind(), Syntax);
}

#[test]
fn a_legacy_code_page_is_named_at_its_first_byte() {
    // These bytes are a letter in Windows-1252, in code page 437 and in Shift JIS, and a surrogate in Java's modified
    // UTF-8.
    for letter in [&[0xfc][..], &[0x81], &[0x93, 0x8c], &[0xed, 0xa0, 0xbd]] {
        for (format, text) in texts() {
            let (before, after) = text.split_once('ü').unwrap();
            let error =
                assert_named(format, &[before.as_bytes(), letter, after.as_bytes()].concat(), Encoding, "code page");
            assert_eq!((error.path(), error.offset()), ("city", Some(before.len())));
        }
    }
}

#[test]
fn a_comment_is_named_on_any_line() {
    for (format, text) in texts() {
        let line_starts = text.match_indices('\n').map(|(newline, _)| newline + 1);
        for start in line_starts.chain([0]) {
            for comment in ["// note\n", "/* note */", "# note\n"] {
                let file = [&text[..start], comment, &text[start..]].concat();
                assert_eq!(assert_named(format, file.as_bytes(), Syntax, "comment").offset(), Some(start));
            }
        }
        mentions(format.read_value(&format!("{text} // note")).unwrap_err(), "comment");
    }
}

#[test]
fn a_trailing_comma_is_named_in_every_list_map_and_wrapper() {
    for (format, text) in texts() {
        for (close, _) in text.match_indices([']', '}']) {
            let end = text[..close].trim_end().len();
            let file = [&text[..end], ",", &text[end..]].concat();
            assert_eq!(assert_named(format, file.as_bytes(), Syntax, "trailing comma").offset(), Some(end));
        }
    }
}

#[test]
fn the_wrong_quotes_and_spaces_are_named() {
    for (format, text) in texts() {
        for (right, wrong, cause) in [("\"", "'", "single quote"), ("\"", "“", "U+201C"), (" ", "\u{a0}", "U+00A0")] {
            assert_named(format, text.replace(right, wrong).as_bytes(), Syntax, cause);
        }
    }
}
