//! How DAG-JSON tells links and bytes from maps, and integers from floats.

use alloc::vec::Vec;
use core::any::type_name;

use richjson_core::__private::read::{Kind, Lookahead, Reader, Rules};
use richjson_core::__private::text::{Narrow, Number, cid};
use richjson_core::__private::{Bytewise, Cause, ErrorExt};
use serde::de::Expected;

use super::bytes;
use crate::json_form::announce_multibase;
use crate::{Error, ErrorKind, Result, Revision};

const LINK_OPEN: &[u8; 6] = br#"{"/":""#;
const BYTES_OPEN: &[u8; 15] = br#"{"/":{"bytes":""#;

/// DAG-JSON's rules for reading. Its options share a byte, so that a deserializer is passed in two registers.
#[derive(Clone, Copy)]
pub struct Reading(u8);

impl Reading {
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

    /// The rules that gave this [`Rules::raw_dialect`].
    pub(crate) fn of_dialect(dialect: u8) -> Self {
        Self(dialect)
    }
}

impl Rules for Reading {
    type Order = Bytewise;
    type State = ();
    const RAW_VALUE: Option<&str> = Some("$serde_dagjson::RawValue");

    #[inline]
    fn kind(self, first: u8, reader: &Reader<'_>) -> Option<Kind> {
        if first != b'{' {
            return Kind::of_json(first);
        }
        Some(match reader.rest() {
            [_, b'"', key, ..] if !matches!(key, b'/' | b'\\') => Kind::Map,
            text if text.starts_with(LINK_OPEN) => Kind::Link,
            text if text.starts_with(BYTES_OPEN) => Kind::Bytes,
            _ => kind_of_object(reader.lookahead()),
        })
    }

    fn has_wide_integers_as_floats(self) -> bool {
        self.0 & Self::WIDE_INTEGERS_AS_FLOATS != 0
    }

    #[inline]
    fn short_number(self, reader: &mut Reader<'_>) -> Option<Narrow> {
        reader.short_number(self.revision().whole_float())
    }

    fn number(self, reader: &mut Reader<'_>) -> Result<Number> {
        let start = reader.position();
        let number = if self.has_wide_integers_as_floats() { reader.number_of_any_width() } else { reader.number() };
        match number? {
            Number::Float(float) => {
                reader.require_finite(float, start)?;
                if reader.is_canonical() {
                    reader.require_float_spelling(float, self.revision().whole_float(), start)?;
                }
                Ok(Number::Float(float))
            }
            Number::Signed(0) if self.revision() == Revision::Multibase => Ok(Number::Float(-0.0)),
            Number::Signed(0) => reader.negative_zero(start),
            integer => Ok(integer),
        }
    }

    fn bytes(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()> {
        const RULE: &str =
            "a map that starts with `{\"/\":{\"bytes\":\"…\"` is reserved for bytes, and must have no other key";
        reader.open_wrapper(br#"{"/":"#)?;
        reader.open_wrapper(br#"{"bytes":"#)?;
        let is_canonical = reader.is_canonical();
        reader.wrapped_string(out, RULE, |text, out| bytes::decode(text, self.revision(), is_canonical, out))?;
        reader.close_wrapper(RULE)
    }

    #[inline]
    fn announce_bytes<V: Expected>(self, visitor: &V) {
        if self.revision() == Revision::Multibase {
            announce_multibase(visitor, type_name::<V>());
        }
    }

    fn raw_dialect(self) -> Result<u8, &'static str> {
        Ok(self.0)
    }

    fn link(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()> {
        const RULE: &str = "a map that starts with `{\"/\":\"…\"` is reserved for links, and must have no other key";
        reader.open_wrapper(br#"{"/":"#)?;
        reader.wrapped_string(out, RULE, cid::read)
    }

    fn advise(self, error: &mut Error, value: Lookahead<'_>) {
        if error.cause() == Cause::WideInteger {
            error.advise_option("set ", "wide_integers_as_floats", " to read it as a float");
        } else if error.kind() == ErrorKind::Mismatch
            && error.message().contains("any valid JSON value")
            && kind_of_object(value) != Kind::Map
        {
            error.advise_option("inside ", "JsonForm", ", links and bytes are read as maps");
        }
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
