//! Copies a string's text while it resolves the usual escapes.

use alloc::string::String;
use core::mem::take;

use super::{Buffer, VectorTask, vector};

/// What each letter stands for after a backslash, or 0.
static LETTERS: [u8; 256] = {
    let (mut table, letters, bytes) = ([0; 256], br#""\/bfnrt"#, b"\"\\/\x08\x0c\n\r\t");
    let mut index = 0;
    while index < letters.len() {
        table[letters[index] as usize] = bytes[index];
        index += 1;
    }
    table
};

/// The value of each hexadecimal digit, and -1 for any other byte.
static HEX_DIGITS: [i8; 256] = {
    let mut table = [-1; 256];
    let mut byte = 0;
    while byte < table.len() {
        if let Some(digit) = (byte as u8 as char).to_digit(16) {
            table[byte] = digit as i8;
        }
        byte += 1;
    }
    table
};

/// The ASCII character that a backslash and `letter` stand for.
#[inline]
pub(crate) fn unescaped_letter(letter: u8) -> Option<u8> {
    Some(LETTERS[usize::from(letter)]).filter(|&byte| byte != 0)
}

/// The value of four hexadecimal digits.
#[inline]
pub(crate) fn code_unit(digits: &[u8; 4]) -> Option<u32> {
    // Any -1 makes the whole negative.
    digits.iter().fold(0, |unit, &digit| unit << 4 | i32::from(HEX_DIGITS[usize::from(digit)])).try_into().ok()
}

/// Appends the start of `text` with its escapes resolved, and returns how much of `text` that was. It stops at a quote
/// or a control character, at an escape that is unusual or that canonical mode may refuse, and near the end.
///
/// Each plain run is copied as a whole block, which makes the rows "escaped texts" and "`\u` escapes" three times as fast.
#[inline]
pub fn append_unescaped(out: &mut String, text: &str, is_canonical: bool) -> usize {
    let mut bytes = Buffer::from(take(out).into_bytes());
    let mut len = vector::run(Unescape { text: text.as_bytes(), is_canonical, out: &mut bytes });
    while !text.is_char_boundary(len) {
        len -= 1;
        bytes.truncate(bytes.len() - 1);
    }
    // SAFETY: the bytes were UTF-8. To them came `text` up to the end of a character, in which only ASCII escapes were
    // replaced, each by the UTF-8 of a character.
    *out = unsafe { String::from_utf8_unchecked(bytes.into_vec()) };
    len
}

struct Unescape<'a> {
    text: &'a [u8],
    is_canonical: bool,
    out: &'a mut Buffer,
}

impl VectorTask for Unescape<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) -> usize {
        let Self { text, is_canonical, out } = self;
        let mut rest = text;
        while let Some(block) = rest.first_chunk() {
            let found = specials(block);
            if found == 0 {
                out.extend(block);
                rest = &rest[64..];
                continue;
            }
            let plain = found.trailing_zeros() as usize;
            out.extend_from_block(*block, plain);
            rest = &rest[plain..];
            match *rest {
                [b'\\', letter, ..] if LETTERS[usize::from(letter)] != 0 && !(is_canonical && letter == b'/') => {
                    out.push(LETTERS[usize::from(letter)]);
                    rest = &rest[2..];
                }
                _ if is_canonical => break,
                _ => match append_code_units(rest, out) {
                    after if after.len() == rest.len() => break,
                    after => rest = after,
                },
            }
        }
        text.len() - rest.len()
    }
}

/// Appends the run of valid `\u` escapes at the start of `text`, and returns what follows.
#[inline]
fn append_code_units<'a>(mut text: &'a [u8], out: &mut Buffer) -> &'a [u8] {
    while let Some((unit, mut after)) = split_code_unit(text) {
        // UTF-8, with the first byte lowest.
        let (bytes, len) = match unit {
            ..0x80 => (unit, 1),
            0x80..0x800 => (0x80c0 | unit >> 6 | (unit & 0x3f) << 8, 2),
            0xd800..0xe000 => {
                let Some((second, rest)) = split_code_unit(after) else { break };
                let Some(character) = surrogate_pair(unit, second) else { break };
                let mut bytes = [0; 4];
                character.encode_utf8(&mut bytes);
                after = rest;
                (u32::from_le_bytes(bytes), 4)
            }
            _ => (0x0080_80e0 | unit >> 12 | (unit >> 6 & 0x3f) << 8 | (unit & 0x3f) << 16, 3),
        };
        out.extend_from_block(bytes.to_le_bytes(), len);
        text = after;
    }
    text
}

#[inline]
fn split_code_unit(text: &[u8]) -> Option<(u32, &[u8])> {
    let ([b'\\', b'u', digits @ ..], after) = text.split_first_chunk::<6>()? else { return None };
    Some((code_unit(digits)?, after))
}

/// The character that two code units of UTF-16 make, if they are a pair.
#[inline]
pub(crate) fn surrogate_pair(first: u32, second: u32) -> Option<char> {
    let (0xd800..0xdc00, 0xdc00..0xe000) = (first, second) else { return None };
    char::from_u32(0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00))
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    /// What is appended of `text` and the padding after it.
    fn unescaped(text: &str) -> (String, usize) {
        let mut out = String::new();
        let len = append_unescaped(&mut out, &format!("{text}\"{:64}", ""), false);
        (String::from_utf8(out.into_bytes()).unwrap(), len)
    }

    #[test]
    fn every_code_unit_becomes_its_character_and_no_lone_surrogate_does() {
        for unit in 0..=0xffff {
            let expected = char::from_u32(unit).map_or((String::new(), 0), |character| (character.into(), 6));
            assert_eq!(unescaped(&format!("\\u{unit:04x}")), expected);
        }
        assert_eq!(unescaped(r"\uD83D\uDE00\udbff\udfff\ude00\ud83d"), ("😀\u{10ffff}".into(), 24));
    }

    #[test]
    fn it_stops_only_between_characters() {
        for (before, count) in (0..8).flat_map(|before| (0..70).map(move |count| (before, count))) {
            let text = format!("{}\\n{}", "a".repeat(before), "😀é".repeat(count));
            let mut out = String::from(">");
            let len = append_unescaped(&mut out, &text, false);
            assert_eq!(out.as_bytes(), format!(">{}", text[..len].replace("\\n", "\n")).as_bytes());
            assert!(text.len() - len < 64 + 3);
        }
    }
}
