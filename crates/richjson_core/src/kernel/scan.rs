//! Finds the next quote, backslash or control character in the text of a JSON string.
//!
//! The lexer calls this to find the end of a string or its next escape, and the serializers call it to learn whether a
//! key needs escaping. Most strings are short, so the search starts with a cheap step and widens: 16 bytes inline, then
//! the next 64, and only then a loop with the widest vectors that the processor has.

use super::{VectorTask, is_plain, vector};

/// Returns the index of the first quote, backslash or control character in `text`, or `text.len()` if there is none.
#[inline(always)]
pub fn plain_len(text: &[u8]) -> usize {
    // Most strings end within 16 bytes, so only the search of those bytes is inlined into the caller.
    match text.first_chunk().and_then(|&block| vector::first_special(block)) {
        Some(len) => len,
        None => plain_len_slow(text),
    }
}

/// Continues [`plain_len`] for text that is shorter than 16 bytes, or whose first 16 bytes need no escapes.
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

/// Computes [`plain_len`] 16 bytes at a time, and one byte at a time at the end. This suits text of under 80 bytes.
fn plain_len_in_small_blocks(text: &[u8]) -> usize {
    let (blocks, tail) = text.as_chunks();
    for (index, &block) in blocks.iter().enumerate() {
        if let Some(offset) = vector::first_special(block) {
            return 16 * index + offset;
        }
    }
    16 * blocks.len() + tail.iter().take_while(|&&byte| is_plain(byte)).count()
}

/// Computes [`plain_len`] for long text, 64 bytes at a time.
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

/// Returns the index of the closing quote of a JSON string, where `text` starts just after the opening quote. Escapes
/// are skipped but not validated.
///
/// If the string is invalid or incomplete, returns the index at which the search stopped: that of a control character,
/// that of a backslash that is the last byte of `text`, or `text.len()`. A search can be resumed from that index.
pub fn string_content_len(text: &[u8]) -> usize {
    let mut len = plain_len(text);
    while let [b'\\', _, ..] = text[len..] {
        // Skip all the escapes in the next 64 bytes, or only this escape's two bytes if the text ends before that.
        len += text[len..].first_chunk().map_or(2, skip_escapes);
        len += plain_len(&text[len..]);
    }
    len
}

/// Skips the escapes in `block`, which starts with a backslash, up to the first closing quote or control character.
/// Returns the index after the last skipped backslash and the byte that it escapes.
///
/// One bitmask locates all the escapes in the block, so the processor need not wait for a new search after each one.
/// That saves about a third of the time that a `Decoder` needs for a long string with many escapes.
#[inline(never)]
fn skip_escapes(block: &[u8; 64]) -> usize {
    let mut mask = vector::special_mask(block);
    let mut len = 0;
    loop {
        let index = mask.trailing_zeros() as usize;
        let Some([b'\\', _, ..]) = block.get(index..) else { return len };
        // Clear the bits of the backslash and of the byte that it escapes.
        mask &= !(0b11 << index);
        len = index + 2;
    }
}
