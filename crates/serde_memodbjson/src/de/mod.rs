//! How MemoDB JSON is read: every object is one of four wrappers, and a bare number is an integer.

mod float;

use alloc::{format, string::String, vec::Vec};

use richjson_core::__private::Quoted;
use richjson_core::__private::read::{Answers, Kind, Lookahead, Reader, Rules, ValueReader};
use richjson_core::__private::text::{Base, Narrow, Number, cid};
use serde::de::Visitor;

use crate::ser::{INTEGER_RANGE, ShorterFirst};
use crate::{Error, ErrorKind, Result};

/// The newtype by which `RawValue` asks for text.
pub(crate) const RAW_VALUE: &str = "$serde_memodbjson::RawValue";
const ONE_MEMBER: &str = "a wrapper must have exactly one member";
const WRAPPERS: &str = "an object must be one of the wrappers `map`, `float`, `base64` and `cid`";

/// MemoDB JSON's rules for reading.
#[derive(Clone, Copy)]
pub struct Reading;

impl Rules for Reading {
    type Order = ShorterFirst;
    type State = ();
    const HAS_BARE_FLOATS: bool = false;

    #[inline]
    fn kind(self, reader: &Reader<'_>) -> Option<Kind> {
        if reader.first() != b'{' {
            return Kind::of_json(reader.first());
        }
        match reader.rest() {
            text if text.starts_with(br#"{"map":{"#) => Some(Kind::Map),
            text if text.starts_with(br#"{"float":""#) => Some(Kind::Number),
            text if text.starts_with(br#"{"cid":""#) => Some(Kind::Link),
            _ => kind_of_wrapper(reader.lookahead()),
        }
    }

    #[cold]
    fn no_value(self, reader: &mut Reader<'_>) -> Error {
        if reader.peek() != b'{' {
            return reader.unexpected("a value");
        }
        explain_object(reader).unwrap_or_else(|not_json| not_json)
    }

    fn short_number(self, reader: &mut Reader<'_>) -> Option<Narrow> {
        match reader.first() {
            b'{' => float::read_short(reader),
            _ => reader.short_number_between((b"", b""), |number| number.is_integer().then_some(number)),
        }
    }

    fn number(self, reader: &mut Reader<'_>) -> Result<Number> {
        let start = reader.position();
        if reader.peek() == b'{' {
            return float::read(reader).map(Number::Float);
        }
        match reader.number()? {
            Number::Signed(0) => reader.negative_zero(start),
            integer @ (Number::Unsigned(_) | Number::Signed(_)) => Ok(integer),
            Number::Float(_) => Err(bare_float(reader, start)),
            Number::WideUnsigned(_) | Number::WideSigned(_) => Err(reader.number_out_of_range(start, INTEGER_RANGE)),
        }
    }

    fn narrow_float(self, reader: &mut Reader<'_>) -> Option<f32> {
        float::read_narrow(reader)
    }

    fn bytes(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()> {
        reader.open_wrapper(br#"{"base64":"#)?;
        reader.wrapped_string(out, ONE_MEMBER, |text, out| Base::Base64Padded.decode(text, out))
    }

    fn link(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()> {
        reader.open_wrapper(br#"{"cid":"#)?;
        reader.wrapped_string(out, ONE_MEMBER, |text, out| match text.strip_prefix('u') {
            Some(digits) => cid::read_v1(Base::Base64Url, digits, out),
            None => Err(cid::wrong_prefix("a CID must be base64url (prefix `u`)", text)),
        })
    }

    #[inline]
    fn open_map(self, reader: &mut Reader<'_>) -> Result<()> {
        reader.open_wrapper(br#"{"map":"#)?;
        if reader.eat(b"{") { Ok(()) } else { Err(reader.unexpected("`{`")) }
    }

    #[inline]
    fn close_map(self, reader: &mut Reader<'_>) -> Result<()> {
        reader.close_wrapper(ONE_MEMBER)
    }
}

impl Answers for Reading {
    #[inline]
    fn newtype<'de, V: Visitor<'de>>(value: ValueReader<'_, 'de, Self>, name: &str, visitor: V) -> Result<V::Value> {
        if name == RAW_VALUE { value.visit_raw(0, visitor) } else { value.visit_newtype(name, visitor) }
    }
}

/// Each wrapper's name, the first byte of what it holds, and the kind that it stands for.
const WRAPPER_KINDS: [(&str, u8, Kind); 4] =
    [("map", b'{', Kind::Map), ("base64", b'"', Kind::Bytes), ("float", b'"', Kind::Number), ("cid", b'"', Kind::Link)];

fn kind_of_wrapper(object: Lookahead<'_>) -> Option<Kind> {
    WRAPPER_KINDS.iter().find_map(|&(name, opener, kind)| object.first_key(name)?.token(opener).map(|_| kind))
}

/// Why the object that comes next is no wrapper.
fn explain_object(reader: &mut Reader<'_>) -> Result<Error> {
    let start = reader.position();
    reader.advance(1);
    match reader.peek() {
        b'}' => return Ok(reader.fail(start, ErrorKind::InvalidWrapper, format_args!("{WRAPPERS}, found `{{}}`"))),
        b'"' => {}
        _ => return Err(reader.unexpected("a key in double quotes")),
    }
    let key = String::from(&*reader.string()?);
    reader.colon()?;
    let value_start = reader.position();
    let (offset, message) = match WRAPPER_KINDS.iter().find(|(name, ..)| *name == key) {
        Some((name, opener, _)) => {
            let expected = if *opener == b'{' { "an object" } else { "a string" };
            (value_start, format!("a `{name}` wrapper must hold {expected}, found {}", reader.describe_next()?))
        }
        None => (start, format!("{WRAPPERS}, found the key {}; a map is written `{{\"map\":{{…}}}}`", Quoted(&key))),
    };
    Ok(reader.fail(offset, ErrorKind::InvalidWrapper, message))
}

#[cold]
fn bare_float(reader: &mut Reader<'_>, start: usize) -> Error {
    let number = Quoted(reader.text_since(start));
    let message =
        format_args!("a bare number must be an integer, found {number}; a float is written `{{\"float\":\"…\"}}`");
    reader.fail(start, ErrorKind::InvalidNumber, message)
}
