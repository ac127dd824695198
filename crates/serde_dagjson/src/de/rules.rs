//! The DAG-JSON-specific part of deserialization, which `richjson_core`'s generic deserializer calls through the
//! [`Rules`] and [`DeserializeHooks`] traits.
//!
//! DAG-JSON is plain JSON in which two forms of object are reserved: `{"/":"…"}` is a link, and `{"/":{"bytes":"…"}}`
//! is bytes. A number is a float if it has a fraction or an exponent, and otherwise an integer.

use alloc::vec::Vec;
use core::any::type_name;

use richjson_core::__private::read::{
    DeserializeHooks, Lexer, Lookahead, Rules, ValueDeserializer, ValueKind, visit_number,
};
use richjson_core::__private::text::{Number, NumberError, SmallNumber, cid, scan_number};
use richjson_core::__private::{Bytewise, Cause, ErrorExt};
use serde::de::Visitor;

use super::bytes;
use crate::json_form::{announce_multibase, with_revision_flags};
use crate::reserved::{Reserved, ValueStart};
use crate::{Error, Result, Revision};

/// The name that `RawValue` passes to `deserialize_newtype_struct`. This crate's deserializer recognizes the name, and
/// returns the value's original text instead of its data.
pub(crate) const RAW_VALUE: &str = "$serde_dagjson::RawValue";

/// The DAG-JSON-specific part of the deserializer, with its options as bit flags. The options are packed into one byte
/// so that a `ValueDeserializer`, which is this struct and one pointer, can be passed in two registers.
#[derive(Clone, Copy)]
pub struct DagJsonRules {
    flags: u8,
}

impl DagJsonRules {
    const MULTIBASE: u8 = 0b01;
    const WIDE_INTEGERS_AS_FLOATS: u8 = 0b10;

    #[inline]
    pub(crate) fn new(revision: Revision, has_wide_integers_as_floats: bool) -> Self {
        let revision_flag = match revision {
            Revision::Current => 0,
            Revision::Multibase => Self::MULTIBASE,
        };
        let integer_flag = if has_wide_integers_as_floats { Self::WIDE_INTEGERS_AS_FLOATS } else { 0 };
        Self { flags: revision_flag | integer_flag }
    }

    #[inline]
    pub(crate) fn revision(self) -> Revision {
        if self.flags & Self::MULTIBASE == 0 { Revision::Current } else { Revision::Multibase }
    }

    #[inline]
    fn has_wide_integers_as_floats(self) -> bool {
        self.flags & Self::WIDE_INTEGERS_AS_FLOATS != 0
    }

    /// Creates the rules from their option bits. A `RawValue` stores these bits, so that it can parse its text later
    /// with the same options as the original document.
    pub(crate) fn from_flags(flags: u8) -> Self {
        Self { flags }
    }
}

impl Rules for DagJsonRules {
    type Order = Bytewise;
    type State = ();

    #[inline]
    fn kind(self, lexer: &Lexer<'_>) -> Option<ValueKind> {
        if lexer.next_byte() != b'{' {
            return ValueKind::of_json(lexer.next_byte());
        }
        // Decide whether this object is a link, bytes or a plain map. The first three arms are fast paths for text
        // without whitespace. The last arm also handles whitespace, and escaped keys such as `"\/"`.
        Some(match lexer.rest() {
            [b'{', b'"', key_start, ..] if !matches!(key_start, b'/' | b'\\') => ValueKind::Map,
            text if text.starts_with(br#"{"/":""#) => ValueKind::Link,
            text if text.starts_with(br#"{"/":{"bytes":""#) => ValueKind::Bytes,
            _ => kind_of_object(lexer.lookahead()),
        })
    }

    #[inline]
    fn number_fast_path(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        lexer.number_fast_path(self.revision().whole_float())
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        let start = lexer.position();
        let is_wide_integer_as_float =
            self.has_wide_integers_as_floats() && matches!(scan_number(lexer.rest()), Err(NumberError::TooWide));
        let number = if is_wide_integer_as_float { Number::Float(lexer.float()?) } else { lexer.number()? };

        match number {
            Number::Float(float) => lexer.check_float(float, self.revision().whole_float(), start),
            // `Signed(0)` comes only from the text `-0`. Read it as the float -0.0 in `Revision::Multibase`, because
            // that revision of DAG-JSON writes whole floats without a fraction.
            Number::Signed(0) if self.revision() == Revision::Multibase => Ok(Number::Float(-0.0)),
            Number::Signed(0) => lexer.negative_zero(start),
            integer => Ok(integer),
        }
    }

    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        const NO_OTHER_KEY: &str =
            r#"a map that starts with `{"/":{"bytes":"…"` is reserved for bytes, and must have no other key"#;

        let is_canonical = lexer.is_canonical();
        lexer.open_wrapper(br#"{"/":"#)?;
        lexer.open_wrapper(br#"{"bytes":"#)?;
        lexer.decode_wrapped_string(out, NO_OTHER_KEY, |text, out| {
            bytes::decode(text, self.revision(), is_canonical, out)
        })?;
        lexer.close_wrapper(NO_OTHER_KEY)
    }

    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        const NO_OTHER_KEY: &str =
            r#"a map that starts with `{"/":"…"` is reserved for links, and must have no other key"#;

        lexer.open_wrapper(br#"{"/":"#)?;
        lexer.decode_wrapped_string(out, NO_OTHER_KEY, cid::read)
    }

    fn add_hint(self, error: &mut Error, _value: Lookahead<'_>) {
        if error.cause() == Cause::WideInteger {
            error.add_option_hint("set ", "wide_integers_as_floats", " to read it as a float");
        }
    }
}

impl DeserializeHooks for DagJsonRules {
    #[inline]
    fn around_top_level<T>(deserialize: impl FnOnce() -> Result<T>) -> Result<T> {
        with_revision_flags(deserialize)
    }

    #[inline]
    fn deserialize_any<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        kind: ValueKind,
        visitor: V,
    ) -> Result<V::Value> {
        if kind == ValueKind::Number && value.rules.has_wide_integers_as_floats() {
            return visit_number(value.number()?.wide_integer_to_float(), visitor);
        }
        // Tell the visitor that this document's base64 has the prefix `m`, as in `mSGk`. The visitor may belong to a
        // `JsonForm`, which turns bytes back into `{"/":{"bytes":"…"}}` and has to restore that prefix.
        if kind == ValueKind::Bytes && value.rules.revision() == Revision::Multibase {
            announce_multibase(&visitor, type_name::<V>());
        }
        value.visit_scalar(kind, visitor)
    }

    #[inline]
    fn deserialize_newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        let flags = value.rules.flags;
        if name == RAW_VALUE { value.visit_raw(flags, visitor) } else { value.visit_newtype(name, visitor) }
    }
}

/// Returns whether the JSON object at the start of `object` encodes a link, bytes or a plain map.
fn kind_of_object(object: Lookahead<'_>) -> ValueKind {
    match object.reserved_for() {
        Some(Reserved::Link) => ValueKind::Link,
        Some(Reserved::Bytes) => ValueKind::Bytes,
        None => ValueKind::Map,
    }
}

impl ValueStart for Lookahead<'_> {
    fn is_string(self) -> bool {
        self.token(b'"').is_some()
    }

    fn first_member(self, key: &str) -> Option<Self> {
        self.first_key(key)
    }
}
