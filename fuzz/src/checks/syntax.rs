//! The check of the `syntax` target, which compares the formats' JSON parser with `serde_json`.
//!
//! A format may reject valid JSON that breaks its own rules, but must never report that as a syntax error, and must
//! never accept invalid JSON.

use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;
use serde_dagjson::Revision;
use serde_json::Value as Json;

use super::outcome::BYTE_ORDER_MARK;
use crate::Format;
use crate::format::Limits;

/// A depth limit that keeps accepted documents within the 128 levels of `serde_json`. A MemoDB JSON map counts as one
/// level here, but as two for `serde_json`.
const SHALLOW: Limits = Limits { depth: 60, bytes: usize::MAX };
/// Every integer with fewer digits than this fits in 128 bits.
const WIDE_DIGITS: usize = 39;

/// Checks that the formats agree with `serde_json` on what is valid JSON, and that DAG-JSON reads the same data.
pub fn syntax(input: &[u8]) {
    let text = input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input);
    let theirs = serde_json::from_slice::<Json>(text);
    for format in Format::ALL {
        match (format.read_within::<IgnoredAny>(SHALLOW, input), &theirs) {
            (Ok(_), Err(error)) => panic!("{format:?} accepts what `serde_json` rejects: {error}"),
            (Err(error), Ok(_)) => assert!(
                !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Eof | ErrorKind::Encoding),
                "{format:?} reports a syntax error in valid JSON: {error:?}"
            ),
            _ => {}
        }
    }
    if let Ok(json) = theirs {
        dag_json_has_the_same_data(input, &json);
    }
    if let Ok(string) = str::from_utf8(input) {
        assert_eq!(serde_dagjson::to_string(string).ok(), serde_json::to_string(string).ok());
    }
}

fn dag_json_has_the_same_data(input: &[u8], json: &Json) {
    let ours = Format::DagJson(Revision::Current).read::<Value>(input);
    let keys = keys(json);
    // `serde_json` keeps only the last of two members with the same key, so fewer keys than members means a duplicate.
    if keys.len() < count_members(input) {
        assert!(ours.is_err(), "a duplicate key went unnoticed");
    } else if !keys.contains(&"/") {
        let has_wide_integer = || input.split(|byte| !byte.is_ascii_digit()).any(|run| run.len() >= WIDE_DIGITS);
        match ours {
            Ok(value) => assert!(is_same_data(&value, json), "{value:?} against {json}"),
            Err(error) => assert!(error.kind() == ErrorKind::OutOfRange && has_wide_integer(), "{error:?}"),
        }
    }
}

/// Returns the keys of all objects in `json`, at any depth.
fn keys(json: &Json) -> Vec<&str> {
    match json {
        Json::Array(elements) => elements.iter().flat_map(keys).collect(),
        Json::Object(members) => members.keys().map(String::as_str).chain(members.values().flat_map(keys)).collect(),
        _ => Vec::new(),
    }
}

/// Counts the object members in valid JSON text, by counting the colons outside strings.
fn count_members(text: &[u8]) -> usize {
    let mut bytes = text.iter();
    let mut in_string = false;
    let mut count = 0;
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => in_string = !in_string,
            b':' if !in_string => count += 1,
            _ => {}
        }
    }
    count
}

fn is_same_data(ours: &Value, theirs: &Json) -> bool {
    match (ours, theirs) {
        (Value::Null, Json::Null) => true,
        (Value::Bool(ours), Json::Bool(theirs)) => ours == theirs,
        (Value::String(ours), Json::String(theirs)) => ours == theirs,
        (Value::Float(ours), Json::Number(theirs)) => {
            theirs.is_f64() && theirs.as_f64().map(f64::to_bits) == Some(ours.to_bits())
        }
        // `serde_json` reads `-0` and integers of more than 64 bits as floats.
        (Value::Integer(ours), Json::Number(theirs)) if theirs.is_f64() => {
            let is_narrow = ours.as_i64().is_some() || ours.as_u64().is_some();
            (!is_narrow || ours.as_u64() == Some(0)) && ours.to_string().parse().ok() == theirs.as_f64()
        }
        (Value::Integer(ours), Json::Number(theirs)) => ours.as_i128() == theirs.as_i128(),
        (Value::List(ours), Json::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| is_same_data(ours, theirs))
        }
        (Value::Map(ours), Json::Object(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().all(|(key, ours)| theirs.get(key).is_some_and(|theirs| is_same_data(ours, theirs)))
        }
        _ => false,
    }
}
