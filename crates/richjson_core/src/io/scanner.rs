//! Finds the end of a JSON value by counting brackets and quotes, without parsing it. Code that reads input in pieces
//! uses this to learn when enough has arrived to run the parser.
//!
//! A scan can stop at any byte and resume when the text has grown, so the total time is linear. For example, the
//! scan of `[1,"a]` stops at depth 1 inside a string. Once `"] 2` has been appended, it resumes there and returns 8.
//!
//! The scanner does not validate. On invalid text it may report an end anywhere, and the parser then finds the error.

use crate::kernel::{mark_bytes, running_parity, string_content_len, vector};
use crate::read::whitespace_len;

/// What a [`Scanner`] looks for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The first byte that is not whitespace.
    Token,
    /// The end of the value that the text starts with.
    ValueEnd,
    /// The end of the value that the text starts with, or the position after its first `[` if that comes sooner. This
    /// much text is enough to tell a real map from an object that encodes another type, such as `{"/":"CID"}`.
    ValueEndOrList,
    /// The end of the input. [`Scanner::find`] always returns `None` for this, because only its caller knows whether
    /// more input will come.
    InputEnd,
}

/// A resumable search for the end of a JSON value. Each call must pass the same text as the call before, with any new
/// bytes appended.
#[derive(Default)]
pub(super) struct Scanner {
    /// How many bytes of the text have been scanned.
    scanned: usize,
    /// How many brackets are open at the end of the scanned bytes.
    pub(super) depth: usize,
    /// Whether the scanned bytes end inside a string.
    pub(super) is_in_string: bool,
}

impl Scanner {
    /// Returns the offset of `goal` in `text`, or `None` if more text is needed to find it.
    #[inline]
    pub(super) fn find(&mut self, goal: Goal, text: &[u8], max_depth: usize) -> Option<usize> {
        match (goal, text) {
            (Goal::InputEnd, _) | (_, []) => None,
            (Goal::Token, _) => self.find_byte(text, 0, |byte| whitespace_len(&[byte]) == 0),
            // A zero byte at the start suggests UTF-16 or UTF-32. Wait for at least four bytes, ending in another zero
            // or a line feed, because the parser needs that much to name the encoding in its error message.
            (_, [0, ..] | [b'"', 0, ..]) => Some(self.find_byte(text, 3, |byte| matches!(byte, 0 | b'\n'))? + 1),
            (_, [b'[' | b'{' | b'"', ..]) => self.find_closer(goal, text, max_depth),
            _ => self.find_byte(text, 1, is_delimiter),
        }
    }

    /// Returns the offset of the first byte from `start` on that `is_wanted` accepts.
    fn find_byte(&mut self, text: &[u8], start: usize, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
        let start = start.max(self.scanned);
        self.scanned = text.len();
        Some(start + text.get(start..)?.iter().position(|&byte| is_wanted(byte))?)
    }

    /// Returns the offset after the bracket or quote that closes the one at the start of `text`. For the goal
    /// `ValueEndOrList`, the scan also stops after the first `[`.
    fn find_closer(&mut self, goal: Goal, text: &[u8], max_depth: usize) -> Option<usize> {
        // Give up when so many brackets are open that the value is sure to exceed `max_depth`. A level of nesting takes
        // at most two brackets (a MemoDB JSON map starts with `{"map":{`), and a scalar at most two more (DAG-JSON
        // bytes start with `{"/":{"bytes":`). Without this limit, many lines with unclosed brackets would take
        // quadratic time, because the scan from each line would run through all later lines.
        let max_brackets = max_depth.saturating_add(2).saturating_mul(2);
        loop {
            if goal == Goal::ValueEnd {
                self.skip_blocks(text, max_brackets);
            }
            let mark = self.next_mark(text)?;
            if self.depth == 0 || self.depth > max_brackets || (goal == Goal::ValueEndOrList && mark == b'[') {
                return Some(self.scanned);
            }
        }
    }

    /// Moves through the inside of a list or map 64 bytes at a time, without stopping at each string. It stops before
    /// anything that [`Self::next_mark`] must handle: an escape, an invalid byte, or a bracket that ends the scan.
    ///
    /// This saves 15% of the instructions for reading the benchmark file `twitter.json` with `stream`.
    fn skip_blocks(&mut self, text: &[u8], max_brackets: usize) {
        while self.depth > 0
            && !self.is_in_string
            && let Some(block) = text[self.scanned..].first_chunk()
        {
            // Each of these masks has one bit for each byte of the block. An escaped quote makes `in_string` wrong
            // from there on, but the loop below stops at the backslash before that quote.
            let quotes = vector::special_mask(&mark_bytes(block, |byte| byte == b'"'));
            let in_string = running_parity(quotes);
            let backslashes_and_controls = vector::special_mask(block) & !quotes;
            let brackets = vector::special_mask(&mark_bytes(block, is_bracket_like));
            let mut marks = (brackets & !in_string) | (backslashes_and_controls & in_string);

            while marks != 0 {
                // Take the lowest set bit, and clear it.
                let index = marks.trailing_zeros() as usize;
                marks &= marks - 1;
                match block[index] {
                    b'[' | b'{' if self.depth < max_brackets => self.depth += 1,
                    b']' | b'}' if self.depth > 1 => self.depth -= 1,
                    _ => {
                        self.scanned += index;
                        self.is_in_string = in_string & (1 << index) != 0;
                        return;
                    }
                }
            }
            self.scanned += block.len();
            self.is_in_string = in_string.leading_ones() > 0;
        }
    }

    /// Moves past the next bracket or closing quote in `text`, updates `depth`, and returns that byte. The scan also
    /// stops at some invalid bytes, such as a line feed in a string. It then sets `depth` to zero to end the value.
    #[inline]
    pub(super) fn next_mark(&mut self, text: &[u8]) -> Option<u8> {
        loop {
            let rest = &text[self.scanned..];
            self.scanned += if self.is_in_string { string_content_len(rest) } else { unmarked_len(rest) };
            let byte = *text.get(self.scanned)?;
            match (self.is_in_string, byte) {
                // The text ends in the middle of an escape. The next call starts at the backslash again.
                (true, b'\\') => return None,
                (_, b'"') => {}
                (false, b'[' | b'{') => self.depth += 1,
                (false, b']' | b'}') => self.depth = self.depth.saturating_sub(1),
                _ => self.depth = 0,
            }
            self.scanned += 1;
            self.is_in_string = byte == b'"' && !self.is_in_string;
            if !self.is_in_string {
                return Some(byte);
            }
        }
    }
}

/// Returns how many bytes at the start of `text` are not a quote, a bracket, a backslash or `|`.
#[inline]
fn unmarked_len(text: &[u8]) -> usize {
    text.iter().position(|&byte| byte == b'"' || is_bracket_like(byte)).unwrap_or(text.len())
}

/// Returns whether `byte` is a bracket, a backslash or `|`. The last two are never valid outside a string.
#[inline(always)]
fn is_bracket_like(byte: u8) -> bool {
    // Setting bit 0x20 turns `[`, `\` and `]` into `{`, `|` and `}`, so one range test covers all six.
    matches!(byte | 0x20, b'{'..=b'}')
}

/// Returns whether the value that ends at the offset `end` is complete even if more text is appended. A number or a
/// word such as `true` is complete only once a delimiter follows it: `12` could still become `123`.
#[inline]
pub(super) fn is_complete(text: &[u8], end: usize) -> bool {
    text.get(end).copied().is_some_and(is_delimiter) || matches!(text.get(..end), Some([.., b']' | b'}' | b'"']))
}

/// Returns whether `byte` ends a number or a literal such as `true`.
#[inline]
fn is_delimiter(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'"' | b'[' | b']' | b'{' | b'}' | b',' | b':')
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// Text that arrives one byte at a time never has a whole block to skip, so it takes only the slow path.
    #[test]
    fn skipping_blocks_finds_the_same_end_as_scanning_single_bytes() {
        let pieces =
            ["[", "]", "{}", "\"a]\"", "\"\\\"[\"", "\"\\\\\"", "\"\n\"", "\"|\"", "\"", "\\", "|", "\n", "[[[[[["];
        for padding in 0..130 {
            for first in pieces {
                for second in pieces {
                    let text = ["[[", &" ".repeat(padding), first, second, &"1,".repeat(40), "]]]] "].concat();
                    let text: Vec<u8> = text.into();

                    let mut scanner = Scanner::default();
                    let slow = (1..=text.len()).find_map(|len| scanner.find(Goal::ValueEnd, &text[..len], 2));
                    let fast = Scanner::default().find(Goal::ValueEnd, &text, 2);
                    assert_eq!(fast, slow, "{}", text.escape_ascii());
                }
            }
        }
    }
}
