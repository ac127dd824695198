//! Offers what is inside a list, a map or a variant to a visitor, with its place in the path of any error.

use alloc::borrow::Cow;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::key::read_key;
use crate::error::{Error, Result};
use crate::read::NoData;

/// Offers what should be `len` elements to a visitor that must take them all.
#[inline]
pub(super) fn visit_elements<'de, V: Visitor<'de>>(
    len: usize,
    rest: impl Iterator<Item: Deserializer<'de, Error = Error>>,
    visitor: V,
) -> Result<V::Value> {
    let mut elements = Elements { rest, read: 0, len };
    let value = visitor.visit_seq(&mut elements)?;
    if elements.read == len { Ok(value) } else { Err(Error::left_unread(elements.read, len)) }
}

struct Elements<I> {
    rest: I,
    read: usize,
    len: usize,
}

impl<'de, I: Iterator<Item: Deserializer<'de, Error = Error>>> SeqAccess<'de> for Elements<I> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(element) = self.rest.next() else { return Ok(None) };
        self.read += 1;
        Error::in_index(seed.deserialize(element), self.read - 1).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.read)
    }
}

/// A map's member, which is also how a variant with data is held.
pub(super) struct Member<'de, D>(pub(super) Cow<'de, str>, pub(super) D);

impl<D> Member<'_, D> {
    #[inline]
    fn read<T>(self, read: impl FnOnce(D) -> Result<T>) -> Result<T> {
        Error::in_key(read(self.1), &self.0)
    }
}

/// The members of a map that are still to come.
pub(super) struct Members<I: Iterator> {
    rest: I,
    /// Whether they come from the last name to the first.
    is_reversed: bool,
    current: Option<I::Item>,
}

impl<'de, D, I> Members<I>
where
    D: Deserializer<'de, Error = Error>,
    I: ExactSizeIterator<Item = Member<'de, D>> + DoubleEndedIterator,
{
    /// Offers the members to a visitor that must take them all.
    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(rest: I, is_reversed: bool, visitor: V) -> Result<V::Value> {
        let (len, mut members) = (rest.len(), Self { rest, is_reversed, current: None });
        let value = visitor.visit_map(&mut members)?;
        match members.rest.len() {
            0 => Ok(value),
            left => Err(Error::left_unread(len - left, len)),
        }
    }

    /// Offers the only member as a variant with data.
    pub(super) fn visit_variant<V: Visitor<'de>>(mut all: I, visitor: V) -> Result<V::Value> {
        match (all.len(), all.next()) {
            (1, Some(variant)) => visitor.visit_enum(variant),
            (len, _) => Err(Error::invalid_length(len, &"a map with one variant")),
        }
    }
}

impl<'de, D, I> MapAccess<'de> for Members<I>
where
    D: Deserializer<'de, Error = Error>,
    I: ExactSizeIterator<Item = Member<'de, D>> + DoubleEndedIterator,
{
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.current = if self.is_reversed { self.rest.next_back() } else { self.rest.next() };
        self.current.as_ref().map(|member| read_key(&member.0, seed)).transpose()
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.current.take().ok_or_else(Error::unpaired_entry)?.read(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> EnumAccess<'de> for Member<'de, D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((read_key(&self.0, seed)?, self))
    }
}

impl<'de, D: Deserializer<'de, Error = Error>> VariantAccess<'de> for Member<'de, D> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.read(|data| data.deserialize_unit_struct("", NoData))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.read(|data| seed.deserialize(data))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.read(|data| data.deserialize_tuple(len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.read(|data| data.deserialize_struct("", fields, visitor))
    }
}
