//! The members of a map.

use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::keys::{Scope, Span};
use super::tag_first::{may_want_tag, possible_tag};
use super::value::and_also;
use super::{Context, KeyReader, Rules, ValueReader};
use crate::error::{Error, ErrorExt, Result};

/// The start of the current value, before there is one.
pub(super) const NOWHERE: usize = usize::MAX;

/// Steps through a map, checking that its names are unique.
pub struct Members<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut Context<'de, R>,
    pub(super) scope: Scope,
    pub(super) map_rules: R,
    pub(super) value_rules: R,
    pub(super) count: usize,
    pub(super) name: Span,
    pub(super) key_start: usize,
    /// Where the current value starts. If the reader is still there at the next step, nobody read it.
    pub(super) value_start: usize,
    /// The name that would be the tag, were this an adjacently tagged enum.
    pub(super) tag: Option<&'static &'static str>,
    pub(super) progress: Progress,
}

#[derive(Clone, Copy)]
pub(super) enum Progress {
    /// The members come as they stand.
    InOrder,
    /// The current member is the tag, ahead of its turn. The first member starts at `first`.
    AtTag { first: usize },
    /// The tag has been offered, and has yet to be passed where it stands.
    BeforeTag { tag_start: usize },
    /// The map has ended, or the reader has failed.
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
    #[inline]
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
    #[inline]
    pub(super) fn read_name<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let mut result = seed.deserialize(KeyReader(self.context.reader.key_text(self.name)));
        if let Err(error) = &mut result {
            error.locate(self.key_start);
        }
        result
    }

    /// Checks the remaining members and moves past the end of the map.
    pub(super) fn skip_rest(&mut self) -> Result<()> {
        while self.advance()? {}
        Ok(())
    }

    /// Offers the members to the `visitor` of a struct, which must take them all.
    #[inline]
    pub(super) fn visit_struct<V: Visitor<'de>>(
        mut self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.tag = possible_tag(fields);
        let mut result = visitor.visit_map(&mut self);
        if !self.is_closed() {
            self.finish(&mut result);
        }
        result
    }

    /// Moves past the end of the map. `result` stands if it is an error or no member is left.
    #[inline]
    pub fn finish<T>(&mut self, result: &mut Result<T>) {
        and_also(result, self.expect_end());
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
        let has_jumped = const { may_want_tag::<S>() } && self.tag.is_some() && self.jump_to_tag()?;
        if !has_jumped && !self.advance()? {
            return Ok(None);
        }
        self.read_name(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        if self.context.reader.position != self.value_start {
            return Err(Error::unpaired_entry());
        }
        self.read(|value| seed.deserialize(value))
    }
}
