//! Lays out finished text. Indenting afterwards keeps every thought of layout out of the compact writer.
//!
//! It goes by blocks of 64 bytes, with a bit for each. Going by tokens takes over twice as long, since each is a branch that
//! is mispredicted.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem::{replace, take};

use crate::error::Result;
use crate::kernel::{Buffer, VectorTask, padded, vector};
use crate::limits::Limits;

const INDENT: usize = 2;
/// A line feed, and then spaces.
const WHITESPACE: &[u8; 33] = b"\n                                ";

/// Valid `compact` JSON, with each element and member on a line of its own.
pub fn indent(compact: &[u8], limits: Limits) -> Result<Vec<u8>> {
    let mut out = Buffer::new();
    out.reserve(compact.len() + compact.len() / 2);
    let after_block = |out: &mut Buffer| if out.len() > limits.max_bytes { Err(limits.too_long()) } else { Ok(()) };
    vector::run(Indent { compact, out, after_block })
}

/// Gives `take` the same text a short piece at a time, since the whole can be hundreds of times as long as `compact`.
pub fn indent_in_pieces<E>(compact: &[u8], mut take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
    let after_block = |out: &mut Buffer| take(out).map(|()| out.truncate(0));
    vector::run(Indent { compact, out: Buffer::new(), after_block }).map(drop)
}

struct Indent<'a, F> {
    compact: &'a [u8],
    out: Buffer,
    after_block: F,
}

impl<E, F: FnMut(&mut Buffer) -> Result<(), E>> VectorTask for Indent<'_, F> {
    type Output = Result<Vec<u8>, E>;

    #[inline(always)]
    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) -> Self::Output {
        let Self { compact, mut out, mut after_block } = self;
        let (mut gaps, mut depth) = (Gaps::default(), 0);
        for base in (0..compact.len()).step_by(64) {
            let rest = &compact[base..];
            let last;
            let window = if let Some(window) = rest.first_chunk() {
                window
            } else {
                last = padded(rest);
                &last
            };
            let block_at = |start: usize| &window[start % 64..].as_chunks::<64>().0[0];
            let (mut found, mut start) = (gaps.next(block_at(0), &specials), 0);
            while found != 0 {
                let gap = found.trailing_zeros() as usize;
                let before = compact[base + gap - 1];
                depth = depth + usize::from(is_opener(before)) - usize::from(is_closer(window[gap]));
                let len = select_unpredictable(before == b':', 1, 1 + depth * INDENT);
                out.extend_from_block(*block_at(start), gap - start);
                out.extend_from_block(WHITESPACE[usize::from(before == b':')..].as_chunks::<32>().0[0], len);
                if len > 32 {
                    out.extend_zeroed(len - 32).fill(b' ');
                }
                (start, found) = (gap, found & (found - 1));
            }
            out.extend_from_block(*block_at(start), rest.len().min(64) - start);
            after_block(&mut out)?;
        }
        Ok(out.into_vec())
    }
}

/// A block whose special bytes are those of `block` that are wanted. The compiler makes vector code of this.
#[inline(always)]
fn marked(block: &[u8; 64], is_wanted: impl Fn(u8) -> bool) -> [u8; 64] {
    let mut marked = *block;
    marked.iter_mut().for_each(|byte| *byte = if is_wanted(*byte) { 0 } else { 0xff });
    marked
}

fn is_opener(byte: u8) -> bool {
    byte | 0x20 == b'{'
}

fn is_closer(byte: u8) -> bool {
    byte | 0x20 == b'}'
}

/// Finds where whitespace goes. Each field has a bit for the first byte of the next block.
#[derive(Default)]
struct Gaps {
    escaped: u64,
    in_string: u64,
    after_punctuation: u64,
}

impl Gaps {
    /// A bit for each byte of the next `block` that whitespace goes before.
    #[inline(always)]
    fn next(&mut self, block: &[u8; 64], specials: &impl Fn(&[u8; 64]) -> u64) -> u64 {
        let (quotes, mut escaped) = (specials(&marked(block, |byte| byte == b'"')), take(&mut self.escaped));
        let mut escapes = specials(block) & !quotes & !escaped;
        while escapes != 0 {
            let escape = escapes & escapes.wrapping_neg();
            (escaped, self.escaped) = (escaped | escape << 1, escape >> 63);
            escapes &= !(escape | escaped);
        }
        // Each bit becomes the parity of the quotes up to it.
        let in_string = (0..6).fold((quotes & !escaped) ^ self.in_string, |bits, round| bits ^ bits << (1 << round));
        self.in_string = in_string >> 63;

        let punctuation =
            specials(&marked(block, |byte| is_opener(byte) | (byte == b',') | (byte == b':'))) & !in_string;
        let after_punctuation = punctuation << 1 | replace(&mut self.after_punctuation, punctuation >> 63);
        // The two meet only in an empty list or map.
        after_punctuation ^ (specials(&marked(block, is_closer)) & !in_string)
    }
}
