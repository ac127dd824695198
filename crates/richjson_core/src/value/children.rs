//! Offers what is inside a list, a map or a variant to a visitor, with its place in the path of any error.

use alloc::collections::{BTreeMap, btree_map};
use alloc::string::String;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::Value;
use crate::error::{Error, Result};
use crate::read::{KeyReader, NoData, Text};

/// Offers `len` elements, found by `element_at`, to a visitor that must take them all.
pub(super) fn visit_elements<'de, V: Visitor<'de>>(
    len: usize,
    element_at: impl Fn(usize) -> Option<&'de Value>,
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

impl<'de, F: Fn(usize) -> Option<&'de Value>> SeqAccess<'de> for Elements<F> {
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

/// Offers a map's members to a visitor that must take them all.
pub(super) fn visit_members<'de, V: Visitor<'de>>(map: &'de BTreeMap<String, Value>, visitor: V) -> Result<V::Value> {
    let mut members = Members { rest: map.iter(), current: None };
    let value = visitor.visit_map(&mut members)?;
    match members.rest.len() {
        0 => Ok(value),
        left => Err(Error::left_unread(map.len() - left, map.len())),
    }
}

struct Members<'de> {
    rest: btree_map::Iter<'de, String, Value>,
    current: Option<(&'de String, &'de Value)>,
}

impl<'de> MapAccess<'de> for Members<'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.current = self.rest.next();
        self.current.map(|(key, _)| seed.deserialize(KeyReader(Text::Borrowed(key)))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let (key, value) = self.current.take().ok_or_else(Error::unpaired_entry)?;
        Error::in_key(seed.deserialize(value), key)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

pub(super) struct Variant<'de> {
    pub(super) name: &'de str,
    pub(super) data: &'de Value,
}

impl<'de> EnumAccess<'de> for Variant<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(KeyReader(Text::Borrowed(self.name)))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Error::in_key(self.data.deserialize_unit_struct("", NoData), self.name)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        Error::in_key(seed.deserialize(self.data), self.name)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        Error::in_key(self.data.deserialize_tuple(len, visitor), self.name)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value> {
        Error::in_key(self.data.deserialize_struct("", fields, visitor), self.name)
    }
}
