//! Offers the members of a map.

use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::hooks::DeserializeHooks;
use super::key_types::MapKeyDeserializer;
use super::tag_first::TagFirst;
use crate::error::{Cause, Error, ErrorExt, Result};
use crate::read::walk::{Kind, MapCursor, Rules, ValueDeserializer, combine_results};

impl<'de, R: DeserializeHooks> ValueDeserializer<'_, 'de, R> {
    #[inline]
    pub(super) fn visit_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Map) => self.visit_any_map(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    pub(super) fn visit_any_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_members(None, visitor)
    }

    #[inline]
    pub(super) fn visit_struct<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Map) => self.visit_members(Some(fields), visitor),
            Some(Kind::List) => self.struct_from_list(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    /// Serde lets a list give a struct's fields in their declared order.
    #[cold]
    fn struct_from_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_elements(false, visitor)
    }

    /// Offers the members to `visitor`, which must take them all. A struct has `fields`.
    #[inline]
    fn visit_members<V: Visitor<'de>>(self, fields: Option<&'static [&'static str]>, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        let mut map = MapReader { members: MapCursor::open(self)?, order: TagFirst::new(fields) };
        let mut result = visitor.visit_map(&mut map);
        if !map.members.is_closed() {
            let rest = map.finish(start, result.as_mut().err());
            combine_results(&mut result, rest);
        } else if fields.is_none() {
            map.members.context.error_context.last_untyped = Some(start);
        }
        result
    }
}

impl<'de, R: Rules> MapCursor<'_, 'de, R> {
    /// Offers the current member's name to `seed`.
    #[inline]
    pub(super) fn read_name<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let mut result = seed.deserialize(self.key_reader());
        if let Err(error) = &mut result {
            self.place_at_key(error);
        }
        result
    }

    #[inline]
    fn key_reader(&mut self) -> MapKeyDeserializer<'de, '_> {
        let (name, context) = (self.current().name, &mut *self.context);
        MapKeyDeserializer(context.lexer.key_text(name), Some(&mut context.error_context))
    }

    #[cold]
    fn place_at_key(&mut self, error: &mut Error) {
        let key_start = self.current().key_start;
        self.context.error_context.review(error, key_start);
        error.locate(key_start);
        self.context.error_context.transcode(error);
    }
}

struct MapReader<'a, 'de, R: Rules> {
    members: MapCursor<'a, 'de, R>,
    order: TagFirst,
}

impl<R: DeserializeHooks> MapReader<'_, '_, R> {
    #[inline]
    fn has_next(&mut self, may_want_tag: bool) -> Result<bool> {
        let stepped = if may_want_tag { self.order.advance_to_tag(&mut self.members) } else { self.members.advance() };
        stepped.map_err(|error| self.members.context.error_context.relayed(error))
    }

    /// Leaves a map whose visitor has stopped by itself, maybe with an `error`.
    #[inline(never)]
    fn finish(&mut self, start: usize, error: Option<&mut Error>) -> Result<()> {
        if let Some(error) = error {
            if error.cause() == Cause::RepeatedField {
                error.locate(self.members.current().key_start);
                // A tag that was offered early has yet to be proved unique, so it may be no alias.
                if matches!(self.order, TagFirst::Offered(_))
                    && let Err(repeated) = self.members.skip_rest()
                {
                    *error = repeated;
                    return Ok(());
                }
            }
            if self.members.is_closed() || self.members.abandon(start) {
                return Ok(());
            }
        }
        let mut left = 0;
        while self.order.advance(&mut self.members)? {
            left += 1;
        }
        let total = self.members.count();
        if left == 0 { Ok(()) } else { Err(Error::left_unread(total - left, total)) }
    }
}

impl<'de, R: DeserializeHooks> MapAccess<'de> for MapReader<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        // The seed of an adjacently tagged enum holds two names, while that of a derived struct is empty.
        if !self.has_next(const { size_of::<S>() > 0 })? {
            return Ok(None);
        }
        self.members.read_name(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        if self.members.context.lexer.position() != self.members.current().value_start {
            return Err(Error::unpaired_entry());
        }
        self.members.read(|value| seed.deserialize(value))
    }
}
