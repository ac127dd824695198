//! Finds the list at a JSON Pointer in a document that is still arriving. This is the first stage of `stream_list`.
//!
//! The search lets the splitter skip the values that are not on the pointer's path. It runs the format's own rules only
//! on keys, and on the openings of the lists and maps that it enters. To find `/b` in `{"a":[1],"b":[2,3]}`, it enters
//! the map, reads the key `a`, skips `[1]`, reads the key `b`, and enters the list.
//!
//! The search does not check the syntax. When it stops, the parser checks all the text that it has passed, so an
//! invalid document gets the same error as from `from_slice`.

use alloc::{format, string::String, string::ToString, vec::Vec};
use std::io::Read;

use serde::de::{Error as _, IgnoredAny, Unexpected};

use super::scanner::Goal;
use super::source::Source;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::read::{DeserializeHooks, Settings, ValueDeserializer, ValueKind};
use crate::text::{parse_index, pointer_steps};

/// The error for a missing member lists at most this many of the map's keys.
const MAX_LISTED_KEYS: usize = 8;

/// The parser's state at a point inside a document. It allows parsing to continue from there without the earlier text.
pub(super) struct Checkpoint<F> {
    /// The settings, whose `rules` are those for the next value.
    settings: Settings<F>,
    /// How many more levels of nesting are allowed.
    levels_left: usize,
    /// Copies of the keys on the path. TJSON's rules refer to the type tag inside a key.
    keys: String,
    /// The path from the top-level value to this point.
    path: Vec<PointerStep>,
}

enum PointerStep {
    Key(String),
    Index(usize),
}

impl<F: DeserializeHooks> Checkpoint<F> {
    /// Calls `parse` with a parser over `text`, which continues the document from this checkpoint. The parser is
    /// allowed `extra_levels` of nesting beyond the depth limit.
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

    /// Puts the path to this checkpoint before the path of `error`.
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

/// A document that is being searched for a list. The search consumes no text, so its offsets count from the start of
/// the document.
pub(super) struct PointerSearch<R, F> {
    pub(super) source: Source<R, F>,
    pointer: String,
    /// How far the search has come.
    pub(super) offset: usize,
    /// The parser's state at `offset`.
    pub(super) checkpoint: Checkpoint<F>,
    /// The start of the last value that the search has tried to enter.
    value_start: usize,
    /// Whether the search has entered a TJSON set.
    pub(super) is_in_set: bool,
}

impl<R: Read, F: DeserializeHooks> PointerSearch<R, F> {
    pub(super) fn new(mut settings: Settings<F>, reader: R, pointer: &str) -> Self {
        // The text before the list is only checked and never returned, so its whitespace is not needed.
        let mut source = Source::new(settings, reader);
        source.splitter.keeps_inner_whitespace = false;

        // The splitter applies the size limit, so the parser need not apply it to each piece of text.
        settings.limits.max_bytes = usize::MAX;
        let levels_left = settings.limits.max_depth;
        let checkpoint = Checkpoint { settings, levels_left, keys: String::new(), path: Vec::new() };
        Self { source, pointer: pointer.into(), offset: 0, checkpoint, value_start: 0, is_in_set: false }
    }

    /// Moves past the opening bracket of the list that the pointer leads to, and checks the text up to there.
    pub(super) fn find_list(&mut self) -> Result<()> {
        let outcome = self.follow_pointer();

        // The search stops after any invalid text that it meets, and the parser describes that text better. The text
        // that was passed does not end inside a wrapper object, so the exact depth limit applies to it.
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

        // To the scanner a byte order mark is the start of a word, so finding the word's end waits for all of the mark.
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

    /// Moves into the list, set or map that comes next, and returns its kind. Any other value is a `Mismatch`.
    fn enter(&mut self) -> Result<ValueKind> {
        self.peek()?;
        let mut end = self.find(Goal::ValueEndOrList)?;
        let (kind, rules) = self.parse(end, |value| {
            let rules = value.rules.enter_wrapper(&mut value.context.lexer)?;
            Ok((value.context.value(rules).valid_kind()?, rules))
        })?;
        self.checkpoint.settings.rules = rules;
        self.value_start = self.offset;

        // Entering a set checks that its members are unique, so all of the set must have arrived.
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

    /// Moves to the next key or value, past any comma or colon. At a closing bracket, moves past it and returns false.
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
            // The input has ended, or the splitter has stopped because the input is invalid.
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

    /// Reads until `goal` has arrived after the current offset, and returns the offset of `goal`.
    fn find(&mut self, goal: Goal) -> Result<usize> {
        self.source.find_in_document(goal, self.offset)
    }

    /// Calls `parse` on the text from the current offset to `end`, and moves past the text that it has read. If the
    /// text is invalid, it moves past all of it.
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

    /// Sets the path and position of `error` to those of the last value that the search has tried to enter.
    fn at_value(&self, error: Error) -> Error {
        self.source.splitter.locate(self.checkpoint.prepend_path(error), self.value_start)
    }
}
