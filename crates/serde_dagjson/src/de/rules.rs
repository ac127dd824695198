//! How DAG-JSON tells links and bytes from maps, and integers from floats.

use alloc::vec::Vec;
use core::any::type_name;

use richjson_core::__private::read::{
    DeserializeHooks, Kind, Lexer, Lookahead, Rules, ValueDeserializer, visit_number,
};
use richjson_core::__private::text::{Number, NumberError, SmallNumber, cid, scan_number};
use richjson_core::__private::{Bytewise, Cause, ErrorExt};
use serde::de::Visitor;

use super::bytes;
use crate::json_form::{announce_multibase, watched};
use crate::{Error, Result, Revision};

/// The newtype by which `RawValue` asks for text.
pub(crate) const RAW_VALUE: &str = "$serde_dagjson::RawValue";
const LINK_OPEN: &[u8; 6] = br#"{"/":""#;
const BYTES_OPEN: &[u8; 15] = br#"{"/":{"bytes":""#;

/// DAG-JSON's rules for reading. Its options share a byte, so that a deserializer is passed in two registers.
#[derive(Clone, Copy)]
pub struct DagJsonRules(u8);

impl DagJsonRules {
    const MULTIBASE: u8 = 1;
    const WIDE_INTEGERS_AS_FLOATS: u8 = 2;

    #[inline]
    pub(crate) fn new(revision: Revision, has_wide_integers_as_floats: bool) -> Self {
        let revision = match revision {
            Revision::Current => 0,
            Revision::Multibase => Self::MULTIBASE,
        };
        Self(revision | if has_wide_integers_as_floats { Self::WIDE_INTEGERS_AS_FLOATS } else { 0 })
    }

    #[inline]
    pub(crate) fn revision(self) -> Revision {
        if self.0 & Self::MULTIBASE == 0 { Revision::Current } else { Revision::Multibase }
    }

    #[inline]
    fn has_wide_integers_as_floats(self) -> bool {
        self.0 & Self::WIDE_INTEGERS_AS_FLOATS != 0
    }

    /// The rules that a `RawValue` was read by.
    pub(crate) fn of_dialect(dialect: u8) -> Self {
        Self(dialect)
    }
}

impl Rules for DagJsonRules {
    type Order = Bytewise;
    type State = ();

    #[inline]
    fn kind(self, lexer: &Lexer<'_>) -> Option<Kind> {
        if lexer.first() != b'{' {
            return Kind::of_json(lexer.first());
        }
        Some(match lexer.rest() {
            [_, b'"', key, ..] if !matches!(key, b'/' | b'\\') => Kind::Map,
            text if text.starts_with(LINK_OPEN) => Kind::Link,
            text if text.starts_with(BYTES_OPEN) => Kind::Bytes,
            _ => kind_of_object(lexer.lookahead()),
        })
    }

    #[inline]
    fn short_number(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        lexer.short_number(self.revision().whole_float())
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        let start = lexer.position();
        let is_float =
            self.has_wide_integers_as_floats() && matches!(scan_number(lexer.rest()), Err(NumberError::TooWide));
        match if is_float { Number::Float(lexer.float()?) } else { lexer.number()? } {
            Number::Float(float) => lexer.check_float(float, self.revision().whole_float(), start),
            Number::Signed(0) if self.revision() == Revision::Multibase => Ok(Number::Float(-0.0)),
            Number::Signed(0) => lexer.negative_zero(start),
            integer => Ok(integer),
        }
    }

    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        const RULE: &str =
            "a map that starts with `{\"/\":{\"bytes\":\"…\"` is reserved for bytes, and must have no other key";
        lexer.open_wrapper(br#"{"/":"#)?;
        lexer.open_wrapper(br#"{"bytes":"#)?;
        let is_canonical = lexer.is_canonical();
        lexer.wrapped_string(out, RULE, |text, out| bytes::decode(text, self.revision(), is_canonical, out))?;
        lexer.close_wrapper(RULE)
    }

    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        const RULE: &str = "a map that starts with `{\"/\":\"…\"` is reserved for links, and must have no other key";
        lexer.open_wrapper(br#"{"/":"#)?;
        lexer.wrapped_string(out, RULE, cid::read)
    }

    fn advise(self, error: &mut Error, _value: Lookahead<'_>) {
        if error.cause() == Cause::WideInteger {
            error.advise_option("set ", "wide_integers_as_floats", " to read it as a float");
        }
    }
}

impl DeserializeHooks for DagJsonRules {
    #[inline]
    fn whole<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
        watched(read)
    }

    #[inline]
    fn any<'de, V: Visitor<'de>>(value: ValueDeserializer<'_, 'de, Self>, kind: Kind, visitor: V) -> Result<V::Value> {
        if kind == Kind::Number && value.rules.has_wide_integers_as_floats() {
            return visit_number(value.number()?.within_64_bits(), visitor);
        }
        if kind == Kind::Bytes && value.rules.revision() == Revision::Multibase {
            announce_multibase(&visitor, type_name::<V>());
        }
        value.visit_scalar(kind, visitor)
    }

    #[inline]
    fn newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        let Self(dialect) = value.rules;
        if name == RAW_VALUE { value.visit_raw(dialect, visitor) } else { value.visit_newtype(name, visitor) }
    }
}

/// Applies the rules of the reserved namespace, which go by the first key in the text.
fn kind_of_object(object: Lookahead<'_>) -> Kind {
    let is_string = |value: Lookahead<'_>| value.token(b'"').is_some();
    match object.first_key("/") {
        Some(value) if is_string(value) => Kind::Link,
        Some(value) if value.first_key("bytes").is_some_and(is_string) => Kind::Bytes,
        _ => Kind::Map,
    }
}
