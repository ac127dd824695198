//! How a value's own text reaches a format's `RawValue`.
//!
//! It asks for a newtype with the name [`Rules::RAW_VALUE`], and is answered with an enum, which no other deserializer
//! does. So text from anywhere else is never mistaken for checked text of that format.

use core::fmt;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::{Rules, ValueReader};
use crate::error::{Error, Result};
use crate::value::rich::Rich;

impl<'de, R: Rules> ValueReader<'_, 'de, R> {
    /// Checks the value, and returns its dialect and its text as the variant of an enum.
    pub(super) fn raw(self) -> Result<Rich<BorrowedStrDeserializer<'de, Error>>> {
        let dialect = match self.rules.raw_dialect() {
            Ok(dialect) => dialect,
            Err(expected) => return Err(self.mismatch(&expected)),
        };
        let start = self.context.reader.position;
        self.context.value(self.rules).skip()?;
        Ok(Rich::new(dialect, BorrowedStrDeserializer::new(self.context.reader.text_since(start))))
    }
}

/// Asks for the text of the next value, in the format that has the rules `R` and is called `format`. Returns it with
/// its [`Rules::raw_dialect`].
pub fn read_raw<'de, R: Rules, D: Deserializer<'de>>(
    format: &'static str,
    deserializer: D,
) -> Result<(&'de str, u8), D::Error> {
    deserializer.deserialize_newtype_struct(R::RAW_VALUE.unwrap_or_default(), RawVisitor { format })
}

struct RawVisitor {
    format: &'static str,
}

impl<'de> Visitor<'de> for RawVisitor {
    type Value = (&'de str, u8);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} text for a `RawValue`", self.format)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, raw: A) -> Result<Self::Value, A::Error> {
        let (dialect, text) = raw.variant()?;
        Ok((text.newtype_variant()?, dialect))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, _: D) -> Result<Self::Value, D::Error> {
        Err(de::Error::custom(format_args!(
            "this `RawValue` needs the {} text itself, which cannot be had from another format, a `Value`, a map's \
             key, or serde's buffer (`flatten`, internally tagged and untagged enums)",
            self.format,
        )))
    }
}
