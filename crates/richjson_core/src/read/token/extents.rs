//! Finds where a value ends, or a member further on in a map, by brackets and quotes alone.
//!
//! Nothing here checks the text. On invalid text the answer means nothing, so all that was passed over must be read
//! on another occasion too.

use alloc::collections::BTreeMap;

use super::cursor::{Lexer, whitespace_len};
use super::lookahead::Lookahead;
use super::string::string_end;

/// Passing over fewer bytes again costs less than remembering where they end.
const REMEMBERED_COST: usize = 128;

/// Where the long arrays and objects end, so that nested searches do not each pass over them.
#[derive(Default)]
pub(crate) struct Extents {
    /// By their starts. Each has `REMEMBERED_COST` bytes that are in no other, so they take less room than the text.
    ends: BTreeMap<usize, usize>,
    /// The end of all that has been passed over.
    furthest: usize,
    /// Whether the text is known to be cut short or too deep.
    is_broken: bool,
}

impl Extents {
    /// Where the first member from `lexer` on starts that `is_wanted` accepts, if the map has one.
    pub(crate) fn find_member(
        &mut self,
        lexer: &Lexer<'_>,
        is_wanted: impl Fn(Lookahead<'_>) -> bool,
    ) -> Option<usize> {
        let text = lexer.text().as_bytes();
        let past_whitespace = |at: usize| at + whitespace_len(&text[at..]);
        let past_token = |at: usize, token: u8| {
            let at = past_whitespace(at);
            (text.get(at) == Some(&token)).then(|| past_whitespace(at + 1))
        };
        let mut key = lexer.position();
        while !is_wanted(Lookahead::new(&text[key..])) {
            let value = past_token(string_end(text, key)?, b':')?;
            key = past_token(self.end_of_member(lexer, value)?, b',')?;
        }
        Some(key)
    }

    /// The end of the member's value that starts at `start`.
    pub(crate) fn end_of_member(&mut self, lexer: &Lexer<'_>, start: usize) -> Option<usize> {
        let text = lexer.text().as_bytes();
        match text.get(start).filter(|_| !self.is_broken)? {
            b'"' => return string_end(text, start),
            b'[' | b'{' => {}
            _ => return text[start..].iter().position(|byte| matches!(byte, b',' | b'}')).map(|len| start + len),
        }
        if start >= self.furthest && !self.ends.is_empty() {
            self.ends.clear();
        }
        // A level can be a wrapper around a map, and the last can hold two more.
        let end = self.scan(text, start, lexer.levels_left().saturating_add(1).saturating_mul(2)).map(|(end, _)| end);
        self.is_broken = end.is_none();
        self.furthest = self.furthest.max(end?);
        end
    }

    /// The end of the array or object at `start`, and how many bytes it will take to find that again.
    fn scan(&mut self, text: &[u8], start: usize, levels: usize) -> Option<(usize, usize)> {
        if start < self.furthest
            && let Some(&end) = self.ends.get(&start)
        {
            return Some((end, 1));
        }
        let (levels, mut at, mut saved) = (levels.checked_sub(1)?, start + 1, 0);
        loop {
            at = match text.get(at)? {
                b']' | b'}' => break,
                b'"' => string_end(text, at)?,
                b'[' | b'{' => {
                    let (end, cost) = self.scan(text, at, levels)?;
                    saved += end - at - cost;
                    end
                }
                // Whitespace is free, or what is remembered of it could outweigh the data.
                byte => {
                    saved += usize::from(*byte <= b' ');
                    at + 1
                }
            };
        }
        let (end, cost) = (at + 1, at + 1 - start - saved);
        if cost < REMEMBERED_COST {
            return Some((end, cost));
        }
        self.ends.insert(start, end);
        Some((end, 1))
    }
}
