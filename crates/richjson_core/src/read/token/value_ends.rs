//! Finds where a value ends by matching brackets and quotes, which is much faster than reading the value.
//!
//! The search for the tag of an adjacently tagged enum uses this, and so does code that visits a map's members out of
//! order. Nothing here validates the text. On invalid text the result is meaningless, so the caller must also read all
//! skipped text properly, before or afterwards.
//!
//! Such searches nest. In `{"content":{"content":[…],"tag":"B"},"tag":"A"}` the search for each tag passes over the
//! list, so at a depth of 100 the list would be scanned 100 times. [`ValueEnds`] therefore caches the ends of long
//! values.

use alloc::collections::BTreeMap;

use super::lexer::{Lexer, whitespace_len};
use super::lookahead::Lookahead;
use crate::kernel::string_content_len;

/// The end of an array or object is cached only if finding it again would scan at least this many bytes. An entry holds
/// just two offsets, so the cache stays smaller than the text. A higher threshold would repeat more scanning.
const MIN_CACHED_COST: usize = 128;

/// Finds the ends of JSON values without validating them, and caches the ends of long arrays and objects.
#[derive(Default)]
pub(crate) struct ValueEnds {
    /// Maps the start offset of a long array or object to its end offset.
    cache: BTreeMap<usize, usize>,
    /// The greatest offset that any scan has reached. No value that starts beyond this offset is in the cache.
    scanned_until: usize,
    /// Whether a scan has found the text to be invalid or nested too deeply. The document will then be rejected, so
    /// later scans give up at once instead of failing again at each level.
    has_failed: bool,
}

/// The result of scanning an array or an object for its end.
struct ScannedValue {
    /// The offset after the closing bracket.
    end: usize,
    /// How many bytes a second scan of this value would visit, given that it can jump over cached values.
    rescan_cost: usize,
}

impl ValueEnds {
    /// Searches the rest of an object for the first member that `is_wanted` accepts, and returns the offset of its key.
    /// `lexer` must be at the opening quote of a key. `is_wanted` receives the text from each key's opening quote on.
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

    /// Returns the offset after the value that starts at `start`. A number or a keyword is assumed to be the value of
    /// an object's member, so it ends at the next `,` or `}`.
    pub(crate) fn value_end(&mut self, lexer: &Lexer<'_>, start: usize) -> Option<usize> {
        let text = lexer.text().as_bytes();
        match text.get(start)? {
            _ if self.has_failed => return None,
            b'"' => return string_end(text, start),
            b'[' | b'{' => {}
            _ => return text[start..].iter().position(|byte| matches!(byte, b',' | b'}')).map(|len| start + len),
        }

        // Reading has moved past all cached values, so free their entries.
        if start >= self.scanned_until && !self.cache.is_empty() {
            self.cache.clear();
        }

        // `max_depth` counts levels of data, and not brackets. A map can use two brackets, as in `{"map":{…}}`, and a
        // scalar at the deepest level two more, as in `{"/":{"bytes":"…"}}`.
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
        // `string_content_len` also stops at a control character. Continue past it, and leave that error to the lexer.
        let (&stop, after_stop) = rest[string_content_len(rest)..].split_first()?;
        rest = after_stop;
        if stop == b'"' {
            return Some(text.len() - rest.len());
        }
    }
}
