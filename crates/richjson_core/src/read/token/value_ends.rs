//! Finds where a value ends by matching brackets and quotes, which is much faster than parsing the value.
//!
//! This is used to jump over members of a map, for example to find the tag of an adjacently tagged enum. Nothing here
//! validates the text, and on invalid text the result is meaningless. So the caller must also parse the text that it
//! jumps over, before or afterwards.
//!
//! [`ValueEnds`] caches the ends of long values, because nested searches would scan them repeatedly. In
//! `{"content":{"content":[…],"tag":"B"},"tag":"A"}`, the search for each `"tag"` jumps over the list. With 100 such
//! levels and no cache, the list would be scanned 100 times.

use alloc::collections::BTreeMap;

use super::lexer::{Lexer, whitespace_len};
use super::lookahead::Lookahead;
use crate::kernel::string_content_len;

/// The end offset of an array or object is cached only if finding it again would mean scanning at least this many
/// bytes. A cache entry is just two offsets, so with this threshold the cache stays smaller than the text. A higher
/// threshold would cause more repeated scanning.
const MIN_CACHED_COST: usize = 128;

/// Finds the ends of JSON values without validating them, and caches the ends of long arrays and objects.
#[derive(Default)]
pub(crate) struct ValueEnds {
    /// Maps the start offset of a long array or object to its end offset.
    cache: BTreeMap<usize, usize>,
    /// The furthest offset in the text that has been scanned. No value that starts beyond it can be in `cache`.
    scanned_until: usize,
    /// Whether a search for the end of a value has found invalid or too deeply nested text. Such a document will be
    /// rejected anyway, so later searches return `None` at once instead of scanning the same text again.
    has_failed: bool,
}

/// The result of scanning an array or an object for its end.
struct ScannedValue {
    /// The offset after the closing bracket.
    end: usize,
    /// How many bytes would have to be scanned to find the end of this value again. A nested array or object whose end
    /// is cached counts as one byte.
    rescan_cost: usize,
}

impl ValueEnds {
    /// Searches the rest of a JSON object for the first member for which `is_wanted` returns `true`, and returns the
    /// offset of that member's key. `is_wanted` receives the text starting at a key's opening quote. `lexer` must be at
    /// the opening quote of the first key to test.
    pub(crate) fn find_member(
        &mut self,
        lexer: &Lexer<'_>,
        is_wanted: impl Fn(Lookahead<'_>) -> bool,
    ) -> Option<usize> {
        let text = lexer.text().as_bytes();
        let skip_separator = |offset: usize, separator: u8| {
            let Lookahead(rest) = Lookahead(&text[offset..]).token(separator)?;
            Some(text.len() - rest.len() + whitespace_len(rest))
        };

        let mut key_start = lexer.position();
        while !is_wanted(Lookahead(&text[key_start..])) {
            let value_start = skip_separator(string_end(text, key_start)?, b':')?;
            key_start = skip_separator(self.value_end(lexer, value_start)?, b',')?;
        }
        Some(key_start)
    }

    /// Returns the offset just after the value that starts at `start`. A number, `true`, `false` or `null` is assumed
    /// to be inside an object, and so to end at the next `,` or `}`.
    pub(crate) fn value_end(&mut self, lexer: &Lexer<'_>, start: usize) -> Option<usize> {
        let text = lexer.text().as_bytes();
        match text.get(start)? {
            _ if self.has_failed => return None,
            b'"' => return string_end(text, start),
            b'[' | b'{' => {}
            _ => return text[start..].iter().position(|byte| matches!(byte, b',' | b'}')).map(|len| start + len),
        }

        // Clear the cache if every cached value lies before `start`. Reading has moved past those values, so their ends
        // are no longer needed.
        if start >= self.scanned_until && !self.cache.is_empty() {
            self.cache.clear();
        }

        // Convert the remaining depth limit into a limit on open brackets. One level of nesting can need two brackets,
        // as a map does in `{"map":{…}}`. A scalar at the deepest level can need two more, as bytes do in
        // `{"/":{"bytes":"…"}}`.
        let max_brackets = lexer.levels_left().saturating_add(1).saturating_mul(2);
        let scanned = self.scan(text, start, max_brackets);
        self.has_failed = scanned.is_none();

        let end = scanned?.end;
        self.scanned_until = self.scanned_until.max(end);
        Some(end)
    }

    /// Finds the end of the array or object at `start`. Returns `None` if the text ends first, or if more than
    /// `max_brackets` brackets are open at once.
    fn scan(&mut self, text: &[u8], start: usize, max_brackets: usize) -> Option<ScannedValue> {
        if start < self.scanned_until
            && let Some(&end) = self.cache.get(&start)
        {
            return Some(ScannedValue { end, rescan_cost: 1 });
        }

        let max_inner_brackets = max_brackets.checked_sub(1)?;
        let mut offset = start + 1;
        let mut cached_len = 0;
        loop {
            offset = match text.get(offset)? {
                b']' | b'}' => break,
                b'"' => string_end(text, offset)?,
                b'[' | b'{' => {
                    let inner = self.scan(text, offset, max_inner_brackets)?;
                    cached_len += inner.end - offset - inner.rescan_cost;
                    inner.end
                }
                _ => offset + 1,
            };
        }

        let end = offset + 1;
        let mut rescan_cost = end - start - cached_len;
        if rescan_cost >= MIN_CACHED_COST {
            self.cache.insert(start, end);
            rescan_cost = 1;
        }
        Some(ScannedValue { end, rescan_cost })
    }
}

/// Returns the offset after the closing quote of the string at `start`, or `None` if no complete string starts there.
#[inline]
fn string_end(text: &[u8], start: usize) -> Option<usize> {
    let mut rest = text[start..].strip_prefix(b"\"")?;
    loop {
        // `string_content_len` stops at the closing quote or at a control character. A control character is invalid,
        // but continue past it here: the lexer reports it when it parses this string.
        let (&stop, after_stop) = rest[string_content_len(rest)..].split_first()?;
        rest = after_stop;
        if stop == b'"' {
            return Some(text.len() - rest.len());
        }
    }
}
