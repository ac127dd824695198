//! Finds the list at a JSON Pointer in a document that is still arriving.
//!
//! The search goes by brackets and quotes, and asks the format only about what is on its way. Whatever it finds, the
//! text so far is then checked as the start of a document, so that a fault gets the error that it always does.

use alloc::{format, string::String, vec::Vec};
use core::mem;
use std::io::Read;

use serde::de::{Error as _, IgnoredAny, Unexpected};

use super::cut_short::fault_in_start;
use super::documents::located;
use super::frame::Frame;
use super::source::Source;
use crate::error::{BYTE_ORDER_MARK, Error, ErrorExt, ErrorKind, Position, Quoted, Result};
use crate::limits::Limits;
use crate::read::{DeserializeHooks, Kind, ReadContext, Settings, whitespace_len};
use crate::text::{pointer_steps, tuple_index};

/// A message names this many of a map's keys.
const NAMED_KEYS: usize = 8;

/// A place in a document, and all that it takes to read on from there without the text before it.
pub(super) struct Place<F> {
    /// The settings, with the rules for what comes next.
    pub(super) settings: Settings<F>,
    pub(super) levels_left: usize,
    stash: String,
    path: Vec<Step>,
}

enum Step {
    Key(String),
    Index(usize),
}

impl<F: DeserializeHooks> Place<F> {
    /// Has `read` read a piece of `text` that starts here.
    pub(super) fn read<T>(&mut self, text: &[u8], read: impl FnOnce(&mut ReadContext<'_, F::State>, F) -> T) -> T {
        let limits = Limits { max_bytes: usize::MAX, ..self.settings.limits };
        let mut document = Settings { limits, ..self.settings }.open(text);
        let context = document.context();
        context.lexer.take_as_fragment(self.levels_left, mem::take(&mut self.stash));
        let result = read(context, self.settings.rules);
        self.stash = context.lexer.take_stash();
        result
    }

    /// Puts the way to here at the start of the path of `error`.
    pub(super) fn within(&self, mut error: Error) -> Error {
        for step in self.path.iter().rev() {
            match step {
                Step::Key(key) => error.within_key(key),
                Step::Index(index) => error.within_index(*index),
            }
        }
        error
    }
}

/// The inside of the list that was searched for.
pub(super) struct Found<F> {
    pub(super) place: Place<F>,
    /// How much of the pending text stands before it.
    pub(super) start: usize,
    /// Whether it is a set or lies in one, so that it is all pending, and is needed to check the document.
    pub(super) is_in_set: bool,
}

/// Reads up to the first element of the list at `pointer`, and consumes nothing.
pub(super) fn find<R: Read, F: DeserializeHooks>(
    source: &mut Source<R>,
    settings: Settings<F>,
    pointer: &str,
) -> Result<Found<F>> {
    let steps = pointer_steps(pointer).ok_or_else(|| {
        Error::new(
            ErrorKind::Mismatch,
            format_args!("{} is no JSON Pointer, which is empty or starts with `/`", Quoted(pointer)),
        )
    })?;
    let place = Place { settings, levels_left: settings.limits.max_depth, stash: String::new(), path: Vec::new() };
    let mut search = Search { source, settings, pointer, found: Found { place, start: 0, is_in_set: false } };
    let outcome = search.run(steps);
    let Search { source, found, .. } = search;
    let checked = match outcome {
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::Invalid) => source.pending(),
        _ => &source.pending()[..found.start],
    };
    let fault = fault_in_start(settings, checked, Position::START).filter(|fault| fault.kind() != ErrorKind::Eof);
    match (fault, outcome) {
        (Some(fault), _) => Err(fault),
        (None, Ok(())) if found.start <= settings.limits.max_bytes => Ok(found),
        (None, Err(Stop::NoList(error, offset))) => {
            Err(located(found.place.within(error), &source.pending()[..offset], Position::START))
        }
        // The text is cut short or too long, or its fault is in the token that came last.
        _ => Err(source.parse_rest::<IgnoredAny, F>(settings).err().unwrap_or_else(|| settings.limits.too_long())),
    }
}

/// Why a search has ended early.
enum Stop {
    /// The text is no valid document.
    Invalid,
    /// The value that starts here is not what the pointer needs.
    NoList(Error, usize),
    Failed(Error),
}

struct Search<'a, R, F> {
    source: &'a mut Source<R>,
    settings: Settings<F>,
    pointer: &'a str,
    found: Found<F>,
}

impl<R: Read, F: DeserializeHooks> Search<'_, R, F> {
    fn run(&mut self, steps: impl Iterator<Item = String>) -> Result<(), Stop> {
        let has_mark =
            self.wait(|text| (!BYTE_ORDER_MARK.starts_with(text)).then(|| text.starts_with(BYTE_ORDER_MARK)));
        self.found.start = if has_mark? && !self.settings.is_canonical { BYTE_ORDER_MARK.len() } else { 0 };
        for step in steps {
            let (kind, start) = self.open()?;
            let step = if kind == Kind::Map { self.find_member(step, start) } else { self.find_element(&step, start) }?;
            self.found.place.path.push(step);
        }
        match self.open()? {
            (Kind::Map, start) => Err(Stop::NoList(Error::invalid_type(Unexpected::Map, &&*self.expected()), start)),
            _ => Ok(()),
        }
    }

    fn expected(&self) -> String {
        format!("a list at the pointer {}", Quoted(self.pointer))
    }

    /// Moves into the list or the map that comes next, and returns its kind and its start.
    fn open(&mut self) -> Result<(Kind, usize), Stop> {
        let mut frame = Frame::default();
        // No format needs to look past a `[`, and the list is not there before one is.
        let len = match self.peek()? {
            b'[' | b'{' => self.wait_or_end(|text| frame.find_list(text))?,
            _ => self.wait_or_end(|text| frame.find_end(text).map(|len| len + 1))?,
        };
        let (kind, rules) = self.read(len, |context, rules| {
            let rules = rules.unwrap(&mut context.lexer)?;
            Ok((context.value(rules).valid_kind()?, rules))
        })?;
        self.found.place.settings.rules = rules;
        let start = self.found.start;
        let len = match kind {
            Kind::Map => len,
            Kind::List => 1,
            _ => self.value_len()?,
        };
        if !matches!(kind, Kind::Map | Kind::List | Kind::Set) {
            let expected = self.expected();
            let mut error = self.read(len, |context, rules| Ok(context.value(rules).mismatch(&&*expected)))?;
            error.forget_offset();
            return Err(if error.kind() == ErrorKind::Mismatch { Stop::NoList(error, start) } else { Stop::Invalid });
        }
        self.found.is_in_set |= kind == Kind::Set;
        self.found.place.settings.rules = self.read(len, |context, rules| {
            let inside = if kind == Kind::Map { rules } else { rules.elements(context)? };
            context.lexer.enter()?;
            if kind == Kind::Map {
                rules.open_map(&mut context.lexer)?
            } else {
                context.lexer.advance(1)
            }
            Ok(inside)
        })?;
        self.found.place.levels_left -= 1;
        Ok((kind, start))
    }

    /// Moves to the value of the member `name`, in the map that starts at `start`.
    fn find_member(&mut self, name: String, start: usize) -> Result<Step, Stop> {
        let (mut count, mut others) = (0, String::new());
        while self.has_next(count, b'}')? {
            let len = self.value_len()?;
            let (is_wanted, rules) = self.read(len, |context, rules| {
                let reader = &mut context.lexer;
                let (stashed_len, key) = (reader.stashed_len(), reader.key()?);
                let (found, rules) = rules.member(reader, key, 0)?;
                let is_wanted = *reader.key_text(found) == name;
                match count {
                    ..NAMED_KEYS => others += &format!(", {}", Quoted(&reader.key_text(found))),
                    NAMED_KEYS => others += " and more",
                    _ => {}
                }
                if !is_wanted {
                    reader.forget_keys(stashed_len);
                }
                Ok((is_wanted, rules))
            })?;
            self.expect(b':')?;
            if is_wanted {
                self.found.place.settings.rules = rules;
                return Ok(Step::Key(name));
            }
            self.found.start += self.value_len()?;
            count += 1;
        }
        let has = others.strip_prefix(", ").map_or("is empty".into(), |others| format!("has {others}"));
        Err(self.nowhere(&format!("this map {has}, and no member {}", Quoted(&name)), start))
    }

    /// Moves to the element that `step` names, in the list that starts at `start`.
    fn find_element(&mut self, step: &str, start: usize) -> Result<Step, Stop> {
        let Some(index) = tuple_index(step) else {
            return Err(self.nowhere(&format!("this is a list, and {} is no index", Quoted(step)), start));
        };
        let mut count = 0;
        while self.has_next(count, b']')? {
            if count == index {
                return Ok(Step::Index(index));
            }
            self.found.start += self.value_len()?;
            count += 1;
        }
        Err(self.nowhere(&format!("this list has a length of {count}, and no element {index}"), start))
    }

    fn nowhere(&self, cause: &str, start: usize) -> Stop {
        Stop::NoList(
            Error::new(
                ErrorKind::Mismatch,
                format_args!("the pointer {} leads nowhere: {cause}", Quoted(self.pointer)),
            ),
            start,
        )
    }

    /// Moves up to what follows `count` members or elements, unless that is their `closer`.
    fn has_next(&mut self, count: usize, closer: u8) -> Result<bool, Stop> {
        if self.peek()? == closer {
            self.found.start += 1;
            return Ok(false);
        }
        if count > 0 { self.expect(b',').map(|()| true) } else { Ok(true) }
    }

    fn expect(&mut self, token: u8) -> Result<(), Stop> {
        if self.peek()? != token {
            return Err(Stop::Invalid);
        }
        self.found.start += 1;
        self.peek().map(drop)
    }

    /// Skips whitespace, and returns the next byte.
    fn peek(&mut self) -> Result<u8, Stop> {
        let mut len = 0;
        let next = self.wait(|text| {
            len += whitespace_len(&text[len..]);
            text.get(len).copied()
        })?;
        self.found.start += len;
        Ok(next)
    }

    fn value_len(&mut self) -> Result<usize, Stop> {
        let mut frame = Frame::default();
        self.wait_or_end(|text| frame.find_end(text))
    }

    /// Reads until `find` finds something in the text from here.
    fn wait<T>(&mut self, mut find: impl FnMut(&[u8]) -> Option<T>) -> Result<T, Stop> {
        let start = self.found.start;
        let found = self.source.await_in_document(self.settings, |text| find(&text[start..]));
        found.map_err(Stop::Failed)?.ok_or(Stop::Invalid)
    }

    /// The length that `find` finds, or else that of all that is left.
    fn wait_or_end(&mut self, find: impl FnMut(&[u8]) -> Option<usize>) -> Result<usize, Stop> {
        match self.wait(find) {
            Err(Stop::Invalid) if self.source.pending().len() <= self.settings.limits.max_bytes => {
                Ok(self.source.pending().len() - self.found.start)
            }
            found => found,
        }
    }

    /// Has `read` read from the next `len` bytes, and moves on as far as it does.
    fn read<T>(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut ReadContext<'_, F::State>, F) -> Result<T>,
    ) -> Result<T, Stop> {
        let Found { place, start, .. } = &mut self.found;
        let text = &self.source.pending()[*start..];
        place.read(&text[..len.min(text.len())], |context, rules| {
            read(context, rules).inspect(|_| *start += context.lexer.position()).or(Err(Stop::Invalid))
        })
    }
}
