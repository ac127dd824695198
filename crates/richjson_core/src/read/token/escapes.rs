//! The escapes of JSON strings.

use crate::kernel::{code_unit, escape_of, surrogate_pair, unescaped_letter};

pub(super) enum EscapeFault {
    Letter,
    HexDigit(usize),
    LoneSurrogate(u32),
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
pub(super) fn decode_escape(text: &[u8]) -> Result<(char, usize), EscapeFault> {
    match text.get(1) {
        Some(b'u') => decode_code_units(text),
        letter => letter.copied().and_then(unescaped_letter).map(|byte| (byte.into(), 2)).ok_or(EscapeFault::Letter),
    }
}

/// Whether `escape` is how the writer spells `character`.
pub(super) fn is_written_escape(character: char, escape: &[u8]) -> bool {
    u8::try_from(character).ok().and_then(escape_of) == Some(escape)
}

fn decode_code_units(text: &[u8]) -> Result<(char, usize), EscapeFault> {
    let unit_at = |start: usize| {
        let digits = text.get(start..).unwrap_or_default();
        let fault = || EscapeFault::HexDigit(start + digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count());
        digits.first_chunk().and_then(code_unit).ok_or_else(fault)
    };
    let first = unit_at(2)?;
    let character = match (first, &text[6..]) {
        // Input that ends here is cut short, not wrong.
        (0xd800..0xdc00, [] | [b'\\']) => return Err(EscapeFault::HexDigit(text.len())),
        (0xd800..0xdc00, [b'\\', b'u', ..]) => surrogate_pair(first, unit_at(8)?).map(|character| (character, 12)),
        _ => char::from_u32(first).map(|character| (character, 6)),
    };
    character.ok_or(EscapeFault::LoneSurrogate(first))
}
