//! How MemoDB JSON is read: every object is one of four wrappers, and a bare number is an integer.

mod float;

use alloc::{format, string::String, vec::Vec};

use richjson_core::__private::Quoted;
use richjson_core::__private::read::{DeserializeHooks, Kind, Lexer, Lookahead, Rules, ValueDeserializer};
use richjson_core::__private::text::{Base, Number, SmallNumber, cid};
use serde::de::Visitor;

use crate::ser::{INTEGER_RANGE, ShorterFirst};
use crate::{Error, ErrorKind, Result};

/// The newtype by which `RawValue` asks for text.
pub(crate) const RAW_VALUE: &str = "$serde_memodbjson::RawValue";
const ONE_MEMBER: &str = "a wrapper must have exactly one member";
const WRAPPERS: &str = "an object must be one of the wrappers `map`, `float`, `base64` and `cid`";

/// MemoDB JSON's rules for reading.
#[derive(Clone, Copy)]
pub struct MemoDbRules;

impl Rules for MemoDbRules {
    type Order = ShorterFirst;
    type State = ();
    const HAS_BARE_FLOATS: bool = false;

    #[inline]
    fn kind(self, lexer: &Lexer<'_>) -> Option<Kind> {
        if lexer.first() != b'{' {
            return Kind::of_json(lexer.first());
        }
        match lexer.rest() {
            text if text.starts_with(br#"{"map":{"#) => Some(Kind::Map),
            text if text.starts_with(br#"{"float":""#) => Some(Kind::Number),
            text if text.starts_with(br#"{"cid":""#) => Some(Kind::Link),
            _ => kind_of_wrapper(lexer.lookahead()),
        }
    }

    #[cold]
    fn invalid_value_error(self, lexer: &mut Lexer<'_>) -> Error {
        if lexer.peek() != b'{' {
            return lexer.unexpected("a value");
        }
        explain_object(lexer).unwrap_or_else(|not_json| not_json)
    }

    fn short_number(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        match lexer.first() {
            b'{' => float::read_short(lexer),
            _ => lexer.short_number_between((b"", b""), |number| number.is_integer().then_some(number)),
        }
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        let start = lexer.position();
        if lexer.peek() == b'{' {
            return float::read(lexer).map(Number::Float);
        }
        match lexer.number()? {
            Number::Signed(0) => lexer.negative_zero(start),
            integer @ (Number::Unsigned(_) | Number::Signed(_)) => Ok(integer),
            Number::Float(_) => Err(bare_float(lexer, start)),
            Number::WideUnsigned(_) | Number::WideSigned(_) => Err(lexer.number_out_of_range(start, INTEGER_RANGE)),
        }
    }

    fn narrow_float(self, lexer: &mut Lexer<'_>) -> Option<f32> {
        float::read_narrow(lexer)
    }

    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        lexer.open_wrapper(br#"{"base64":"#)?;
        lexer.wrapped_string(out, ONE_MEMBER, |text, out| Base::Base64Padded.decode(text, out))
    }

    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        lexer.open_wrapper(br#"{"cid":"#)?;
        lexer.wrapped_string(out, ONE_MEMBER, |text, out| match text.strip_prefix('u') {
            Some(digits) => cid::read_v1(Base::Base64Url, digits, out),
            None => Err(cid::wrong_prefix("a CID must be base64url (prefix `u`)", text)),
        })
    }

    #[inline]
    fn open_map(self, lexer: &mut Lexer<'_>) -> Result<()> {
        lexer.open_wrapper(br#"{"map":"#)?;
        if lexer.eat(b"{") { Ok(()) } else { Err(lexer.unexpected("`{`")) }
    }

    #[inline]
    fn close_map(self, lexer: &mut Lexer<'_>) -> Result<()> {
        lexer.close_wrapper(ONE_MEMBER)
    }
}

impl DeserializeHooks for MemoDbRules {
    #[inline]
    fn newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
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
fn explain_object(lexer: &mut Lexer<'_>) -> Result<Error> {
    let start = lexer.position();
    lexer.advance(1);
    match lexer.peek() {
        b'}' => return Ok(lexer.fail(start, ErrorKind::InvalidWrapper, format_args!("{WRAPPERS}, found `{{}}`"))),
        b'"' => {}
        _ => return Err(lexer.unexpected("a key in double quotes")),
    }
    let key = String::from(&*lexer.string()?);
    lexer.colon()?;
    let value_start = lexer.position();
    let (offset, message) = match WRAPPER_KINDS.iter().find(|(name, ..)| *name == key) {
        Some((name, opener, _)) => {
            let expected = if *opener == b'{' { "an object" } else { "a string" };
            (value_start, format!("a `{name}` wrapper must hold {expected}, found {}", lexer.describe_next()?))
        }
        None => (start, format!("{WRAPPERS}, found the key {}; a map is written `{{\"map\":{{…}}}}`", Quoted(&key))),
    };
    Ok(lexer.fail(offset, ErrorKind::InvalidWrapper, message))
}

#[cold]
fn bare_float(lexer: &mut Lexer<'_>, start: usize) -> Error {
    let number = Quoted(lexer.text_since(start));
    lexer.fail(
        start,
        ErrorKind::InvalidNumber,
        format_args!("a bare number must be an integer, found {number}; a float is written `{{\"float\":\"…\"}}`"),
    )
}
