//! Compares this processor's SIMD code and the portable code with simple loops that look at one byte at a time.

use alloc::{format, vec, vec::Vec};

use super::escape::EscapeTask;
use super::scan::PlainLenTask;
use super::*;

/// Calls the `special_mask` function that it is given on one block, and returns the result. Tests pass this to
/// `vector::run`, because that is the only way to reach the AVX2 version of `special_mask`.
struct MaskTask<'a>(&'a [u8; 64]);

impl VectorTask for MaskTask<'_> {
    type Output = u64;

    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) -> u64 {
        special_mask(self.0)
    }
}

#[test]
fn every_byte_is_classified_at_every_index_of_a_block() {
    for filler in [b'a', b'"', 0x00, 0x7f, 0xff] {
        for index in 0..64 {
            for byte in 0..=u8::MAX {
                let mut block = [filler; 64];
                block[index] = byte;
                let expected = block.iter().rfold(0, |mask, &byte| mask << 1 | u64::from(!is_plain(byte)));
                assert_eq!(portable::special_mask(&block), expected, "{block:?}");
                assert_eq!(vector::special_mask(&block), expected, "{block:?}");
                assert_eq!(vector::run(MaskTask(&block)), expected, "{block:?}");

                let chunk = block.as_chunks().0[index / 16];
                let expected = chunk.iter().position(|&byte| !is_plain(byte));
                assert_eq!(portable::first_special(chunk), expected, "{chunk:?}");
                assert_eq!(vector::first_special(chunk), expected, "{chunk:?}");
            }
        }
    }
}

/// Returns the text that RFC 8785 prescribes for `byte` inside a JSON string.
fn escaped(byte: u8) -> Vec<u8> {
    match b"\"\\\x08\x0c\n\r\t".iter().position(|&special| special == byte) {
        Some(index) => vec![b'\\', b"\"\\bfnrt"[index]],
        None if byte < 0x20 => format!("\\u{byte:04x}").into(),
        None => vec![byte],
    }
}

/// Checks every scanning and escaping function on `text`.
fn check_text(text: &[u8]) {
    let len = text.iter().take_while(|&&byte| is_plain(byte)).count();
    assert_eq!(plain_len(text), len, "{text:?}");
    assert_eq!(portable::run(PlainLenTask(text)), len, "{text:?}");
    assert_eq!(portable::is_all_plain(text), len == text.len(), "{text:?}");

    let mut out = Buffer::new();
    out.reserve(67);
    let is_appended = append_if_plain(&mut out, b"<", text, b">>");
    assert_eq!(is_appended, len == text.len() && len <= 64, "{text:?}");
    assert_eq!(*out, if is_appended { [b"<", text, b">>"].concat() } else { Vec::new() });

    let mut out = Buffer::new();
    append_escaped(&mut out, text);
    portable::run(EscapeTask { out: &mut out, text });
    let expected: Vec<u8> = text.iter().copied().flat_map(escaped).collect();
    assert_eq!(*out, expected.repeat(2));
}

#[test]
fn a_special_byte_is_found_at_every_index_of_every_length() {
    for len in 0..210 {
        let plain: Vec<u8> = (0..len).map(|index| b'#' + index % 50).collect();
        check_text(&plain);
        for index in 0..plain.len() {
            let mut text = plain.clone();
            text[index] = b"\"\\\n\x01"[index % 4];
            check_text(&text);
        }
    }
}

#[test]
fn every_byte_is_escaped_alone_and_in_a_run() {
    for byte in 0..=u8::MAX {
        assert_eq!(escape_of(byte).unwrap_or(&[byte]), escaped(byte));
        for len in [1, 63, 64, 65, 128, 200] {
            check_text(&vec![byte; len]);
        }
    }
    check_text(&(0..=u8::MAX).cycle().step_by(7).take(3000).collect::<Vec<_>>());
}

#[test]
fn the_search_for_a_closing_quote_skips_escapes_and_accepts_any_text() {
    assert_eq!(string_content_len(br#"a\"b\\",1"#), 6);
    assert_eq!(string_content_len(b"a\\\"\nb\""), 3);
    assert_eq!(string_content_len(br"ab\"), 2);
    assert_eq!(string_content_len(br"ab\n"), 4);
    assert_eq!(string_content_len(b""), 0);
}

#[test]
fn the_closing_quote_is_found_after_escapes_at_every_index_of_a_block() {
    for escapes in [r"\n", r#"\""#, r"\\", r#"\\\"\u0022"#] {
        for gap in 0..140 {
            let content = format!("\\t{}{escapes}{}", "a".repeat(gap), escapes.repeat(gap % 3 * 20));
            for end in ["", "\\", "\"", "\n", &format!("\"{:64}\\n", ""), &format!("\n{:64}\\n", "")] {
                assert_eq!(string_content_len(format!("{content}{end}").as_bytes()), content.len(), "{content}{end}");
            }
        }
    }
}
