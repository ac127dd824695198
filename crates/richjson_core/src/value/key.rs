//! A map's key as text, for what holds or passes on maps without writing them.

use alloc::borrow::Cow;

use serde::{Serialize, de::DeserializeSeed};

use crate::error::Result;
use crate::marker::Marker;
use crate::read::{MapKeyDeserializer, Text};
use crate::write::MapKeySerializer;

/// Calls `use_text` with the text that a document has for `key`.
#[inline]
pub fn with_key_text<K: ?Sized + Serialize, T>(key: &K, use_text: impl FnOnce(&str) -> T) -> Result<T> {
    key.serialize(MapKeySerializer(use_text, Marker::None))
}

/// Reads the type that the text of a key spells.
#[inline]
pub fn read_key<'de, S: DeserializeSeed<'de>>(key: &Cow<'de, str>, seed: S) -> Result<S::Value> {
    let text = if let Cow::Borrowed(key) = *key { Text::Borrowed(key) } else { Text::Transient(key) };
    seed.deserialize(MapKeyDeserializer(text, None))
}
