//! Captures the original text of a value, for each format's `RawValue`.
//!
//! A `RawValue` calls `deserialize_newtype_struct` with a reserved name. The deserializer of its own format recognizes
//! the name, validates the value, and passes the text to `visit_enum`. Any other deserializer calls
//! `visit_newtype_struct`, which `RawValue` rejects. So a `RawValue` only ever holds text that its own format has
//! validated.
//!
//! The text is stored together with one byte, called `dialect`, that records the options it was read with, such as
//! which revision of DAG-JSON applies.

use alloc::borrow::Cow;
use core::fmt;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::document::{Document, Settings};
use super::visit::extended::ExtendedValue;
use super::walk::{Rules, ValueDeserializer};
use crate::error::{Error, Result};
use crate::limits::Limits;

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Validates the value, and passes its original text to the visitor of a `RawValue`. `dialect` is the format's
    /// reading options, packed into a byte. The `RawValue` stores it, so that it can later parse the text with the same
    /// options.
    pub fn visit_raw<V: Visitor<'de>>(self, dialect: u8, visitor: V) -> Result<V::Value> {
        let start = self.context.lexer.position();
        self.context.value(self.rules).skip()?;
        let text = BorrowedStrDeserializer::<Error>::new(self.context.lexer.text_since(start));
        visitor.visit_enum(ExtendedValue::new(dialect, text))
    }
}

/// The content of each format's `RawValue`: the validated text of one value, and the options that it was read with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawText<'a> {
    text: Cow<'a, str>,
    /// The options that the text was read with, packed into a byte. Each format defines its own meaning for the byte.
    dialect: u8,
}

impl<'a> RawText<'a> {
    /// Captures the text of the next value by asking `deserializer` for the newtype `newtype_name`.
    ///
    /// # Errors
    ///
    /// Fails if the value is invalid, or if `deserializer` does not read text of the format called `format_name`.
    pub fn read<'de: 'a, D: Deserializer<'de>>(
        newtype_name: &'static str,
        format_name: &'static str,
        deserializer: D,
    ) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(newtype_name, RawTextVisitor { format_name })
    }

    /// Returns the text exactly as it was in the input.
    pub fn get(&self) -> &str {
        &self.text
    }

    /// Opens the text as a document, in order to parse it. `self.dialect` records the options that the text was first
    /// read with, and `rules_for` must return the format's rules for those options.
    pub fn open<R: Rules>(&self, rules_for: fn(u8) -> R) -> Document<'_, R> {
        // Apply no limits on depth or length. The text has already passed the limits of the document that it came from,
        // and those may have been higher than the defaults.
        Settings { rules: rules_for(self.dialect), limits: Limits::NONE, is_canonical: false }.open_str(&self.text)
    }

    /// Copies the text if it is borrowed, so that the result no longer borrows from the input.
    pub fn into_owned(self) -> RawText<'static> {
        RawText { text: self.text.into_owned().into(), dialect: self.dialect }
    }
}

struct RawTextVisitor {
    format_name: &'static str,
}

impl<'de> Visitor<'de> for RawTextVisitor {
    type Value = RawText<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} text for a `RawValue`", self.format_name)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
        let (dialect, text) = access.variant()?;
        Ok(RawText { text: Cow::Borrowed(text.newtype_variant()?), dialect })
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, _: D) -> Result<Self::Value, D::Error> {
        Err(de::Error::custom(format_args!(
            "this `RawValue` needs the {} text itself, which is not available from another format, a `Value`, a map's \
             key, or serde's buffer (`flatten`, internally tagged and untagged enums)",
            self.format_name,
        )))
    }
}
