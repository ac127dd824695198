//! This processor's kernels against their portable twins, and both against the plainest code that does the job.

use alloc::{format, vec, vec::Vec};

use super::escape::Escape;
use super::scan::PlainLen;
use super::*;

/// Gives the bits for a block, as the widest vectors find them.
struct Specials<'a>(&'a [u8; 64]);

impl VectorTask for Specials<'_> {
    type Output = u64;

    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) -> u64 {
        specials(self.0)
    }
}

#[test]
fn every_byte_at_every_place_of_a_block() {
    for filler in [b'a', b'"', 0x00, 0x7f, 0xff] {
        for (place, byte) in (0..64).flat_map(|place| (0..=u8::MAX).map(move |byte| (place, byte))) {
            let mut block = [filler; 64];
            block[place] = byte;
            let expected = block.iter().rfold(0, |later, &byte| later << 1 | u64::from(!is_plain(byte)));
            let found = [portable::specials(&block), vector::specials(&block), vector::run(Specials(&block))];
            assert_eq!(found, [expected; 3], "{block:?}");

            let part = block.as_chunks().0[place / 16];
            let first = part.iter().position(|&byte| !is_plain(byte));
            assert_eq!([portable::first_special(part), vector::first_special(part)], [first; 2], "{part:?}");
        }
    }
}

fn escaped(byte: u8) -> Vec<u8> {
    match b"\"\\\x08\x0c\n\r\t".iter().position(|&special| special == byte) {
        Some(index) => vec![b'\\', b"\"\\bfnrt"[index]],
        None if byte < 0x20 => format!("\\u{byte:04x}").into(),
        None => vec![byte],
    }
}

fn check_text(text: &[u8]) {
    let len = text.iter().take_while(|&&byte| is_plain(byte)).count();
    assert_eq!([plain_len(text), portable::run(PlainLen(text))], [len; 2], "{text:?}");
    assert_eq!(portable::is_all_plain(text), len == text.len(), "{text:?}");

    for lengths in [Lengths::Recurring, Lengths::Scattered] {
        let mut out = Buffer::new();
        out.reserve(67);
        let is_appended = append_if_plain(&mut out, b"<", text, b">>", lengths);
        assert_eq!(is_appended, len == text.len() && len <= 64, "{text:?}");
        assert_eq!(*out, if is_appended { [b"<", text, b">>"].concat() } else { Vec::new() });
    }

    let mut out = Buffer::new();
    append_escaped(&mut out, text);
    portable::run(Escape { out: &mut out, text });
    let expected: Vec<u8> = text.iter().copied().flat_map(escaped).collect();
    assert_eq!(*out, expected.repeat(2));
}

#[test]
fn a_special_byte_at_every_place_of_every_length() {
    for len in 0..210 {
        let plain: Vec<u8> = (0..len).map(|place| b'#' + place % 50).collect();
        check_text(&plain);
        for place in 0..plain.len() {
            let mut text = plain.clone();
            text[place] = b"\"\\\n\x01"[place % 4];
            check_text(&text);
        }
    }
}

#[test]
fn every_byte_has_its_escape_alone_and_in_a_run() {
    for byte in 0..=u8::MAX {
        assert_eq!(escape_of(byte).unwrap_or(&[byte]), escaped(byte));
        for len in [1, 63, 64, 65, 128, 200] {
            check_text(&vec![byte; len]);
        }
    }
    check_text(&(0..=u8::MAX).cycle().step_by(7).take(3000).collect::<Vec<_>>());
}
