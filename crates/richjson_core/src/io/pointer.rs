//! Finds the list at a JSON Pointer in a document that is still arriving. This is the first stage of `stream_list`.
//!
//! Only the keys along the pointer's path, and the openings of the lists and maps on it, are parsed. All other values
//! are passed over by matching brackets and quotes. To find `/b` in `{"a":[1],"b":[2,3]}`, the search enters the map,
//! reads the key `a`, passes over `[1]`, reads the key `b`, and enters the list.
//!
//! The search does not check the syntax. When it stops, all the text up to that point is validated by the parser, so an
//! invalid document gets the same error as from `from_slice`.

use alloc::{format, string::String, string::ToString, vec::Vec};
use std::io::Read;

use serde::de::{Error as _, IgnoredAny, Unexpected};

use super::scanner::Goal;
use super::source::Source;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::read::{DeserializeHooks, Settings, ValueDeserializer, ValueKind};
use crate::text::{parse_index, pointer_steps};

/// When the pointer names a key that a map lacks, the error message lists at most this many of the keys that it has.
const MAX_LISTED_KEYS: usize = 8;

/// The parser's state at a point inside a document. It allows parsing to continue from there without the earlier text.
pub(super) struct Checkpoint<F> {
    /// The parser's settings. Their field `rules` holds what the format knows about the next value, such as its TJSON
    /// type.
    settings: Settings<F>,
    /// How many more levels of nesting are allowed.
    levels_left: usize,
    /// The text of the keys that lead to this point. TJSON needs it because a key such as `"ids:A<i>"` declares the
    /// type of its value, here an array of integers.
    keys: String,
    /// The keys and indexes that lead from the top-level value to this point, for error messages.
    path: Vec<PointerStep>,
}

enum PointerStep {
    Key(String),
    Index(usize),
}

impl<F: DeserializeHooks> Checkpoint<F> {
    /// Creates a deserializer for `text`, which is the part of the document that follows this checkpoint, and passes it
    /// to `parse`. The depth limit is raised by `extra_levels`.
    pub(super) fn resume<T>(
        &self,
        text: &[u8],
        extra_levels: usize,
        parse: impl FnOnce(ValueDeserializer<'_, '_, F>) -> T,
    ) -> T {
        let mut document = self.settings.open(text);
        let context = document.context();
        context.lexer.continue_as_fragment(self.levels_left.saturating_add(extra_levels), self.keys.clone());
        parse(context.value(self.settings.rules))
    }

    /// Prepends the keys and indexes that lead to this checkpoint to the path of `error`, so that the path starts at
    /// the top-level value.
    pub(super) fn prepend_path(&self, mut error: Error) -> Error {
        for step in self.path.iter().rev() {
            match step {
                PointerStep::Key(key) => error.within_key(key),
                PointerStep::Index(index) => error.within_index(*index),
            }
        }
        error
    }
}

/// A search for the list at a JSON Pointer. All text that the search reads stays buffered, so its offsets count from
/// the start of the document.
pub(super) struct PointerSearch<R, F> {
    pub(super) source: Source<R, F>,
    pointer: String,
    /// The offset in the document that the search has reached.
    pub(super) offset: usize,
    /// The parser's state at `offset`.
    pub(super) checkpoint: Checkpoint<F>,
    /// The offset of the last value on the pointer's path that was reached. An error points here if the pointer cannot
    /// be followed further.
    value_start: usize,
    /// Whether any value on the pointer's path is a set, which only TJSON has.
    pub(super) is_in_set: bool,
}

impl<R: Read, F: DeserializeHooks> PointerSearch<R, F> {
    pub(super) fn new(mut settings: Settings<F>, reader: R, pointer: &str) -> Self {
        // Let long runs of whitespace be dropped, because the text before the list is only validated and never
        // returned.
        let mut source = Source::new(settings, reader);
        source.splitter.keeps_inner_whitespace = false;

        // Turn off the parser's size limit, because `source` already enforces it while reading.
        settings.limits.max_bytes = usize::MAX;
        let levels_left = settings.limits.max_depth;
        let checkpoint = Checkpoint { settings, levels_left, keys: String::new(), path: Vec::new() };
        Self { source, pointer: pointer.into(), offset: 0, checkpoint, value_start: 0, is_in_set: false }
    }

    /// Moves past the opening bracket of the list that the pointer leads to, and validates the text up to there.
    pub(super) fn find_list(&mut self) -> Result<()> {
        let outcome = self.follow_pointer();

        // `follow_pointer` does not validate, so parse the text that it covered, and prefer the parser's error, which
        // is more precise. That text stops in mid-document, so ignore `Eof` unless the search also ran out of input.
        // The usual depth limit applies, because the text never stops inside an encoded scalar such as `{"/":"CID"}`.
        let has_run_out = outcome.as_ref().is_err_and(Error::is_eof);
        match self.source.splitter.parse::<IgnoredAny>(self.offset) {
            Err(error) if has_run_out || !error.is_eof() => Err(error),
            _ => outcome,
        }
    }

    fn follow_pointer(&mut self) -> Result<()> {
        let pointer = self.pointer.clone();
        let Some(steps) = pointer_steps(&pointer) else {
            let message = format!("{} is not a JSON Pointer, which is empty or starts with `/`", Quoted(&pointer));
            return Err(Error::new(ErrorKind::Mismatch, message));
        };

        // Wait until all three bytes of a possible byte order mark have arrived. `Goal::ValueEnd` does that, because it
        // treats them like the start of a literal such as `true`, and reads on to the next delimiter.
        if self.peek()? == Some(BYTE_ORDER_MARK[0]) {
            self.find(Goal::ValueEnd)?;
        }
        if self.source.splitter.pending().starts_with(BYTE_ORDER_MARK) {
            self.offset = BYTE_ORDER_MARK.len();
        }

        for step in steps {
            let step = if self.enter()? == ValueKind::Map { self.find_member(step) } else { self.find_element(&step) }?;
            self.checkpoint.path.push(step);
        }
        if self.enter()? == ValueKind::Map {
            return Err(self.at_value(Error::invalid_type(Unexpected::Map, &&*self.expected())));
        }
        Ok(())
    }

    /// Moves past the opening of the list, set or map that comes next, and returns which of them it is. Any other value
    /// is a `Mismatch` error.
    fn enter(&mut self) -> Result<ValueKind> {
        self.peek()?;
        let mut end = self.find(Goal::ValueEndOrList)?;
        let (kind, rules) = self.parse(end, |value| {
            let rules = value.rules.enter_wrapper(&mut value.context.lexer)?;
            Ok((value.context.value(rules).valid_kind()?, rules))
        })?;
        self.checkpoint.settings.rules = rules;
        self.value_start = self.offset;

        // Read to the end of a set before entering it, because entering checks that all its members are unique.
        if kind == ValueKind::Set {
            self.is_in_set = true;
            self.source.splitter.keeps_inner_whitespace = true;
            end = self.find(Goal::ValueEnd)?;
        }

        let expected = self.expected();
        let entered = self.parse(end, |value| {
            let inner_rules = match kind {
                ValueKind::Map => rules,
                ValueKind::List | ValueKind::Set => rules.element_rules(value.context)?,
                _ => return Err(value.mismatch(&&*expected)),
            };
            let lexer = &mut value.context.lexer;
            lexer.enter()?;
            match kind {
                ValueKind::Map => rules.open_map(lexer)?,
                _ => lexer.advance(1),
            }
            Ok(inner_rules)
        });
        self.checkpoint.settings.rules = entered.map_err(|error| self.at_value(error))?;
        self.checkpoint.levels_left -= 1;
        Ok(kind)
    }

    /// Moves to the value of the member `name` in the map that has just been entered.
    fn find_member(&mut self, name: String) -> Result<PointerStep> {
        let keys_len = self.checkpoint.keys.len();
        let mut other_keys = Vec::new();
        while self.has_next_item()? {
            let end = self.find(Goal::ValueEnd)?;
            let (key, rules) = self.parse(end, |value| {
                let lexer = &mut value.context.lexer;
                let key = lexer.key()?;
                let (key, rules) = value.rules.split_key(lexer, key, 0)?;
                Ok((lexer.key_text(key).to_string(), rules))
            })?;
            self.has_next_item()?;
            if key == name {
                self.checkpoint.settings.rules = rules;
                return Ok(PointerStep::Key(key));
            }

            self.checkpoint.keys.truncate(keys_len);
            if other_keys.len() <= MAX_LISTED_KEYS {
                other_keys.push(Quoted(&key).to_string());
            }
            self.skip_value()?;
        }

        let contents = match other_keys.len() {
            0 => "is empty".into(),
            1..=MAX_LISTED_KEYS => format!("has {}", other_keys.join(", ")),
            _ => format!("has {} and more", other_keys[..MAX_LISTED_KEYS].join(", ")),
        };
        Err(self.not_found(&format!("this map {contents}, and no member {}", Quoted(&name))))
    }

    /// Moves to the element whose index is `step` in the list that has just been entered.
    fn find_element(&mut self, step: &str) -> Result<PointerStep> {
        let Some(index) = parse_index(step) else {
            return Err(self.not_found(&format!("this is a list, and {} is no index", Quoted(step))));
        };
        let mut len = 0;
        while self.has_next_item()? {
            if len == index {
                return Ok(PointerStep::Index(index));
            }
            self.skip_value()?;
            len += 1;
        }
        Err(self.not_found(&format!("this list has a length of {len}, and no element {index}")))
    }

    /// Moves past any comma or colon to the next key or value, and returns true. If a closing bracket comes instead,
    /// moves past that and returns false.
    fn has_next_item(&mut self) -> Result<bool> {
        let next = self.peek()?;
        let has_ended = matches!(next, Some(b']' | b'}'));
        if has_ended {
            self.offset += 1;
        } else if let Some(b',' | b':') = next {
            self.offset += 1;
            self.peek()?;
        }
        Ok(!has_ended)
    }

    /// Moves past the next value without checking it.
    fn skip_value(&mut self) -> Result<()> {
        let end = self.find(Goal::ValueEnd)?;
        if end == self.offset {
            // There is no value here: either the input has ended, or `find` stopped early on invalid input.
            return Err(Error::new(ErrorKind::Eof, "expected a value"));
        }
        self.offset = end;
        Ok(())
    }

    /// Moves past whitespace, and returns the next byte unless the input has ended.
    fn peek(&mut self) -> Result<Option<u8>> {
        self.offset = self.find(Goal::Token)?;
        Ok(self.source.splitter.pending().get(self.offset).copied())
    }

    /// Reads more input until `goal`, such as the end of a value, is found after `self.offset`. Returns its offset.
    fn find(&mut self, goal: Goal) -> Result<usize> {
        self.source.find_in_document(goal, self.offset)
    }

    /// Calls `parse` on the text from `self.offset` to `end`, and advances `self.offset` past what `parse` read. If the
    /// text is invalid, the offset advances past all of it, so that `find_list` validates it and reports the error.
    fn parse<T>(&mut self, end: usize, parse: impl FnOnce(ValueDeserializer<'_, '_, F>) -> Result<T>) -> Result<T> {
        // Include the byte after `end`, so that `tru,` is a syntax error and is not mistaken for truncated input.
        let pending = self.source.splitter.pending();
        let text = &pending[self.offset..pending.len().min(end + 1)];
        let (result, keys) = self.checkpoint.resume(text, 0, |value| {
            let result = parse(value.context.value(value.rules));
            let lexer = &mut value.context.lexer;
            let is_invalid = result.as_ref().is_err_and(|error| error.kind() != ErrorKind::Mismatch);
            self.offset += if is_invalid { text.len() } else { lexer.position() };
            (result, lexer.take_key_buffer())
        });
        self.checkpoint.keys = keys;
        result
    }

    /// Describes what the pointer should lead to, for an error message.
    fn expected(&self) -> String {
        format!("a list at the pointer {}", Quoted(&self.pointer))
    }

    /// Returns the error for a list or map that lacks the element or member that the pointer names.
    fn not_found(&self, cause: &str) -> Error {
        let message = format!("the pointer {} leads nowhere: {cause}", Quoted(&self.pointer));
        self.at_value(Error::new(ErrorKind::Mismatch, message))
    }

    /// Points `error` at the last value on the pointer's path that was reached, by setting the error's path and
    /// position.
    fn at_value(&self, error: Error) -> Error {
        self.source.splitter.locate(self.checkpoint.prepend_path(error), self.value_start)
    }
}
