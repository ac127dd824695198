//! Finds the end of a JSON value by counting brackets and quotes, without parsing it. Code that reads input in pieces
//! uses this to learn when enough has arrived to run the parser.
//!
//! A scan can stop at any byte and resume when the text has grown, so each byte is looked at once. For example, the
//! scan of `[1,"a]` stops at depth 1 inside a string. Once `"] 2` has been appended, it resumes there and returns 8.
//!
//! The scanner does not validate. On invalid text it may report an end anywhere, and the parser then finds the error.

use crate::kernel::string_content_len;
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
            let mark = self.next_mark(text)?;
            if self.depth == 0 || self.depth > max_brackets || (goal == Goal::ValueEndOrList && mark == b'[') {
                return Some(self.scanned);
            }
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
    // Setting bit 0x20 turns `[`, `\` and `]` into `{`, `|` and `}`, so one range test covers all six.
    let is_mark = |byte: &u8| matches!(byte | 0x20, b'{'..=b'}') || *byte == b'"';

    // The compiler tests the 16 bytes of a block with vector instructions. Compared with a loop over single bytes, that
    // saves about 35% of the instructions for decoding a long list of numbers in pieces.
    let (blocks, tail) = text.as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        let marks = u128::from_le_bytes(block.map(|byte| if is_mark(&byte) { u8::MAX } else { 0 }));
        if marks != 0 {
            // `marks` has eight bits for each byte, so dividing by 8 gives the index of the first matching byte.
            return 16 * index + marks.trailing_zeros() as usize / 8;
        }
    }
    16 * blocks.len() + tail.iter().position(is_mark).unwrap_or(tail.len())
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
