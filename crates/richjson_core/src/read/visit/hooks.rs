//! The requests of serde that a format may answer in a way of its own.

use serde::de::Visitor;

use crate::error::Result;
use crate::read::token::Lookahead;
use crate::read::walk::{Kind, Rules, ValueDeserializer};

/// A format's answers. Each can leave what is not special to it to the method that stands here.
pub trait DeserializeHooks: Rules {
    /// Runs `read`, which makes a whole Rust value, with all that serde does after the text has been read.
    #[inline]
    fn whole<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
        read()
    }

    /// Offers a value of this `kind`, which is no plain list or map, to a visitor that takes any.
    #[inline]
    fn any<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, kind: Kind, visitor: V) -> Result<V::Value> {
        value.visit_scalar(kind, visitor)
    }

    /// Reads the newtype `name`.
    #[inline]
    fn newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        value.visit_newtype(name, visitor)
    }

    /// Reads a tuple.
    #[inline]
    fn tuple<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, visitor: V) -> Result<V::Value> {
        value.visit_list(visitor)
    }

    /// Reads a unit struct, or what stands beside the name of a unit variant.
    #[inline]
    fn unit_struct<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, visitor: V) -> Result<V::Value> {
        value.visit_unit(visitor)
    }

    /// What follows the colon, if `key`, from after its opening quote, is that of a string member called `name`.
    fn string_member<'de>(self, key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        key.end_of_key(name)
    }
}
