//! Plain JSON, implemented with the same parser and writer as the other text formats, and two helpers for JSON text.
//!
//! The rules are those of DAG-JSON without links and bytes, so `"/"` is an ordinary key. `serde_json` is not used,
//! because it would change data silently: it rounds large integers to floats, and keeps the last of two equal keys.

use memchr::{memchr_iter, memchr2_iter};
use richjson_core::__private::kernel::string_content_len;
use richjson_core::__private::read::{DeserializeHooks, Lexer, Rules, Settings, ValueKind};
use richjson_core::__private::text::{Number, WholeFloat, write_finite_float};
use richjson_core::__private::write::{Format, ValueSerializer, to_compact_vec};
use richjson_core::__private::{Bytewise, Limits};
use richjson_core::cid::Version;
use richjson_core::{ByteBuf, Link, Result};
use serde::Serialize;

pub fn parser_settings(limits: Limits) -> Settings<impl DeserializeHooks> {
    Settings { rules: PlainJson, limits, is_canonical: false }
}

/// Writes `value` as compact JSON. The value must not contain bytes or links.
pub fn write(value: &impl Serialize, limits: Limits) -> Result<Vec<u8>> {
    to_compact_vec(PlainJson, limits, value)
}

/// Removes the whitespace between the tokens of `text`, which must be valid JSON.
pub fn strip_whitespace(text: &[u8]) -> Vec<u8> {
    let mut compact = Vec::with_capacity(text.len());
    let mut rest = text.trim_ascii_start();
    while !rest.is_empty() {
        // Copy a whole string with its two quotes, or else everything up to the next string or whitespace.
        let len = match rest {
            [b'"', contents @ ..] => string_content_len(contents) + 2,
            _ => rest.iter().take_while(|&&byte| byte != b'"' && !byte.is_ascii_whitespace()).count(),
        };
        compact.extend_from_slice(&rest[..len]);
        rest = rest[len..].trim_ascii_start();
    }
    compact
}

/// Whether the valid JSON text `json` contains a map that DAG-JSON would read as a link or as bytes.
pub fn has_link_or_bytes(json: &[u8]) -> bool {
    // The search may also find braces inside strings. Those never match, because a key starts with an unescaped quote.
    memchr_iter(b'{', json).any(|start| starts_with_link_or_bytes(&json[start..]))
}

/// Whether `text`, which starts with `{`, starts with DAG-JSON's `{"/":"CID"}` or `{"/":{"bytes":"BASE64"}}`.
fn starts_with_link_or_bytes(text: &[u8]) -> bool {
    /// Every way to encode the key `"/"` in JSON.
    const SLASH_KEYS: [&[u8]; 4] = [br#""/""#, br#""\/""#, br#""\u002f""#, br#""\u002F""#];
    /// The length of the shortest link. Shorter maps are skipped without the cost of parsing them.
    const MIN_LEN: usize = r#"{"/":"bafkqaaa"}"#.len();

    let first_key = text[1..].trim_ascii_start();
    if !SLASH_KEYS.iter().any(|key| first_key.starts_with(key)) {
        return false;
    }

    // A link contains exactly two braces and bytes contain exactly four, so counting braces finds the map's end.
    let with_braces = |count: usize| {
        let end = memchr2_iter(b'{', b'}', text).nth(count - 1)?;
        Some(&text[..=end]).filter(|map| map.len() >= MIN_LEN && map.ends_with(b"}"))
    };
    with_braces(2).is_some_and(|map| serde_dagjson::from_slice::<Link>(map).is_ok())
        || with_braces(4).is_some_and(|map| serde_dagjson::from_slice::<ByteBuf>(map).is_ok())
}

/// The rules for reading and writing plain JSON.
#[derive(Clone, Copy)]
struct PlainJson;

impl Rules for PlainJson {
    type Order = Bytewise;
    type State = ();

    fn kind(self, lexer: &Lexer<'_>) -> Option<ValueKind> {
        ValueKind::of_json(lexer.next_byte())
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        let start = lexer.position();
        match lexer.number()? {
            Number::Float(float) => lexer.check_float(float, WholeFloat::WithPoint, start),
            // The lexer returns a signed zero only for the text `-0`.
            Number::Signed(0) => lexer.negative_zero(start),
            integer => Ok(integer),
        }
    }

    fn bytes(self, _lexer: &mut Lexer<'_>, _out: &mut Vec<u8>) -> Result<()> {
        unreachable!("`kind` never returns `ValueKind::Bytes`")
    }

    fn link(self, _lexer: &mut Lexer<'_>, _out: &mut Vec<u8>) -> Result<()> {
        unreachable!("`kind` never returns `ValueKind::Link`")
    }
}

impl DeserializeHooks for PlainJson {}

impl Format for PlainJson {
    type Order = Bytewise;
    type Shape = ();
    type List = ();

    fn float(value: ValueSerializer<'_, Self>, float: f64) -> Result<()> {
        write_finite_float(float, WholeFloat::WithPoint, "plain JSON", value.out())
    }

    fn bytes(_value: ValueSerializer<'_, Self>, _bytes: &[u8]) -> Result<()> {
        unreachable!("`coerce` has replaced all bytes")
    }

    fn link(_value: ValueSerializer<'_, Self>, _cid: &[u8], _version: Version) -> Result<()> {
        unreachable!("`coerce` has replaced all links")
    }
}
