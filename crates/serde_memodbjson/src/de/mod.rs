//! MemoDB JSON's rules for reading, which the deserializer in `richjson_core` calls through the [`Rules`] trait.
//!
//! A bare JSON number is always an integer. Every JSON object is a *wrapper*: it has exactly one member, whose key says
//! what the value is.
//!
//! | wrapper | encodes |
//! |---|---|
//! | `{"map":{"a":1}}` | a map |
//! | `{"float":"1.5"}` | a float |
//! | `{"base64":"SGk="}` | bytes |
//! | `{"cid":"uAXEAAfY"}` | a link |

use alloc::{format, string::String, vec::Vec};

use richjson_core::__private::read::{DeserializeHooks, Lexer, Lookahead, Rules, ValueDeserializer, ValueKind};
use richjson_core::__private::text::{
    Base, Number, SmallNumber, cid, narrow_float, require_canonical_float, scan_float,
};
use richjson_core::__private::{ErrorExt, Quoted};
use serde::de::Visitor;

use crate::ser::{INTEGER_RANGE, ShorterFirst, with_float_string};
use crate::{Error, ErrorKind, Result};

/// The name that `RawValue` passes to `deserialize_newtype_struct`, to ask for a value's text instead of its data.
pub(crate) const RAW_VALUE: &str = "$serde_memodbjson::RawValue";

const ONE_MEMBER: &str = "a wrapper must have exactly one member";
const KNOWN_WRAPPERS: &str = "an object must be one of the wrappers `map`, `float`, `base64` and `cid`";

/// In MemoDB JSON, every object wraps one value, and its only key names the value's kind, as in `{"float":"1.5"}`.
/// These are the valid keys and their kinds.
const WRAPPERS: [(&str, ValueKind); 4] =
    [("map", ValueKind::Map), ("base64", ValueKind::Bytes), ("float", ValueKind::Number), ("cid", ValueKind::Link)];

/// MemoDB JSON's rules for reading.
#[derive(Clone, Copy)]
pub struct MemoDbRules;

impl Rules for MemoDbRules {
    type Order = ShorterFirst;
    type State = ();

    #[inline]
    fn kind(self, lexer: &Lexer<'_>) -> Option<ValueKind> {
        if lexer.next_byte() != b'{' {
            return ValueKind::of_json(lexer.next_byte());
        }
        // The object's only key names the kind of value. The first three arms are fast paths for the common keys. The
        // last arm handles every key, and also whitespace and escapes.
        match lexer.rest() {
            text if text.starts_with(br#"{"map":{"#) => Some(ValueKind::Map),
            text if text.starts_with(br#"{"float":""#) => Some(ValueKind::Number),
            text if text.starts_with(br#"{"cid":""#) => Some(ValueKind::Link),
            _ => kind_of_wrapper(lexer.lookahead()),
        }
    }

    #[cold]
    fn invalid_value_error(self, lexer: &mut Lexer<'_>) -> Error {
        if lexer.peek() != b'{' {
            return lexer.unexpected("a value");
        }
        let (Ok(error) | Err(error)) = invalid_wrapper_error(lexer);
        error
    }

    fn number_fast_path(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        match lexer.next_byte() {
            b'{' => float_fast_path(lexer),
            _ => lexer.short_number_between((b"", b""), |number| number.is_integer().then_some(number)),
        }
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        let start = lexer.position();
        if lexer.peek() == b'{' {
            let is_canonical = lexer.is_canonical();
            lexer.open_wrapper(br#"{"float":"#)?;
            let float = lexer.parse_string(|text| parse_float(text, is_canonical))?;
            lexer.close_wrapper(ONE_MEMBER)?;
            return Ok(Number::Float(float));
        }

        match lexer.number()? {
            Number::Signed(0) => lexer.negative_zero(start),
            integer @ (Number::Unsigned(_) | Number::Signed(_)) => Ok(integer),
            Number::Float(_) => Err(bare_float_error(lexer, start)),
            Number::WideUnsigned(_) | Number::WideSigned(_) => Err(lexer.number_out_of_range(start, INTEGER_RANGE)),
        }
    }

    fn narrow_float(self, lexer: &mut Lexer<'_>) -> Option<f32> {
        lexer.open_wrapper(br#"{"float":"#).ok()?;
        narrow_float(lexer.string().ok()?.as_bytes())
    }

    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        lexer.open_wrapper(br#"{"base64":"#)?;
        lexer.decode_wrapped_string(out, ONE_MEMBER, |text, out| Base::Base64Padded.decode(text, out))
    }

    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        lexer.open_wrapper(br#"{"cid":"#)?;
        lexer.decode_wrapped_string(out, ONE_MEMBER, |text, out| match text.strip_prefix('u') {
            Some(base64url) => cid::read_v1(Base::Base64Url, base64url, out),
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
    fn deserialize_newtype<'de, V: Visitor<'de>>(
        value: ValueDeserializer<'_, 'de, Self>,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        // The first argument of `visit_raw` stores any options that are needed to parse the `RawValue` later. MemoDB
        // JSON needs none, so it is 0.
        if name == RAW_VALUE { value.visit_raw(0, visitor) } else { value.visit_newtype(name, visitor) }
    }
}

/// Returns the kind of value that an object such as `{"float":"1.5"}` encodes, judging by its first key. Returns `None`
/// if the key is not in `WRAPPERS`, or if its value has the wrong type: `map` needs an object, and the others a string.
fn kind_of_wrapper(object: Lookahead<'_>) -> Option<ValueKind> {
    WRAPPERS.into_iter().find_map(|(key, kind)| {
        let first_byte = if kind == ValueKind::Map { b'{' } else { b'"' };
        object.first_key(key)?.token(first_byte).map(|_| kind)
    })
}

/// Builds the error for an object that is not a valid wrapper, such as `{"a":1}` in place of `{"map":{"a":1}}`. Both
/// results are errors to report: `Ok` has the invalid wrapper, and `Err` has a JSON syntax error that was found first.
fn invalid_wrapper_error(lexer: &mut Lexer<'_>) -> Result<Error> {
    let start = lexer.position();
    lexer.advance(1);
    if lexer.peek() == b'}' {
        return Ok(lexer.fail(start, ErrorKind::InvalidWrapper, format_args!("{KNOWN_WRAPPERS}, found `{{}}`")));
    }
    let key = lexer.key()?;
    let key = String::from(&*lexer.key_text(key));
    lexer.colon()?;

    if WRAPPERS.iter().any(|&(known_key, _)| known_key == key) {
        let value_start = lexer.position();
        let expected = if key == "map" { "an object" } else { "a string" };
        let message = format!("a `{key}` wrapper must hold {expected}, found {}", lexer.describe_next()?);
        return Ok(lexer.fail(value_start, ErrorKind::InvalidWrapper, message));
    }

    // Give a special hint for the key `node`. When a request has `?depth=1`, a MemoDB server replaces links with
    // `{"node":…}` objects, which are not part of the format.
    let hint = if key == "node" {
        "a MemoDB server adds this wrapper when it follows links, so ask it with `depth=0`"
    } else {
        r#"a map is written `{"map":{…}}`"#
    };
    let message = format!("{KNOWN_WRAPPERS}, found the key {}; {hint}", Quoted(&key));
    Ok(lexer.fail(start, ErrorKind::InvalidWrapper, message))
}

#[cold]
fn bare_float_error(lexer: &mut Lexer<'_>, start: usize) -> Error {
    let number = Quoted(lexer.text_since(start));
    let message = format!(r#"a bare number must be an integer, found {number}; a float is written `{{"float":"…"}}`"#);
    lexer.fail(start, ErrorKind::InvalidNumber, message)
}

/// Reads a float such as `{"float":"1.5"}` if it has no whitespace, no escapes and at most 19 digits. Otherwise returns
/// `None` without moving the lexer.
#[inline(never)]
fn float_fast_path(lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
    // If the input must be canonical, leave numbers of 1e15 or more to the slow path. The lexer reads the `5` in
    // `{"float":"5"}` as an integer, without checking that the float would be written back as the same text. Below 1e15
    // no check is needed, because an `f64` holds every such integer exactly.
    let limit = if lexer.is_canonical() { 1e15 } else { f64::INFINITY };
    lexer.short_number_between((br#"{"float":""#, br#""}"#), |number| {
        let float = number.to_float();
        (float.abs() < limit).then_some(SmallNumber::Float(float.to_bits()))
    })
}

/// Parses the string in `{"float":"…"}`, which is a JSON number, `NaN`, `Infinity` or `-Infinity`. If `is_canonical` is
/// true, the string must be exactly what the serializer writes.
fn parse_float(text: &str, is_canonical: bool) -> Result<f64> {
    let float = match (text, scan_float(text.as_bytes())) {
        // A number that is too large for an `f64` becomes an infinity, as it does in the MemoDB server.
        (_, Ok((float, len))) if len == text.len() => float,
        ("NaN", _) => f64::NAN,
        ("Infinity", _) => f64::INFINITY,
        ("-Infinity", _) => f64::NEG_INFINITY,
        _ => {
            let rule = "a float must be a JSON number, `NaN`, `Infinity` or `-Infinity`";
            return Err(Error::new(ErrorKind::InvalidNumber, format_args!("{rule}, found {}", Quoted(text))));
        }
    };
    if is_canonical {
        with_float_string(float, |canonical| require_canonical_float(text, canonical))?;
    }
    Ok(float)
}
