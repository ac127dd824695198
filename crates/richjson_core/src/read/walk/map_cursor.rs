//! The [`MapCursor`], which steps through the entries of a map.
//!
//! Deserializing, validating and converting between formats all use it in the same loop:
//! `while map.advance()? { map.read(…)?; }`. The cursor handles the braces, commas, keys and colons, and rejects
//! duplicate keys.
//!
//! An entry's *key* is the JSON string before the colon, and its *name* is the part of the key that the visitor sees.
//! They differ only in TJSON, whose keys end in a type suffix: the key `"size:u"` has the name `size`.

use super::context::ReadContext;
use super::duplicate_keys::{DuplicateCheck, fingerprint};
use super::rules::Rules;
use super::value::ValueDeserializer;
use crate::error::Result;
use crate::read::token::{KeySpan, StringRef};

/// Steps through the entries of a map, and rejects duplicate keys. A value that the caller does not read is validated
/// and skipped.
pub struct MapCursor<'a, 'de, R: Rules> {
    /// The state of the document that contains the map.
    pub context: &'a mut ReadContext<'de, R::State>,
    rules: R,
    duplicate_check: DuplicateCheck,
    count: usize,
    current: MapEntry<R>,
    state: MapState,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MapState {
    BeforeFirst,
    AtEntry,
    /// `jump_to_entry` has moved to a later entry, out of order. Holds the offset of the map's first key, where the
    /// next `advance` continues.
    JumpedAhead(usize),
    /// The cursor has left the map, either at the closing brace or because of an error.
    Closed,
}

/// An entry of a map, whose key has been read.
#[derive(Clone, Copy)]
pub struct MapEntry<R> {
    /// The offset of the key's opening quote.
    pub key_start: usize,
    /// The part of the key that a visitor sees. This is the whole key, except that TJSON's type suffix is left out: the
    /// key `"size:u"` has the name `size`.
    pub name: KeySpan,
    /// The offset of the value's first byte.
    pub value_start: usize,
    /// The format's rules for reading the value.
    pub rules: R,
}

impl<'a, 'de, R: Rules> MapCursor<'a, 'de, R> {
    /// Moves into the next value, which must be a map. Fails if the map is nested too deeply.
    #[inline]
    pub fn open(ValueDeserializer { context, rules }: ValueDeserializer<'a, 'de, R>) -> Result<Self> {
        let start = context.lexer.position();
        context.lexer.enter()?;
        rules.open_map(&mut context.lexer)?;

        let current = MapEntry { key_start: start, name: KeySpan::default(), value_start: start, rules };
        let duplicate_check = DuplicateCheck::new(&context.open_keys, &context.lexer);
        Ok(Self { context, rules, duplicate_check, count: 0, current, state: MapState::BeforeFirst })
    }

    /// Moves into `map` like [`open`](Self::open), but looks for duplicates only among the first 64 keys. This saves
    /// the memory for a large map's keys. Use it only if the map is checked for duplicates at another time.
    pub fn open_without_full_check(map: ValueDeserializer<'a, 'de, R>) -> Result<Self> {
        let mut cursor = Self::open(map)?;
        cursor.duplicate_check.is_preview = true;
        Ok(cursor)
    }

    /// Moves to the value of the next entry and returns `true`, or moves past the end of the map and returns `false`.
    /// Fails if the text up to there is invalid, or if the entry's key is a duplicate.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.advance_fast_path()?;
        Ok(!self.is_closed())
    }

    /// Moves to the next entry in the common case: the current value has been read, and no whitespace follows it.
    ///
    /// Every other case is a tail call to a slow path, so this function needs no stack frame. Without this fast path
    /// and the one in `ListCursor::advance`, reading the benchmark file `citm_catalog` needs 6% more instructions.
    #[inline(never)]
    fn advance_fast_path(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        match (self.state, lexer.next_byte()) {
            _ if lexer.position() == self.current.value_start => return self.advance_slow_path(),
            (MapState::AtEntry, b',') => lexer.advance(1),
            (MapState::BeforeFirst, b'"') => self.state = MapState::AtEntry,
            (MapState::BeforeFirst | MapState::AtEntry, b'}') => return self.read_closing_brace(),
            _ => return self.advance_slow_path(),
        }
        self.start_entry_fast_path()
    }

    #[inline(never)]
    fn advance_slow_path(&mut self) -> Result<()> {
        match self.state {
            MapState::Closed => return Ok(()),
            MapState::JumpedAhead(first_key_start) => {
                self.context.lexer.seek(first_key_start);
                self.state = MapState::BeforeFirst;
            }
            _ => self.skip_unread_value()?,
        }

        let lexer = &mut self.context.lexer;
        match lexer.peek() {
            b'}' => return self.read_closing_brace(),
            _ if self.state == MapState::BeforeFirst => self.state = MapState::AtEntry,
            b',' => lexer.advance(1),
            _ => {
                self.close();
                return Err(self.context.lexer.unexpected("`,` or `}`"));
            }
        }
        self.start_entry_after_whitespace()
    }

    /// Validates and skips the value of the current entry, unless that value has already been read.
    pub fn skip_unread_value(&mut self) -> Result<()> {
        if self.state == MapState::AtEntry && self.context.lexer.position() == self.current.value_start {
            self.read(|value| value.skip_unread()).inspect_err(|_| self.close())?;
        }
        Ok(())
    }

    /// Reads a short key without escapes, and the colon after it. Any other text is passed on to the slow path.
    #[inline(always)]
    fn start_entry_fast_path(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        let Some((key, distance_to_value)) = lexer.peek_short_key() else { return self.start_entry_slow_path() };
        let Some((name_len, rules)) = self.rules.split_key_fast_path(lexer, key) else {
            return self.start_entry_slow_path();
        };
        let fingerprint = fingerprint(key.get(..name_len).unwrap_or(key));

        let key_start = lexer.position();
        let name = KeySpan { start: key_start + 1, len: name_len };
        self.current = MapEntry { key_start, name, value_start: key_start + distance_to_value, rules };
        lexer.advance(distance_to_value);
        self.record_key(fingerprint)
    }

    #[inline(never)]
    fn start_entry_after_whitespace(&mut self) -> Result<()> {
        self.context.lexer.peek();
        self.start_entry_fast_path()
    }

    #[inline(never)]
    fn start_entry_slow_path(&mut self) -> Result<()> {
        // If whitespace comes before the key, as in indented text, move past it and try the fast path again.
        let lexer = &mut self.context.lexer;
        let start = lexer.position();
        lexer.peek();
        if lexer.position() != start {
            return self.start_entry_after_whitespace();
        }

        self.read_key().inspect_err(|_| self.close())?;
        self.record_key(fingerprint(self.context.lexer.key_bytes(self.current.name)))?;
        self.read_colon().inspect_err(|_| self.close())
    }

    /// Counts the current entry, and rejects the document if an earlier entry of the map has the same name.
    #[inline(always)]
    fn record_key(&mut self, fingerprint: u8) -> Result<()> {
        self.count += 1;
        if self.duplicate_check.insert_fast_path(&mut self.context.open_keys, self.current.name, fingerprint) {
            return Ok(());
        }
        self.record_key_slow_path()
    }

    #[inline(never)]
    fn record_key_slow_path(&mut self) -> Result<()> {
        let ReadContext { lexer, open_keys, .. } = self.context;
        self.duplicate_check
            .insert_slow_path::<R::Order>(open_keys, lexer, self.current.name, self.current.key_start)
            .inspect_err(|_| self.close())
    }

    fn read_key(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        self.current.key_start = lexer.position();
        let key = lexer.key()?;
        (self.current.name, self.current.rules) = self.rules.split_key(lexer, key, self.current.key_start)?;
        Ok(())
    }

    fn read_colon(&mut self) -> Result<()> {
        self.context.lexer.colon()?;
        self.current.value_start = self.context.lexer.position();
        Ok(())
    }

    /// Jumps ahead to the entry whose key starts at the offset `key_start`, so that its value can be read out of order.
    ///
    /// If this is called before the first entry, the next `advance` goes back to the first entry. The entry at
    /// `key_start` is counted and checked for duplicates only later, when `advance` reaches it in the normal order.
    pub(crate) fn jump_to_entry(&mut self, key_start: usize) -> Result<()> {
        self.state = MapState::JumpedAhead(self.context.lexer.position());
        self.context.lexer.seek(key_start);
        self.read_key()?;
        self.read_colon()
    }

    #[inline(never)]
    fn read_closing_brace(&mut self) -> Result<()> {
        self.context.lexer.advance(1);
        self.close();
        self.rules.close_map(&mut self.context.lexer)
    }

    /// Marks the map as closed, so that it no longer counts towards the depth limit, and frees the keys that were kept
    /// to detect duplicates. The lexer does not move.
    #[inline]
    pub(crate) fn close(&mut self) {
        self.context.lexer.leave();
        self.duplicate_check.release_keys(&mut self.context.open_keys, &mut self.context.lexer);
        self.state = MapState::Closed;
    }

    /// Calls `read` on the value of the current entry. If `read` fails, this adds the value's offset to the error, and
    /// the entry's name to the error's path.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        self.context.read(&self.current.name, self.current.rules, read)
    }

    /// Validates and skips the rest of the map. Returns the number of entries that came after the current one.
    pub fn skip_rest(&mut self) -> Result<usize> {
        let count_before = self.count;
        while self.advance()? {}
        Ok(self.count - count_before)
    }

    /// Returns the entry whose key was read last.
    #[inline]
    pub fn current(&self) -> MapEntry<R> {
        self.current
    }

    /// Returns the unescaped key of the current entry. TJSON's type suffix is left out, so `"size:u"` returns `size`.
    #[inline]
    pub fn name(&self) -> StringRef<'de, '_> {
        self.context.lexer.key_text(self.current.name)
    }

    /// Returns the number of entries reached so far, including the current one.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.state == MapState::Closed
    }
}
