//! Finds where a string's plain bytes end.

use super::{VectorTask, vector};

/// How many bytes at the start of `text` are plain.
#[inline(always)]
pub fn plain_len(text: &[u8]) -> usize {
    // Most strings end within the first block.
    match text.first_chunk().and_then(|&block| vector::first_special(block)) {
        Some(len) => len,
        None => plain_len_of_other(text),
    }
}

#[inline(never)]
fn plain_len_of_other(text: &[u8]) -> usize {
    match text.get(16..).and_then(<[u8]>::first_chunk).map(vector::specials) {
        Some(0) => vector::run(PlainLen(text)),
        Some(found) => 16 + found.trailing_zeros() as usize,
        None => plain_len_of_short(text),
    }
}

fn plain_len_of_short(text: &[u8]) -> usize {
    let (blocks, tail) = text.as_chunks();
    let in_blocks =
        blocks.iter().enumerate().find_map(|(index, &block)| Some(16 * index + vector::first_special(block)?));
    in_blocks.unwrap_or_else(|| 16 * blocks.len() + tail.iter().take_while(|&&byte| super::is_plain(byte)).count())
}

pub(super) struct PlainLen<'a>(pub(super) &'a [u8]);

impl VectorTask for PlainLen<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) -> usize {
        let (blocks, tail) = self.0.as_chunks();
        for (index, block) in blocks.iter().enumerate() {
            let found = specials(block);
            if found != 0 {
                return 64 * index + found.trailing_zeros() as usize;
            }
        }
        64 * blocks.len() + plain_len_of_short(tail)
    }
}

/// The length of the valid string whose opening quote came just before `text`.
pub fn quoted_len(text: &[u8]) -> usize {
    let mut len = plain_len(text);
    while text.get(len) == Some(&b'\\') {
        len += 2 + plain_len(&text[len + 2..]);
    }
    len
}
