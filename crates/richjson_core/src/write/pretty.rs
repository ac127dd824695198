//! Indents finished compact JSON text, for each format's `to_vec_pretty` and for the command-line tool.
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
//! Compared with a loop over the tokens, this saves 20% of the instructions for pretty-printing the benchmark file
//! `twitter.json`, 34% for `citm_catalog.json` and 41% for `canada.json`.

use alloc::vec::Vec;
use core::mem;

use crate::error::Result;
use crate::kernel::{Buffer, VectorTask, mark_bytes, pad_with_spaces, running_parity, vector};
use crate::limits::Limits;

const SPACES_PER_LEVEL: usize = 2;
/// A line feed and 31 spaces. Each new line starts with a prefix of this, and deeper indentation appends more spaces.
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
/// It implements `VectorTask` so that it is also compiled for AVX2, which saves 18% of the instructions for
/// pretty-printing the benchmark file `twitter.json`.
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
            // The loop below always copies 64 bytes and then discards the excess, which is faster than a copy of
            // varying length. Take 128 bytes here, so that such a copy can start anywhere in the current 64-byte block.
            let rest = &compact[block_start..];
            let window = match rest.first_chunk() {
                Some(window) => window,
                None => &pad_with_spaces(rest),
            };
            // Returns the 64 bytes from `offset` on. `offset` is below 64, so `% 64` only removes the bounds check.
            let bytes_at = |offset: usize| &window[offset % 64..].as_chunks::<64>().0[0];

            let mut gaps = finder.next_block(bytes_at(0), &special_mask);
            let mut copied = 0;
            while gaps != 0 {
                // Each set bit of `gaps` is an offset at which whitespace is inserted. Take the lowest, and clear it.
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

/// Finds where to insert whitespace in compact JSON, one 64-byte block at a time. The fields carry state from one block
/// to the next: each is 0 or 1, and describes the first byte of the next block.
#[derive(Default)]
struct GapFinder {
    /// 1 if the next block's first byte is escaped by a backslash at the end of the previous block.
    first_is_escaped: u64,
    /// 1 if the next block's first byte is inside a string that started in an earlier block.
    first_is_in_string: u64,
    /// 1 if the next block's first byte follows a `[`, `{`, `,` or `:` that is outside any string.
    first_follows_punctuation: u64,
}

impl GapFinder {
    /// Returns a mask in which bit `i` is set if whitespace belongs before byte `i` of `block`. `special_mask` must
    /// return a mask in which bit `i` is set if byte `i` is a quote, a backslash or a control character.
    #[inline(always)]
    fn next_block(&mut self, block: &[u8; 64], special_mask: &impl Fn(&[u8; 64]) -> u64) -> u64 {
        let quotes = special_mask(&mark_bytes(block, |byte| byte == b'"'));

        // Set a bit in `escaped` for each byte that a backslash escapes. Go from left to right, because the second
        // backslash in `\\` escapes nothing. `special_mask` finds quotes, backslashes and control characters, and
        // compact JSON has no control characters, so removing the quotes leaves the backslashes.
        let mut escaped = mem::take(&mut self.first_is_escaped);
        let mut backslashes = special_mask(block) & !quotes & !escaped;
        while backslashes != 0 {
            let lowest = backslashes & backslashes.wrapping_neg();
            escaped |= lowest << 1;
            self.first_is_escaped = lowest >> 63;
            backslashes &= !(lowest | escaped);
        }

        // A byte is in a string if the number of unescaped quotes up to it is odd.
        let in_string = running_parity((quotes & !escaped) ^ self.first_is_in_string);
        self.first_is_in_string = in_string >> 63;

        let is_punctuation = |byte| is_opening_bracket(byte) | (byte == b',') | (byte == b':');
        let punctuation = special_mask(&mark_bytes(block, is_punctuation)) & !in_string;
        let follows_punctuation = punctuation << 1 | self.first_follows_punctuation;
        self.first_follows_punctuation = punctuation >> 63;

        // Whitespace belongs after `[`, `{`, `,` and `:`, and before a closing bracket. Both apply at once only in the
        // middle of `[]` or `{}`, which gets no whitespace, so combine the two masks with XOR.
        let closing_brackets = special_mask(&mark_bytes(block, is_closing_bracket)) & !in_string;
        follows_punctuation ^ closing_brackets
    }
}
