//! Finds a member further on in a map, by brackets and quotes alone.
//!
//! Nothing here checks the text. On invalid text the answer means nothing, which does no harm, since all that was
//! passed over is read afterwards.

use alloc::vec::Vec;
use core::ops::Range;

use super::cursor::whitespace_len;
use super::{Lookahead, Reader};
use crate::kernel::plain_len;

/// Passing over a shorter value again costs less than remembering its end.
const REMEMBERED_LEN: usize = 128;

/// Where the long arrays and objects end, so that nested searches do not each pass over them.
#[derive(Default)]
pub(super) struct Extents {
    /// The text that the last outermost search passed over.
    covered: Range<usize>,
    /// Sorted by start. While one is open, its `end` holds the index of the one around it.
    long: Vec<Range<usize>>,
    /// Whether the text is known to be cut short or too deep.
    is_broken: bool,
}

impl Reader<'_> {
    /// Where the first member from here on starts that `is_wanted` accepts, if the map has one.
    pub(super) fn find_member(&mut self, is_wanted: impl Fn(Lookahead<'_>) -> bool) -> Option<usize> {
        let text = self.text.as_bytes();
        let past_whitespace = |at: usize| at + whitespace_len(&text[at..]);
        let past_token = |at: usize, token: u8| {
            let at = past_whitespace(at);
            (text.get(at) == Some(&token)).then(|| past_whitespace(at + 1))
        };
        // A level can be a wrapper around a map, and the last can hold two more.
        let max_depth = self.levels_left().saturating_add(1).saturating_mul(2);
        let first = past_whitespace(self.position);
        let mut key = first;
        while !is_wanted(Lookahead::new(&text[key..])) {
            let value = past_token(string_end(text, key)?, b':')?;
            let end = match text.get(value)? {
                b'"' => string_end(text, value)?,
                b'[' | b'{' => self.extents.get_or_insert_default().end_of(text, first..value, max_depth)?,
                _ => value + text[value..].iter().position(|byte| matches!(byte, b',' | b'}'))?,
            };
            key = past_token(end, b',')?;
        }
        Some(key)
    }
}

impl Extents {
    /// The end of the array or object that follows the text that this search has `passed`.
    fn end_of(&mut self, text: &[u8], passed: Range<usize>, max_depth: usize) -> Option<usize> {
        if self.is_broken {
            return None;
        }
        if !self.covered.contains(&passed.start) {
            self.covered = passed.clone();
            self.long.clear();
        }
        if let Ok(index) = self.long.binary_search_by_key(&passed.end, |extent| extent.start) {
            return Some(self.long[index].end);
        }
        let end = self.scan(text, passed.end, max_depth);
        self.is_broken = end.is_none();
        self.covered.end = self.covered.end.max(end?);
        end
    }

    fn scan(&mut self, text: &[u8], mut at: usize, max_depth: usize) -> Option<usize> {
        let (mut depth, mut innermost) = (0, 0);
        loop {
            match text.get(at)? {
                b'"' => at = string_end(text, at)?,
                b'[' | b'{' if depth == max_depth => return None,
                b'[' | b'{' => {
                    self.long.push(at..innermost);
                    (at, depth, innermost) = (at + 1, depth + 1, self.long.len() - 1);
                }
                b']' | b'}' => {
                    (at, depth) = (at + 1, depth - 1);
                    let outer = core::mem::replace(&mut self.long[innermost].end, at);
                    if self.long[innermost].len() < REMEMBERED_LEN {
                        self.long.truncate(innermost);
                    }
                    if depth == 0 {
                        return Some(at);
                    }
                    innermost = outer;
                }
                _ => at += 1,
            }
        }
    }
}

/// The end of the string that starts at `at`, if one does.
#[inline]
fn string_end(text: &[u8], mut at: usize) -> Option<usize> {
    text.get(at).filter(|&&byte| byte == b'"')?;
    loop {
        at += 1;
        at += plain_len(text.get(at..)?);
        match text.get(at)? {
            b'"' => return Some(at + 1),
            _ => at += 1,
        }
    }
}
