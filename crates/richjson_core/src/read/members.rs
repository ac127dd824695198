//! The members of a map.

use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::keys::{Scope, Span};
use super::{Context, KeyReader, Reader, Rules, ValueReader};
use crate::error::{Error, ErrorExt, Result};

/// Steps through a map, checking that its names are unique.
pub struct Members<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut Context<'de, R>,
    scope: Scope,
    map_rules: R,
    value_rules: R,
    pub(super) count: usize,
    name: Span,
    key_start: usize,
    /// Where the current value starts. If the reader is still there at the next step, nobody read it.
    value_start: usize,
    is_closed: bool,
}

impl<'a, 'de, R: Rules> Members<'a, 'de, R> {
    /// Enters the map that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(ValueReader { context, rules }: ValueReader<'a, 'de, R>) -> Result<Self> {
        context.reader.enter(context.reader.position)?;
        rules.open_map(&mut context.reader)?;
        Ok(Self {
            scope: context.reader.open_scope(),
            context,
            map_rules: rules,
            value_rules: rules,
            count: 0,
            name: Span::default(),
            key_start: 0,
            value_start: usize::MAX,
            is_closed: false,
        })
    }

    /// Moves to the next member's value, or past the end of the map.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.is_closed {
            return Ok(false);
        }
        let result = self.step();
        self.is_closed = !matches!(result, Ok(true));
        result
    }

    #[inline(always)]
    fn step(&mut self) -> Result<bool> {
        if self.context.reader.position == self.value_start {
            self.skip_value()?;
        }
        let reader = &mut self.context.reader;
        match reader.peek() {
            b'}' => {
                reader.bump();
                reader.leave();
                reader.close_scope(&self.scope);
                return self.map_rules.close_map(reader).map(|()| false);
            }
            _ if self.count == 0 => {}
            b',' => {
                reader.bump();
                reader.peek();
            }
            _ => return Err(reader.unexpected("`,` or `}`")),
        }
        self.key_start = reader.position;
        let key = reader.key()?;
        (self.name, self.value_rules) = self.map_rules.member(reader, key, self.key_start)?;
        reader.admit::<R::Order>(&mut self.scope, self.name, self.key_start)?;
        reader.colon()?;
        self.value_start = reader.position;
        self.count += 1;
        Ok(true)
    }

    /// The current member's name.
    pub fn name(&self) -> Span {
        self.name
    }

    /// Where the current member's key starts.
    pub fn key_start(&self) -> usize {
        self.key_start
    }

    /// What the format knows of the current member's value.
    pub fn value_rules(&self) -> R {
        self.value_rules
    }

    /// Reads the current member's value with `read`, and places any error.
    #[inline(always)]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueReader<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let mut result = read(self.context.value(self.value_rules));
        if let Err(error) = &mut result {
            place(error, self.value_start, &self.context.reader, self.name);
        }
        result
    }

    /// Offers the current member's name to `seed`.
    #[inline(always)]
    pub(super) fn read_name<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let mut result = seed.deserialize(KeyReader(self.context.reader.key_text(self.name)));
        if let Err(error) = &mut result {
            error.locate(self.key_start);
        }
        result
    }

    #[inline(never)]
    fn skip_value(&mut self) -> Result<()> {
        self.read(|value| value.skip())
    }

    /// Checks the remaining members and moves past the end of the map.
    pub(super) fn skip_rest(&mut self) -> Result<()> {
        while self.advance()? {}
        Ok(())
    }

    /// Offers the members to `visitor`, which must take them all.
    #[inline(always)]
    pub(super) fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let result = visitor.visit_map(&mut self);
        if self.is_closed { result } else { self.finish(result) }
    }

    /// Moves past the end of the map. `result` stands if it is an error or no member is left.
    #[inline]
    pub fn finish<T>(&mut self, result: Result<T>) -> Result<T> {
        let rest = self.expect_end();
        result.and_then(|value| rest.map(|()| value))
    }

    #[inline(never)]
    fn expect_end(&mut self) -> Result<()> {
        let read = self.count;
        self.skip_rest()?;
        if self.count == read { Ok(()) } else { Err(Error::left_unread(read, self.count)) }
    }
}

#[cold]
fn place(error: &mut Error, start: usize, reader: &Reader<'_>, name: Span) {
    error.locate(start);
    error.within_key(&reader.key_text(name));
}

impl<'de, R: Rules> MapAccess<'de> for Members<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.advance()? {
            return Ok(None);
        }
        self.read_name(seed).map(Some)
    }

    #[inline(always)]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        if self.context.reader.position != self.value_start {
            return Err(Error::unpaired_entry());
        }
        self.read(|value| seed.deserialize(value))
    }
}
