//! Reads and writes plain JSON, with the same parser and writer as the other text formats. This file also has two
//! functions that scan JSON text.
//!
//! Plain JSON is treated like DAG-JSON, except that `{"/":…}` is an ordinary map and never a link or bytes.
//! `serde_json` is not used, because it silently rounds large integers to floats and keeps only the last of two equal
//! keys.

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
    // Try every `{`, even one inside a string. A brace inside a string cannot cause a false match, because a match
    // starts with `{"/"`, and the quotes would be escaped there.
    memchr_iter(b'{', json).any(|start| starts_with_link_or_bytes(&json[start..]))
}

/// Whether `text` starts with a DAG-JSON link, `{"/":"CID"}`, or with DAG-JSON bytes, `{"/":{"bytes":"BASE64"}}`. The
/// first byte of `text` must be `{`.
fn starts_with_link_or_bytes(text: &[u8]) -> bool {
    /// Every way to encode the key `"/"` in JSON.
    const SLASH_KEYS: [&[u8]; 4] = [br#""/""#, br#""\/""#, br#""\u002f""#, br#""\u002F""#];
    /// The length of the shortest valid DAG-JSON link. A shorter map is ruled out without the cost of parsing it.
    const MIN_LEN: usize = r#"{"/":"bafkqaaa"}"#.len();

    let first_key = text[1..].trim_ascii_start();
    if !SLASH_KEYS.iter().any(|key| first_key.starts_with(key)) {
        return false;
    }

    // Find the end of the map by counting braces: a link, `{"/":"…"}`, ends at the second brace, and bytes,
    // `{"/":{"bytes":"…"}}`, end at the fourth. Then parse that much of `text`.
    let with_braces = |count: usize| {
        let end = memchr2_iter(b'{', b'}', text).nth(count - 1)?;
        Some(&text[..=end]).filter(|map| map.len() >= MIN_LEN && map.ends_with(b"}"))
    };
    with_braces(2).is_some_and(|map| serde_dagjson::from_slice::<Link>(map).is_ok())
        || with_braces(4).is_some_and(|map| serde_dagjson::from_slice::<ByteBuf>(map).is_ok())
}

/// Selects plain JSON in the parser and the writer, which are generic over the format.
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
            // `Signed(0)` can only come from the text `-0`, because the text `0` is read as `Unsigned(0)`.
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
