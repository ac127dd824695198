//! Offers what is inside a list, a map or a variant to a visitor, with its place in the path of any error.

use alloc::{borrow::Cow, collections::btree_map, string::String};

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error as _, Expected, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::Value;
use super::held::Held;
use crate::error::{Error, Result};
use crate::read::{KeyReader, NoData, Text};

/// Offers `len` elements, found by `element_at`, to a visitor that must take them all.
pub(super) fn visit_elements<'de, V: Visitor<'de>>(
    len: usize,
    element_at: impl FnMut(usize) -> Option<Held<'de>>,
    visitor: V,
) -> Result<V::Value> {
    let mut elements = Elements { element_at, read: 0, len };
    let value = visitor.visit_seq(&mut elements)?;
    if elements.read == len { Ok(value) } else { Err(Error::left_unread(elements.read, len)) }
}

struct Elements<F> {
    element_at: F,
    read: usize,
    len: usize,
}

impl<'de, F: FnMut(usize) -> Option<Held<'de>>> SeqAccess<'de> for Elements<F> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(element) = (self.element_at)(self.read) else { return Ok(None) };
        self.read += 1;
        Error::in_index(seed.deserialize(element), self.read - 1).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.read)
    }
}

/// A map's member, which is also how a variant with data is held.
struct Member<'de> {
    name: Cow<'de, str>,
    value: Held<'de>,
}

impl<'de> Member<'de> {
    fn lent((name, value): (&'de String, &'de Value)) -> Self {
        Self { name: Cow::Borrowed(name), value: Held(Cow::Borrowed(value)) }
    }

    fn given((name, value): (String, Value)) -> Self {
        Self { name: Cow::Owned(name), value: Held(Cow::Owned(value)) }
    }

    fn read_name<S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value> {
        seed.deserialize(KeyReader(
            match &self.name {
                Cow::Borrowed(name) => Text::Borrowed(name),
                Cow::Owned(name) => Text::Transient(name),
            },
            None,
        ))
    }

    fn read<T>(self, read: impl FnOnce(Held<'de>) -> Result<T>) -> Result<T> {
        Error::in_key(read(self.value), &self.name)
    }
}

/// The members of a map that are still to come.
enum Rest<'de> {
    Lent(btree_map::Iter<'de, String, Value>),
    Given(btree_map::IntoIter<String, Value>),
}

pub(super) struct Members<'de> {
    rest: Rest<'de>,
    /// Whether they come from the last name to the first.
    is_reversed: bool,
    current: Option<Member<'de>>,
}

impl<'de> Members<'de> {
    /// Fails if `map` is not one.
    pub(super) fn of(map: Held<'de>, expected: &dyn Expected) -> Result<Self> {
        let rest = match map.0 {
            Cow::Borrowed(Value::Map(members)) => Rest::Lent(members.iter()),
            Cow::Owned(Value::Map(members)) => Rest::Given(members.into_iter()),
            other => return Err(other.mismatch(expected)),
        };
        Ok(Self { rest, is_reversed: false, current: None })
    }

    /// Has the member called `first` come before the one called `second`.
    pub(super) fn in_order(self, first: &str, second: &str) -> Self {
        Self { is_reversed: second < first, ..self }
    }

    /// Offers the members to a visitor that must take them all.
    pub(super) fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let len = self.len();
        let value = visitor.visit_map(&mut self)?;
        match self.len() {
            0 => Ok(value),
            left => Err(Error::left_unread(len - left, len)),
        }
    }

    /// Offers the only member as a variant with data.
    pub(super) fn visit_variant<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        match (self.len(), self.next()) {
            (1, Some(variant)) => visitor.visit_enum(variant),
            (len, _) => Err(Error::invalid_length(len, &"a map with one variant")),
        }
    }

    fn len(&self) -> usize {
        match &self.rest {
            Rest::Lent(members) => members.len(),
            Rest::Given(members) => members.len(),
        }
    }

    fn next(&mut self) -> Option<Member<'de>> {
        match &mut self.rest {
            Rest::Lent(members) if self.is_reversed => members.next_back().map(Member::lent),
            Rest::Lent(members) => members.next().map(Member::lent),
            Rest::Given(members) if self.is_reversed => members.next_back().map(Member::given),
            Rest::Given(members) => members.next().map(Member::given),
        }
    }
}

impl<'de> MapAccess<'de> for Members<'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.current = self.next();
        self.current.as_ref().map(|member| member.read_name(seed)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.current.take().ok_or_else(Error::unpaired_entry)?.read(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.len())
    }
}

impl<'de> EnumAccess<'de> for Member<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((self.read_name(seed)?, self))
    }
}

impl<'de> VariantAccess<'de> for Member<'de> {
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
