//! Indents finished compact JSON text. Each format's `to_vec_pretty`, and the command, call it.
//!
//! Indenting is a separate pass, so that the serializer can move text without adjusting any indentation.
//!
//! Whitespace is inserted at each *gap*: after `[`, `{`, `,` and `:`, and before `]` and `}`, except inside a string or
//! an empty list or map. The gaps are found for 64 bytes at a time, by combining masks that have a bit for each byte:
//!
//! ```text
//! text                {"a,":[],"b":1}
//! in a string         .111.....11....    from an opening quote up to the byte before the closing quote
//! after [ { , :       .1....11.1...1.    only punctuation outside strings counts
//! is ] or }           .......1......1
//! gaps                .1....1..1...11    the XOR of the last two masks, in which `[]` cancels out
//! ```
//!
//! Compared with a loop over the tokens, this saves 20% of the instructions for writing `twitter` as pretty text, 34%
//! for `citm_catalog` and 41% for `canada`.

use alloc::vec::Vec;
use core::mem;

use crate::error::Result;
use crate::kernel::{Buffer, VectorTask, pad_with_spaces, vector};
use crate::limits::Limits;

const SPACES_PER_LEVEL: usize = 2;
/// The start of an indented line. A line with a deeper indentation gets more spaces afterwards.
const LINE_BREAK: [u8; 32] = *b"\n                               ";

/// Returns the valid JSON text `compact` with each element and member on a line of its own. Fails if the result is
/// longer than `max_bytes`.
pub fn indent(compact: &[u8], limits: Limits) -> Result<Vec<u8>> {
    let mut out = Buffer::new();
    out.reserve(compact.len() + compact.len() / 2);
    let after_block = |out: &mut Buffer| if out.len() > limits.max_bytes { Err(limits.too_long()) } else { Ok(()) };
    vector::run(Indenter { compact, out, after_block })
}

/// Indents the valid JSON text `compact`, and passes the result to `write` in short pieces. This saves memory, because
/// the indented text of a deep document can be hundreds of times as long as `compact`.
pub fn indent_in_pieces<E>(compact: &[u8], mut write: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
    let after_block = |out: &mut Buffer| {
        write(out)?;
        out.truncate(0);
        Ok(())
    };
    vector::run(Indenter { compact, out: Buffer::new(), after_block }).map(drop)
}

/// Appends the indented form of `compact` to `out`, and calls `after_block` with `out` after every 64 bytes of input.
/// As a `VectorTask` it is also compiled for AVX2, which saves 18% of the instructions for pretty `twitter`.
struct Indenter<'a, F> {
    compact: &'a [u8],
    out: Buffer,
    after_block: F,
}

impl<E, F: FnMut(&mut Buffer) -> Result<(), E>> VectorTask for Indenter<'_, F> {
    type Output = Result<Vec<u8>, E>;

    #[inline(always)]
    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) -> Self::Output {
        let Self { compact, mut out, mut after_block } = self;
        let mut finder = GapFinder::default();
        let mut depth = 0;

        for block_start in (0..compact.len()).step_by(64) {
            // Text is appended by copying 64 bytes and keeping only some, which is faster than a copy of varying
            // length. A window of 128 bytes makes that possible from any offset in the block.
            let rest = &compact[block_start..];
            let window = match rest.first_chunk() {
                Some(window) => window,
                None => &pad_with_spaces(rest),
            };
            // The `% 64` changes nothing, but lets the compiler drop the bounds checks.
            let bytes_at = |offset: usize| &window[offset % 64..].as_chunks::<64>().0[0];

            let mut gaps = finder.next_block(bytes_at(0), &special_mask);
            let mut copied = 0;
            while gaps != 0 {
                // Take the lowest set bit as the next gap, and clear it.
                let gap = gaps.trailing_zeros() as usize;
                gaps &= gaps - 1;
                out.extend_from_block(*bytes_at(copied), gap - copied);
                copied = gap;

                let byte_before = compact[block_start + gap - 1];
                if byte_before == b':' {
                    out.push(b' ');
                    continue;
                }
                if is_opening_bracket(byte_before) {
                    depth += 1;
                }
                if is_closing_bracket(window[gap]) {
                    depth -= 1;
                }
                let len = 1 + depth * SPACES_PER_LEVEL;
                out.extend_from_block(LINE_BREAK, len);
                if len > LINE_BREAK.len() {
                    out.extend_zeroed(len - LINE_BREAK.len()).fill(b' ');
                }
            }
            out.extend_from_block(*bytes_at(copied), rest.len().min(64) - copied);
            after_block(&mut out)?;
        }
        Ok(out.into_vec())
    }
}

/// Returns whether `byte` is `[` or `{`, which differ only in the bit 0x20.
fn is_opening_bracket(byte: u8) -> bool {
    byte | 0x20 == b'{'
}

/// Returns whether `byte` is `]` or `}`, which differ only in the bit 0x20.
fn is_closing_bracket(byte: u8) -> bool {
    byte | 0x20 == b'}'
}

/// Returns a copy of `block` in which the bytes that satisfy `is_wanted` are the control character 0, and all others
/// are 0xff. A scan for control characters then finds the wanted bytes. The compiler vectorizes this loop.
#[inline(always)]
fn mark_bytes(block: &[u8; 64], is_wanted: impl Fn(u8) -> bool) -> [u8; 64] {
    let mut marked = *block;
    for byte in &mut marked {
        *byte = if is_wanted(*byte) { 0 } else { 0xff };
    }
    marked
}

/// Finds where whitespace belongs in consecutive 64-byte blocks of compact JSON. Each field is 0 or 1, and says what
/// the previous block implies for the first byte of the next.
#[derive(Default)]
struct GapFinder {
    /// The byte follows a backslash that starts an escape.
    first_is_escaped: u64,
    /// The byte is inside a string that started in an earlier block.
    first_is_in_string: u64,
    /// The byte follows a `[`, `{`, `,` or `:` that is outside any string.
    first_follows_punctuation: u64,
}

impl GapFinder {
    /// Returns a mask in which bit `i` is set if whitespace belongs before byte `i` of `block`. The function
    /// `special_mask` returns such a mask of a block's quotes, backslashes and control characters.
    #[inline(always)]
    fn next_block(&mut self, block: &[u8; 64], special_mask: &impl Fn(&[u8; 64]) -> u64) -> u64 {
        let quotes = special_mask(&mark_bytes(block, |byte| byte == b'"'));

        // Find the bytes that a backslash escapes. Compact JSON has no control characters, so each special byte that is
        // not a quote is a backslash. They are taken in order, because in `\\` the second one escapes nothing.
        let mut escaped = mem::take(&mut self.first_is_escaped);
        let mut backslashes = special_mask(block) & !quotes & !escaped;
        while backslashes != 0 {
            let lowest = backslashes & backslashes.wrapping_neg();
            escaped |= lowest << 1;
            self.first_is_escaped = lowest >> 63;
            backslashes &= !(lowest | escaped);
        }

        // A byte is in a string if the number of unescaped quotes up to it is odd. The loop replaces each bit with the
        // XOR of itself and all lower bits, which is that parity.
        let mut in_string = (quotes & !escaped) ^ self.first_is_in_string;
        for shift in [1, 2, 4, 8, 16, 32] {
            in_string ^= in_string << shift;
        }
        self.first_is_in_string = in_string >> 63;

        let is_punctuation = |byte| is_opening_bracket(byte) | (byte == b',') | (byte == b':');
        let punctuation = special_mask(&mark_bytes(block, is_punctuation)) & !in_string;
        let follows_punctuation = punctuation << 1 | self.first_follows_punctuation;
        self.first_follows_punctuation = punctuation >> 63;

        // A closing bracket follows punctuation only in `[]` and `{}`, which get no whitespace, so XOR removes it.
        let closing_brackets = special_mask(&mark_bytes(block, is_closing_bracket)) & !in_string;
        follows_punctuation ^ closing_brackets
    }
}
