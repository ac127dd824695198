//! The [`DeserializeHooks`] trait: the few methods of `serde::Deserializer` that a format may override.
//!
//! A format's `Rules` trait decides which text is valid. This trait decides how valid values map to Rust types. For
//! example, TJSON overrides `deserialize_tuple` so that it can also read a tuple from a JSON object. An override should
//! handle only its special case, and otherwise do the same as the default method.

use serde::de::Visitor;

use crate::error::Result;
use crate::read::token::Lookahead;
use crate::read::walk::{Rules, ValueDeserializer, ValueKind};

/// The parts of deserialization that a format may override.
pub trait DeserializeHooks: Rules {
    /// Runs the closure `deserialize`, which deserializes one whole top-level value.
    ///
    /// A format overrides this method to set up state before the closure and to clear it afterwards. The state is then
    /// still there when serde deserializes a value that it has buffered, such as an untagged enum.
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

    /// Checks whether `key` is the key of a field called `name` that holds a string, and if so returns the text after
    /// the colon. `key` is the text after a key's opening quote.
    ///
    /// This is used to find the tag of an adjacently tagged enum. TJSON overrides it, because its keys end in a type
    /// suffix, as in `"name:s"`.
    fn match_string_key<'de>(self, key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        key.end_of_key(name)
    }
}
