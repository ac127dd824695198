//! Lower-case, unpadded base32, a group of five bytes at a time in a `u64`.
//!
//! Every CIDv1 in DAG-JSON passes through here. With `data_encoding`, "directory, to_vec" takes 11% longer.

use alloc::vec::Vec;

use crate::kernel::{Buffer, ONES};

const TOP_BITS: u64 = ONES * 0x80;
/// How far the symbols `2` to `7` lie below where the letters would go on.
const DIGIT_GAP: u64 = (b'a' + 26 - b'2') as u64;

/// Appends the text for `bytes`.
pub(super) fn encode(bytes: &[u8], out: &mut Buffer) {
    out.reserve(bytes.len() / 5 * 8 + 8);
    let (groups, tail) = bytes.as_chunks::<5>();
    for &[first, rest @ ..] in groups {
        out.extend(&symbols_of(u64::from(first) << 32 | u64::from(u32::from_be_bytes(rest))));
    }
    let last = tail.iter().fold(0, |group, &byte| group << 8 | u64::from(byte)) << (8 * (5 - tail.len()));
    out.extend_from_block(symbols_of(last), (8 * tail.len()).div_ceil(5));
}

/// Appends the bytes that `text` spells, and says whether it is valid.
pub(super) fn decode(text: &[u8], out: &mut Vec<u8>) -> bool {
    out.reserve(text.len() / 8 * 5 + 5);
    let (groups, tail) = text.as_chunks::<8>();
    let mut is_valid = true;
    let mut append = |symbols| {
        let (group, are_symbols) = group_of(symbols);
        is_valid &= are_symbols;
        out.extend_from_slice(&(group << 24).to_be_bytes()[..5]);
        group
    };
    for &symbols in groups {
        append(u64::from_be_bytes(symbols));
    }
    let padded = tail.iter().rfold(ONES * b'a' as u64, |padded, &symbol| padded >> 8 | u64::from(symbol) << 56);
    let tail_bytes = tail.len() * 5 / 8;
    let stray_bits = append(padded) << 24 << (8 * tail_bytes);
    out.truncate(out.len() - 5 + tail_bytes);
    is_valid && stray_bits == 0 && is_possible_len(tail.len())
}

/// Whether any bytes have a text of this length.
pub(super) fn is_possible_len(len: usize) -> bool {
    !matches!(len % 8, 1 | 3 | 6)
}

/// The symbols for the low 40 bits of `group`.
#[inline(always)]
fn symbols_of(group: u64) -> [u8; 8] {
    let halves = group >> 20 << 32 | group & 0xf_ffff;
    let quarters = (halves << 6) & 0x03ff_0000_03ff_0000 | halves & 0x0000_03ff_0000_03ff;
    let values = (quarters << 3) & 0x1f00_1f00_1f00_1f00 | quarters & 0x001f_001f_001f_001f;
    (values + ONES * b'a' as u64 - (at_least(26, values) >> 7) * DIGIT_GAP).to_be_bytes()
}

/// The inverse of `symbols_of`, and whether all eight bytes are symbols.
#[inline(always)]
fn group_of(symbols: u64) -> (u64, bool) {
    let ascii = symbols & !TOP_BITS;
    let letters = at_least(b'a', ascii) & !at_least(b'z' + 1, ascii);
    let digits = at_least(b'2', ascii) & !at_least(b'7' + 1, ascii);
    let values = (ascii + (digits >> 7) * DIGIT_GAP).wrapping_sub(ONES * b'a' as u64);
    let quarters = (values & 0x1f00_1f00_1f00_1f00) >> 3 | values & 0x001f_001f_001f_001f;
    let halves = (quarters & 0x03ff_0000_03ff_0000) >> 6 | quarters & 0x0000_03ff_0000_03ff;
    (halves >> 32 << 20 | halves & 0xf_ffff, (letters | digits) & !symbols == TOP_BITS)
}

/// The top bit of each of the seven-bit `bytes` that is at least `bound`.
#[inline(always)]
fn at_least(bound: u8, bytes: u64) -> u64 {
    (bytes + ONES * u64::from(0x80 - bound)) & TOP_BITS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_place_agrees_with_data_encoding() {
        let mut rules = data_encoding::Specification::new();
        rules.symbols.push_str("abcdefghijklmnopqrstuvwxyz234567");
        let library = rules.encoding().unwrap();
        for len in 0..18 {
            for (place, byte) in (0..len.max(1)).flat_map(|place| (0..=u8::MAX).map(move |byte| (place, byte))) {
                let mut input = b"mzxw6ytboi2a7qaaaq"[..len].to_vec();
                input.iter_mut().skip(place).take(1).for_each(|old| *old = byte);
                let (mut text, mut bytes) = (Buffer::default(), Vec::new());
                encode(&input, &mut text);
                assert_eq!(*text, *library.encode(&input).as_bytes());
                assert_eq!(decode(&input, &mut bytes).then_some(bytes), library.decode(&input).ok(), "{input:?}");
            }
        }
    }
}
