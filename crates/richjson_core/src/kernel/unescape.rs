//! Decodes the escapes in a JSON string.
//!
//! The lexer calls [`append_unescaped`] as a fast path for strings that have escapes. That function never reports an
//! error: it stops at anything that it cannot handle, and the lexer's slow path continues from there, one escape at a
//! time. Both paths use this file's functions for decoding a single escape, such as [`unescaped_letter`].

use alloc::string::String;
use core::mem;

use super::{Buffer, VectorTask, vector};

/// Maps the letter of each two-character JSON escape to the byte that it represents, such as `n` to a line feed. All
/// other entries are 0.
static UNESCAPED_LETTERS: [u8; 256] = {
    let letters = br#""\/bfnrt"#;
    let unescaped = b"\"\\/\x08\x0c\n\r\t";
    let mut table = [0; 256];
    let mut index = 0;
    while index < letters.len() {
        table[letters[index] as usize] = unescaped[index];
        index += 1;
    }
    table
};

/// Maps each hexadecimal digit to its value, and every other byte to -1.
static HEX_VALUES: [i8; 256] = {
    let mut table = [-1; 256];
    let mut byte = 0;
    while byte < table.len() {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            table[byte] = value as i8;
        }
        byte += 1;
    }
    table
};

/// Returns the ASCII character that a backslash followed by `letter` represents, such as a line feed for `n`. Returns
/// `None` if JSON has no such two-character escape.
#[inline]
pub(crate) fn unescaped_letter(letter: u8) -> Option<u8> {
    let unescaped = UNESCAPED_LETTERS[usize::from(letter)];
    (unescaped != 0).then_some(unescaped)
}

/// Parses the four hexadecimal digits of a `\u` escape as a UTF-16 code unit. Returns `None` if one is not a digit.
#[inline]
pub(crate) fn parse_code_unit(digits: &[u8; 4]) -> Option<u32> {
    // `HEX_VALUES` holds -1 for a byte that is not a hexadecimal digit, and ORing in -1 makes `value` negative. The
    // conversion to `u32` then fails, so one check covers all four digits.
    let value = digits.iter().fold(0, |value, &digit| value << 4 | i32::from(HEX_VALUES[usize::from(digit)]));
    value.try_into().ok()
}

/// Combines two UTF-16 code units into one character, or returns `None` unless they are a high and a low surrogate.
#[inline]
pub(crate) fn combine_surrogates(high: u32, low: u32) -> Option<char> {
    if !matches!((high, low), (0xd800..0xdc00, 0xdc00..0xe000)) {
        return None;
    }
    // Each surrogate holds ten bits of the character's offset from U+10000.
    char::from_u32(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00))
}

/// Appends a prefix of `text` to `out` with its escapes decoded, and returns the length of that prefix.
///
/// The prefix ends at a quote, a control character or an invalid escape, or when fewer than 64 bytes remain. If
/// `is_canonical` is set, it also ends before `\/` and `\u`, because canonical JSON restricts those escapes and the
/// caller must check them.
///
/// Without this fast path, reading the "escaped texts" benchmark takes 2.9 times as many instructions.
#[inline]
pub fn append_unescaped(out: &mut String, text: &str, is_canonical: bool) -> usize {
    let mut bytes = Buffer::from(mem::take(out).into_bytes());
    let mut len = vector::run(UnescapeTask { text: text.as_bytes(), is_canonical, out: &mut bytes });

    // `text` was copied to `bytes` in blocks of 64 bytes, so the copy may end in the middle of a multi-byte character.
    // If it does, remove that incomplete character.
    while !text.is_char_boundary(len) {
        len -= 1;
        bytes.truncate(bytes.len() - 1);
    }
    // SAFETY: `bytes` is valid UTF-8. It holds the original string `out`, followed by `text[..len]`, which ends at a
    // character boundary. Decoding only replaced ASCII escapes in that text by whole UTF-8 characters.
    *out = unsafe { String::from_utf8_unchecked(bytes.into_vec()) };
    len
}

/// The loop that implements [`append_unescaped`]. It appends a prefix of `text` to `out` with its escapes decoded, and
/// returns the length of that prefix.
struct UnescapeTask<'a> {
    text: &'a [u8],
    is_canonical: bool,
    out: &'a mut Buffer,
}

impl VectorTask for UnescapeTask<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) -> usize {
        let Self { text, is_canonical, out } = self;
        let mut rest = text;
        while let Some(block) = rest.first_chunk() {
            // Copy the text up to the next quote, backslash or control character, or the whole block if it has none.
            let mask = special_mask(block);
            if mask == 0 {
                out.extend(block);
                rest = &rest[64..];
                continue;
            }
            let run_len = mask.trailing_zeros() as usize;
            out.extend_from_block(*block, run_len);
            rest = &rest[run_len..];

            if let [b'\\', letter, ..] = *rest
                && let Some(unescaped) = unescaped_letter(letter)
                && !(is_canonical && letter == b'/')
            {
                out.push(unescaped);
                rest = &rest[2..];
                continue;
            }
            if is_canonical {
                break;
            }

            let after_escapes = append_unicode_escapes(rest, out);
            if after_escapes.len() == rest.len() {
                break;
            }
            rest = after_escapes;
        }
        text.len() - rest.len()
    }
}

/// Decodes all consecutive valid `\u` escapes at the start of `text` into `out`, and returns the text after them.
#[inline]
fn append_unicode_escapes<'a>(mut text: &'a [u8], out: &mut Buffer) -> &'a [u8] {
    while let Some((character, rest)) = split_unicode_escape(text) {
        let mut utf8 = [0; 4];
        let len = character.encode_utf8(&mut utf8).len();
        out.extend_from_block(utf8, len);
        text = rest;
    }
    text
}

/// Decodes the character at the start of `text`, if it is written as one `\u` escape or as a surrogate pair of two.
/// Returns the character and the text after it.
#[inline]
fn split_unicode_escape(text: &[u8]) -> Option<(char, &[u8])> {
    let (first_unit, rest) = split_code_unit(text)?;
    if let Some(character) = char::from_u32(first_unit) {
        return Some((character, rest));
    }
    let (second_unit, rest) = split_code_unit(rest)?;
    Some((combine_surrogates(first_unit, second_unit)?, rest))
}

/// Parses the `\uXXXX` at the start of `text`, and returns its UTF-16 code unit and the text after it.
#[inline]
fn split_code_unit(text: &[u8]) -> Option<(u32, &[u8])> {
    let ([b'\\', b'u', digits @ ..], rest) = text.split_first_chunk::<6>()? else { return None };
    Some((parse_code_unit(digits)?, rest))
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    /// Unescapes `text`, and returns the result and the number of bytes consumed. A closing quote and 64 spaces are
    /// added first, because `append_unescaped` stops when fewer than 64 bytes remain.
    fn unescape(text: &str) -> (String, usize) {
        let mut out = String::new();
        let len = append_unescaped(&mut out, &format!("{text}\"{:64}", ""), false);
        (String::from_utf8(out.into_bytes()).unwrap(), len)
    }

    #[test]
    fn every_code_unit_is_decoded_except_a_lone_surrogate() {
        for unit in 0..=0xffff {
            let expected = char::from_u32(unit).map_or((String::new(), 0), |character| (character.into(), 6));
            assert_eq!(unescape(&format!("\\u{unit:04x}")), expected);
        }
        assert_eq!(unescape(r"\uD83D\uDE00\udbff\udfff\ude00\ud83d"), ("😀\u{10ffff}".into(), 24));
    }

    #[test]
    fn unescaping_stops_only_at_a_character_boundary() {
        for prefix_len in 0..8 {
            for count in 0..70 {
                let text = format!("{}\\n{}", "a".repeat(prefix_len), "😀é".repeat(count));
                let mut out = String::from(">");
                let len = append_unescaped(&mut out, &text, false);
                assert_eq!(out.as_bytes(), format!(">{}", text[..len].replace("\\n", "\n")).as_bytes());
                assert!(text.len() - len < 64 + 3);
            }
        }
    }
}
