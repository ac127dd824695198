//! How a value's own text reaches a format's `RawValue`.
//!
//! It asks for a newtype with a name that only its format knows, and is answered with an enum, which no other deserializer
//! does. So text from anywhere else is never mistaken for checked text of that format.

use alloc::borrow::Cow;
use core::fmt;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::document::{Document, Settings};
use super::visit::rich::Rich;
use super::walk::{Rules, ValueDeserializer};
use crate::error::{Error, Result};
use crate::limits::Limits;

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Checks the value, and offers its text to a `RawValue`, which needs the format's `dialect` to read it later.
    pub fn visit_raw<V: Visitor<'de>>(self, dialect: u8, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        self.context.value(self.rules).skip()?;
        let text = BorrowedStrDeserializer::<Error>::new(self.context.lexer.text_since(start));
        visitor.visit_enum(Rich::new(dialect, text))
    }
}

/// What each format's `RawValue` holds: checked text, and its dialect.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawText<'a> {
    text: Cow<'a, str>,
    dialect: u8,
}

impl<'a> RawText<'a> {
    /// Asks for the text of the next value by the newtype `name`, which the format called `format` answers.
    pub fn read<'de: 'a, D: Deserializer<'de>>(
        name: &'static str,
        format: &'static str,
        from: D,
    ) -> Result<Self, D::Error> {
        from.deserialize_newtype_struct(name, RawVisitor { format })
    }

    /// The text.
    pub fn get(&self) -> &str {
        &self.text
    }

    /// Starts on the text, by the rules that `rules_of` has for its dialect.
    pub fn open<R: Rules>(&self, rules_of: fn(u8) -> R) -> Document<'_, R> {
        // The text has kept to the limits of its own document already.
        let limits = Limits { max_depth: usize::MAX, max_bytes: usize::MAX };
        Settings { rules: rules_of(self.dialect), limits, is_canonical: false }.open_str(&self.text)
    }

    /// The same, no longer borrowed.
    pub fn into_owned(self) -> RawText<'static> {
        RawText { text: self.text.into_owned().into(), dialect: self.dialect }
    }
}

struct RawVisitor {
    format: &'static str,
}

impl<'de> Visitor<'de> for RawVisitor {
    type Value = RawText<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} text for a `RawValue`", self.format)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, raw: A) -> Result<Self::Value, A::Error> {
        let (dialect, text) = raw.variant()?;
        Ok(RawText { text: Cow::Borrowed(text.newtype_variant()?), dialect })
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, _: D) -> Result<Self::Value, D::Error> {
        Err(de::Error::custom(format_args!(
            "this `RawValue` needs the {} text itself, which cannot be had from another format, a `Value`, a map's \
             key, or serde's buffer (`flatten`, internally tagged and untagged enums)",
            self.format,
        )))
    }
}
