//! Finds the next quote, backslash or control character in the text of a JSON string.
//!
//! The lexer calls this to find the end of a string or its next escape, and the serializers call it to learn whether a
//! key needs escaping. Most strings are short, so the search has three stages of growing cost: the first 16 bytes, then
//! the next 64, and then a SIMD loop over the whole text.

use super::{VectorTask, is_plain, vector};

/// Returns the index of the first quote, backslash or control character in `text`, or `text.len()` if there is none.
#[inline(always)]
pub fn plain_len(text: &[u8]) -> usize {
    // Search the first 16 bytes here, in code that is inlined into the caller, because most strings end within them.
    // Any further search is a function call.
    match text.first_chunk().and_then(|&block| vector::first_special(block)) {
        Some(len) => len,
        None => plain_len_slow(text),
    }
}

/// The slow path of [`plain_len`], which finds the first quote, backslash or control character. It is called if `text`
/// is shorter than 16 bytes, or has none of those characters in its first 16 bytes.
#[inline(never)]
fn plain_len_slow(text: &[u8]) -> usize {
    let Some(next_block) = text.get(16..).and_then(<[u8]>::first_chunk) else {
        return plain_len_in_small_blocks(text);
    };
    match vector::special_mask(next_block) {
        0 => vector::run(PlainLenTask(text)),
        mask => 16 + mask.trailing_zeros() as usize,
    }
}

/// Returns the index of the first quote, backslash or control character in `text`, or `text.len()` if there is none.
/// This version is for text of under 80 bytes: it searches blocks of 16 bytes, and then the remaining bytes one by one.
fn plain_len_in_small_blocks(text: &[u8]) -> usize {
    let (blocks, tail) = text.as_chunks();
    for (index, &block) in blocks.iter().enumerate() {
        if let Some(offset) = vector::first_special(block) {
            return 16 * index + offset;
        }
    }
    16 * blocks.len() + tail.iter().take_while(|&&byte| is_plain(byte)).count()
}

/// A loop that searches long text, 64 bytes at a time, for the first quote, backslash or control character. It returns
/// the index of that character, or the length of the text if there is none.
pub(super) struct PlainLenTask<'a>(pub(super) &'a [u8]);

impl VectorTask for PlainLenTask<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) -> usize {
        let (blocks, tail) = self.0.as_chunks();
        for (index, block) in blocks.iter().enumerate() {
            let mask = special_mask(block);
            if mask != 0 {
                return 64 * index + mask.trailing_zeros() as usize;
            }
        }
        64 * blocks.len() + plain_len_in_small_blocks(tail)
    }
}

/// Returns the index of the closing quote of a JSON string, where `text` starts just after the opening quote. An
/// escaped quote (`\"`) does not end the string. Escapes are not validated.
///
/// The search also stops at a control character, at a backslash that is the last byte of `text`, and at the end of
/// `text`. It then returns that index, from which the caller can resume the search.
pub fn string_content_len(text: &[u8]) -> usize {
    let mut len = plain_len(text);
    while let [b'\\', _, ..] = text[len..] {
        // `text[len]` starts an escape. If at least 64 bytes remain, move past the escapes in those 64 with one call.
        // Otherwise move past just the backslash and the byte after it.
        len += text[len..].first_chunk().map_or(2, skip_escapes);
        len += plain_len(&text[len..]);
    }
    len
}

/// Returns the index just after the last escape in `block`, which is part of a JSON string and starts with a backslash.
/// An escape here is a backslash and the one byte after it. The search ends at the closing quote or a control
/// character.
///
/// All the escapes are found from one bitmask, which is faster than starting a new search after each escape. That saves
/// about a third of the time that the incremental parser, `Decoder`, needs for a long string with many escapes.
#[inline(never)]
fn skip_escapes(block: &[u8; 64]) -> usize {
    let mut mask = vector::special_mask(block);
    let mut len = 0;
    loop {
        let index = mask.trailing_zeros() as usize;
        let Some([b'\\', _, ..]) = block.get(index..) else { return len };
        // Clear the bits in `mask` for the backslash at `index` and for the byte after it, so that an escaped quote or
        // backslash is not found by the next iteration.
        mask &= !(0b11 << index);
        len = index + 2;
    }
}
