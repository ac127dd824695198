//! The members of a map.

use super::context::Context;
use super::rules::Rules;
use super::unique::{Scope, fingerprint};
use super::value::ValueReader;
use crate::error::{Error, ErrorExt, Result};
use crate::read::token::{Span, Text};

/// Steps through a map, checking that its names are unique. Each value must be read before the next step.
pub struct Members<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut Context<'de, R::State>,
    rules: R,
    scope: Scope,
    count: usize,
    current: Member<R>,
    /// Whether the map has ended, or the reader has failed.
    is_closed: bool,
}

/// A member that the reader has come to.
#[derive(Clone, Copy)]
pub struct Member<R> {
    /// Where its key starts.
    pub key_start: usize,
    /// Its name.
    pub name: Span,
    /// Where its value starts.
    pub value_start: usize,
    /// What the format knows of its value.
    pub rules: R,
}

impl<'a, 'de, R: Rules> Members<'a, 'de, R> {
    /// Enters the map that comes next.
    #[inline]
    pub fn open(ValueReader { context, rules }: ValueReader<'a, 'de, R>) -> Result<Self> {
        let start = context.reader.position();
        context.reader.enter()?;
        rules.open_map(&mut context.reader)?;
        let current = Member { key_start: start, name: Span::default(), value_start: start, rules };
        Ok(Self { scope: context.maps.open(&context.reader), context, rules, count: 0, current, is_closed: false })
    }

    /// As [`open`](Self::open), for a map that is read on another occasion too. If it is large, its names are proved
    /// unique only then, which saves the memory for that.
    pub fn preview(map: ValueReader<'a, 'de, R>) -> Result<Self> {
        let mut members = Self::open(map)?;
        members.scope.is_preview = true;
        Ok(members)
    }

    /// Moves to the next member's value, or past the end of the map.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.step().map(|()| !self.is_closed)
    }

    #[inline(never)]
    fn step(&mut self) -> Result<()> {
        if self.is_closed {
            return Ok(());
        }
        let reader = &mut self.context.reader;
        let stepped = match reader.peek() {
            b'}' => {
                reader.advance(1);
                self.close();
                return self.rules.close_map(&mut self.context.reader);
            }
            next if next == b',' || self.count == 0 => {
                reader.advance(usize::from(self.count > 0));
                reader.peek();
                self.count += 1;
                self.usual_member().unwrap_or_else(|| self.any_member())
            }
            _ => Err(reader.unexpected("`,` or `}`")),
        };
        stepped.inspect_err(|_| self.is_closed = true)
    }

    /// Moves past a short key of a usual sort, and its colon.
    #[inline(always)]
    fn usual_member(&mut self) -> Option<Result<()>> {
        let Context { reader, maps, .. } = self.context;
        let (key_start, (key, to_value)) = (reader.position(), reader.short_key()?);
        let (len, rules) = self.rules.usual_member(reader, key)?;
        let (name, print) = (Span { start: key_start + 1, len }, fingerprint(key.get(..len)?));
        self.current = Member { key_start, name, value_start: key_start + to_value, rules };
        reader.advance(to_value);
        Some(maps.admit::<R::Order>(&mut self.scope, reader, name, print, key_start))
    }

    #[inline(never)]
    fn any_member(&mut self) -> Result<()> {
        self.scope.forget_needless_keys(&mut self.context.reader);
        self.key()?;
        let (Context { reader, maps, .. }, Member { name, key_start, .. }) = (&mut *self.context, self.current);
        let print = fingerprint(reader.key_bytes(name));
        maps.admit::<R::Order>(&mut self.scope, reader, name, print, key_start)?;
        self.colon()
    }

    fn key(&mut self) -> Result<()> {
        let reader = &mut self.context.reader;
        self.current.key_start = reader.position();
        let key = reader.key()?;
        (self.current.name, self.current.rules) = self.rules.member(reader, key, self.current.key_start)?;
        Ok(())
    }

    fn colon(&mut self) -> Result<()> {
        self.context.reader.colon().map(|()| self.current.value_start = self.context.reader.position())
    }

    /// Moves to the value of the member at `key_start`, out of its turn. It is checked and counted only in its turn.
    pub(crate) fn look_ahead(&mut self, key_start: usize) -> Result<()> {
        self.context.reader.seek(key_start);
        self.key().and_then(|()| self.colon())
    }

    /// Leaves the map, wherever the reader is.
    #[inline]
    pub(super) fn close(&mut self) {
        self.context.reader.leave();
        self.context.maps.close(&self.scope, &mut self.context.reader);
        self.is_closed = true;
    }

    /// Reads the current member's value with `read`, and places any error.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueReader<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let mut result = self.context.read(self.current.rules, read);
        if let Err(error) = &mut result {
            self.add_to_path(error);
        }
        result
    }

    #[cold]
    fn add_to_path(&self, error: &mut Error) {
        error.within_key(&self.name());
    }

    /// The current member.
    #[inline]
    pub fn current(&self) -> Member<R> {
        self.current
    }

    /// The current member's name.
    #[inline]
    pub fn name(&self) -> Text<'de, '_> {
        self.context.reader.key_text(self.current.name)
    }

    /// How many members there have been.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }
}
