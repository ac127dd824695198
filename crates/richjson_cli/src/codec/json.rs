//! Plain JSON, as rules over the core: DAG-JSON with no links, no bytes and no reserved key.
//!
//! `serde_json` would turn large integers into floats and let the last of two equal keys win.

use memchr::{memchr_iter, memchr2_iter};
use richjson_core::__private::kernel::quoted_len;
use richjson_core::__private::read::{DeserializeHooks, Kind, Lexer, Rules, Settings};
use richjson_core::__private::text::{Number, WholeFloat, write_finite_float};
use richjson_core::__private::write::{Format, ValueSerializer, compact};
use richjson_core::__private::{Bytewise, Limits};
use richjson_core::cid::Version;
use richjson_core::{ByteBuf, Link, Result};
use serde::Serialize;

pub fn settings(limits: Limits) -> Settings<impl DeserializeHooks> {
    Settings { rules: PlainJson, limits, is_canonical: false }
}

/// The compact text of a value that fits plain JSON.
pub fn write(value: &impl Serialize, limits: Limits) -> Result<Vec<u8>> {
    compact(PlainJson, limits, value)
}

/// Valid text of any JSON format, without the whitespace between its tokens.
pub fn strip_whitespace(text: &[u8]) -> Vec<u8> {
    let mut compact = Vec::with_capacity(text.len());
    let mut rest = text.trim_ascii_start();
    while !rest.is_empty() {
        let len = match rest {
            [b'"', inside @ ..] => quoted_len(inside) + 2,
            _ => rest.iter().take_while(|&&byte| byte != b'"' && !byte.is_ascii_whitespace()).count(),
        };
        compact.extend_from_slice(&rest[..len]);
        rest = rest[len..].trim_ascii_start();
    }
    compact
}

/// Whether valid `json` has a map that DAG-JSON would read as a link or as bytes.
pub fn has_link_or_bytes(json: &[u8]) -> bool {
    // None of these can follow a brace within a string.
    const SLASHES: [&[u8]; 4] = [br#""/""#, br#""\/""#, br#""\u002f""#, br#""\u002F""#];
    const SHORTEST: usize = r#"{"/":"bafkqaaa"}"#.len();
    let starts_with_slash = |map: &&[u8]| SLASHES.iter().any(|key| map[1..].trim_ascii_start().starts_with(key));
    memchr_iter(b'{', json).map(|start| &json[start..]).filter(starts_with_slash).any(|map| {
        let up_to_brace = |nth| {
            let end = memchr2_iter(b'{', b'}', map).nth(nth)?;
            Some(&map[..=end]).filter(|text| text.len() >= SHORTEST && text.ends_with(b"}"))
        };
        up_to_brace(1).is_some_and(|text| serde_dagjson::from_slice::<Link>(text).is_ok())
            || up_to_brace(3).is_some_and(|text| serde_dagjson::from_slice::<ByteBuf>(text).is_ok())
    })
}

#[derive(Clone, Copy)]
struct PlainJson;

impl Rules for PlainJson {
    type Order = Bytewise;
    type State = ();

    fn kind(self, lexer: &Lexer<'_>) -> Option<Kind> {
        Kind::of_json(lexer.first())
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        let start = lexer.position();
        match lexer.number()? {
            Number::Float(float) => lexer.check_float(float, WholeFloat::WithPoint, start),
            Number::Signed(0) => lexer.negative_zero(start),
            integer => Ok(integer),
        }
    }

    fn bytes(self, _reader: &mut Lexer<'_>, _out: &mut Vec<u8>) -> Result<()> {
        unreachable!("`kind` never finds bytes")
    }

    fn link(self, _reader: &mut Lexer<'_>, _out: &mut Vec<u8>) -> Result<()> {
        unreachable!("`kind` never finds a link")
    }
}

impl DeserializeHooks for PlainJson {}

impl Format for PlainJson {
    type Order = Bytewise;
    type Place = ();
    type Shape = ();
    type List = ();

    fn float(value: ValueSerializer<'_, Self>, float: f64) -> Result<()> {
        write_finite_float(float, WholeFloat::WithPoint, "plain JSON", value.out())
    }

    fn bytes(_value: ValueSerializer<'_, Self>, _bytes: &[u8]) -> Result<()> {
        unreachable!("`fit` leaves no bytes")
    }

    fn link(_value: ValueSerializer<'_, Self>, _cid: &[u8], _version: Version) -> Result<()> {
        unreachable!("`fit` leaves no link")
    }
}
