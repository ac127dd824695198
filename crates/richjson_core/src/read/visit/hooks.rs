//! The [`DeserializeHooks`] trait: the few methods of `serde::Deserializer` that a format may override.
//!
//! `Rules` say which text is valid, and these hooks say how valid values map to Rust types. For example, TJSON also
//! reads a tuple from an object. An override handles its special case, and otherwise calls what the default method
//! calls.

use serde::de::Visitor;

use crate::error::Result;
use crate::read::token::Lookahead;
use crate::read::walk::{Rules, ValueDeserializer, ValueKind};

/// The parts of deserialization that a format may override.
pub trait DeserializeHooks: Rules {
    /// Runs `deserialize`, which is the whole call of `T::deserialize` for a top-level value. A format overrides this
    /// method to set up state that must last until serde has also deserialized the values that it buffered.
    #[inline]
    fn around_top_level<T>(deserialize: impl FnOnce() -> Result<T>) -> Result<T> {
        deserialize()
    }

    /// Implements `deserialize_any` for a `value` whose `kind` is neither `List` nor `Map`. A format that has sets must
    /// override this method, because the default handles only scalars.
    #[inline]
    fn deserialize_any<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        kind: ValueKind,
        visitor: V,
    ) -> Result<V::Value> {
        value.visit_scalar(kind, visitor)
    }

    /// Implements `deserialize_newtype_struct` for the newtype called `name`.
    #[inline]
    fn deserialize_newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        value.visit_newtype(name, visitor)
    }

    /// Implements `deserialize_tuple` and `deserialize_tuple_struct`. By default a tuple is a list.
    #[inline]
    fn deserialize_tuple<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        visitor: V,
    ) -> Result<V::Value> {
        value.visit_list(visitor)
    }

    /// Implements `deserialize_unit_struct`, and reads the value of a unit variant that is written as a map, such as
    /// the `null` in `{"Empty":null}`.
    #[inline]
    fn deserialize_unit_struct<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        visitor: V,
    ) -> Result<V::Value> {
        value.visit_unit(visitor)
    }

    /// Matches the key that the format writes for a string field called `name`, and returns the text after its colon.
    /// `key` starts after the key's opening quote. The reader uses this to find the tag of an adjacently tagged enum.
    fn match_string_key<'de>(self, key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        key.end_of_key(name)
    }
}
