//! The members of a map.

use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::keys::{Scope, Span};
use super::tag_first::{may_want_tag, possible_tag};
use super::{Context, KeyReader, Rules, ValueReader};
use crate::error::{Error, ErrorExt, Result};

const NOWHERE: usize = usize::MAX;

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
    /// The name that would be the tag, were this an adjacently tagged enum.
    tag: Option<&'static str>,
    progress: Progress,
}

#[derive(Clone, Copy)]
enum Progress {
    /// The members come as they stand.
    InOrder,
    /// The current member is the tag, ahead of its turn. The first member starts at `first`.
    AtTag {
        first: usize,
    },
    /// The tag has been offered, and has yet to be passed where it stands.
    BeforeTag {
        tag_start: usize,
    },
    Closed,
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
            value_start: NOWHERE,
            tag: None,
            progress: Progress::InOrder,
        })
    }

    /// As [`open`](Self::open), for a map that is read on another occasion too. If it is large, its names are proved
    /// unique only then, which saves the memory for that.
    pub fn preview(map: ValueReader<'a, 'de, R>) -> Result<Self> {
        let mut members = Self::open(map)?;
        members.scope.is_preview = true;
        Ok(members)
    }

    pub(super) fn is_closed(&self) -> bool {
        matches!(self.progress, Progress::Closed)
    }

    /// Moves to the next member's value, or past the end of the map.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if !matches!(self.progress, Progress::InOrder) {
            return self.advance_out_of_turn();
        }
        let result = self.step();
        if !matches!(result, Ok(true)) {
            self.progress = Progress::Closed;
        }
        result
    }

    #[inline(always)]
    fn step(&mut self) -> Result<bool> {
        self.leave_value()?;
        let reader = &mut self.context.reader;
        match reader.peek() {
            b'}' => {
                reader.bump();
                reader.leave();
                reader.close_scope(&self.scope);
                return self.map_rules.close_map(reader).map(|()| false);
            }
            _ if self.value_start == NOWHERE => {}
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
        match self.value_rules.open_envelope(reader) {
            Ok(rules) => (self.value_start, self.value_rules) = (reader.position, rules),
            Err(error) => return Err(self.within_member(error)),
        }
        self.count += 1;
        Ok(true)
    }

    /// Moves past what is left of the current member's value.
    #[inline(always)]
    pub fn leave_value(&mut self) -> Result<()> {
        if self.context.reader.position == self.value_start {
            self.skip_value()?;
        }
        if self.value_rules.is_in_envelope() {
            self.value_rules = self.map_rules;
            R::close_envelope(&mut self.context.reader).map_err(|error| self.within_member(error))?;
        }
        Ok(())
    }

    #[cold]
    fn within_member(&self, mut error: Error) -> Error {
        error.within_key(&self.context.reader.key_text(self.name));
        error
    }

    /// At the map's start, moves to the tag's value if that is a string and other members stand before it.
    fn jump_to_tag(&mut self) -> Result<bool> {
        let (Some(tag), 0, Progress::InOrder) = (self.tag, self.count, self.progress) else { return Ok(false) };
        let (reader, rules) = (&mut self.context.reader, self.map_rules);
        reader.peek();
        let first = reader.position;
        let found = reader.find_member(|member| {
            member.token(b'"').and_then(|key| rules.string_member(key, tag)?.token(b'"')).is_some()
        });
        let Some(tag_start) = found.filter(|&start| start != first) else { return Ok(false) };
        reader.seek(tag_start);
        let key = reader.key()?;
        (self.name, self.value_rules) = rules.member(reader, key, tag_start)?;
        reader.colon()?;
        (self.key_start, self.value_start, self.count) = (tag_start, reader.position, 1);
        self.progress = Progress::AtTag { first };
        Ok(true)
    }

    /// After a jump every member is stepped through as usual, with all its checks, but the tag is not offered again.
    #[inline(never)]
    fn advance_out_of_turn(&mut self) -> Result<bool> {
        let tag_start = match self.progress {
            Progress::InOrder | Progress::Closed => return Ok(false),
            Progress::AtTag { first } => {
                self.context.reader.seek(first);
                self.value_start = NOWHERE;
                self.key_start
            }
            Progress::BeforeTag { tag_start } => tag_start,
        };
        self.progress = Progress::InOrder;
        if !self.advance()? {
            return Ok(false);
        }
        if self.key_start == tag_start {
            self.count -= 1;
            return self.advance();
        }
        self.progress = Progress::BeforeTag { tag_start };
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
            self.place(error);
        }
        result
    }

    #[cold]
    fn place(&self, error: &mut Error) {
        self.context.place(error, self.value_start, self.value_rules);
        error.within_key(&self.context.reader.key_text(self.name));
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

    /// Offers the members to the `visitor` of a struct, which must take them all.
    #[inline(always)]
    pub(super) fn visit_struct<V: Visitor<'de>>(
        mut self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.tag = possible_tag(fields);
        let result = visitor.visit_map(&mut self);
        if self.is_closed() { result } else { self.finish(result) }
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

impl<'de, R: Rules> MapAccess<'de> for Members<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let has_jumped = const { may_want_tag::<S>() } && self.jump_to_tag()?;
        if !has_jumped && !self.advance()? {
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
