//! Reads a DAG-CBOR document into a `Value`, so that it can be converted to another format.

use std::borrow::Cow;
use std::collections::BTreeMap;

use richjson_core::__private::Limits;
use richjson_core::Value;

use super::lexer::{CborLexer, CborToken};
use super::rules::{UNSORTED_KEY, sort_key};
use crate::change::ChangeLog;
use crate::error::{DocumentError, ValuePath};

/// Reads `input`, which must be exactly one document. `changes` decides whether to accept valid CBOR that breaks the
/// stricter rules of DAG-CBOR, such as a map with unsorted keys, and records a warning if it does.
pub fn read(input: &[u8], limits: Limits, changes: &mut ChangeLog) -> Result<Value, DocumentError> {
    let mut lexer = CborLexer::new(input, limits, changes);
    let value = read_value(&mut lexer, &ValuePath::Root, 0)?;
    lexer.end()?;
    Ok(value)
}

fn read_value(lexer: &mut CborLexer<'_>, path: &ValuePath<'_>, depth: usize) -> Result<Value, DocumentError> {
    Ok(match lexer.read_token(path, depth)? {
        CborToken::Null => Value::Null,
        CborToken::Bool(boolean) => Value::Bool(boolean),
        // Convert from `i128` even if the integer is positive. A `Value` made from a `u64` would be marked as unsigned
        // in TJSON output, unlike the same integer read from the other formats.
        CborToken::Integer(integer) => integer.into(),
        CborToken::Float(float) => Value::Float(float),
        CborToken::Bytes(bytes) => Value::Bytes(bytes.into_owned()),
        CborToken::Text(text) => Value::String(text.into_owned()),
        CborToken::Link(link) => Value::Link(link),
        CborToken::List(len) => read_list(lexer, len, path, depth + 1)?,
        CborToken::Map(len) => read_map(lexer, len, path, depth + 1)?,
    })
}

fn read_list(
    lexer: &mut CborLexer<'_>,
    len: Option<usize>,
    path: &ValuePath<'_>,
    depth: usize,
) -> Result<Value, DocumentError> {
    // Do not reserve `len` elements: a few bytes of input can claim a length of billions.
    let mut elements = Vec::new();
    while lexer.has_next_entry(len, elements.len()) {
        let element = read_value(lexer, &ValuePath::Index(path, elements.len()), depth)?;
        elements.push(element);
    }
    Ok(Value::List(elements))
}

fn read_map(
    lexer: &mut CborLexer<'_>,
    len: Option<usize>,
    path: &ValuePath<'_>,
    depth: usize,
) -> Result<Value, DocumentError> {
    let mut members = BTreeMap::new();
    let mut previous_key = Cow::default();
    while lexer.has_next_entry(len, members.len()) {
        let key = lexer.read_key(path)?;
        if members.contains_key(&*key) {
            return Err(lexer.duplicate_key(&key, path));
        }
        let member_path = ValuePath::Key(path, &key);
        if sort_key(&key) < sort_key(&previous_key) {
            lexer.request_change(UNSORTED_KEY, &member_path)?;
        }

        let value = read_value(lexer, &member_path, depth)?;
        members.insert(key.to_string(), value);
        previous_key = key;
    }
    Ok(Value::Map(members))
}
