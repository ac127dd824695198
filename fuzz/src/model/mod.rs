//! A simple second implementation of the formats' rules, from which the checks get their expected results.
//!
//! The model works on `Value` and shares no code with the serializers. Its main function, [`read_back`], predicts the
//! result of writing a value and reading it again.

mod envelopes;
mod memodb;
mod tjson;

use std::collections::BTreeMap;

use richjson_core::{Integer, Value};
use serde_dagjson::Revision;

pub(crate) use envelopes::enveloped;
pub(crate) use memodb::node_cid;

use crate::Format;

/// Predicts the result of writing `value` in `format` and reading it back. Returns `None` if writing must fail.
pub(crate) fn read_back(format: Format, value: &Value) -> Option<Value> {
    let read = convert(format, value)?;
    let is_writable = match format {
        Format::Tjson => tjson::is_document(&read),
        Format::EnvelopedTjson => tjson::is_document(&enveloped(&read)),
        _ => true,
    };
    is_writable.then_some(read)
}

/// Replaces each type that `format` lacks with the type that it is written as. Returns `None` if a value is rejected.
fn convert(format: Format, value: &Value) -> Option<Value> {
    use Format::{DagJson, EnvelopedTjson, MemoDbJson, Tjson};

    let convert_all = |values: &[Value]| values.iter().map(|value| convert(format, value)).collect::<Option<_>>();
    Some(match (format, value) {
        (MemoDbJson, _) if is_wide(value) => return None,
        (DagJson(_) | Tjson | EnvelopedTjson, Value::Float(float)) if !float.is_finite() => return None,
        (DagJson(Revision::Multibase), Value::Float(float)) => bare_integer(*float).map_or(value.clone(), Value::from),
        // MemoDB JSON accepts only version 1 CIDs, whose first byte is 1.
        (MemoDbJson, Value::Link(link)) if link.as_bytes()[0] != 1 => return None,
        (Tjson | EnvelopedTjson, Value::Link(link)) => Value::Bytes(link.as_bytes().to_vec()),
        (DagJson(_) | MemoDbJson, Value::Timestamp(time)) => Value::String(time.to_string()),
        (Tjson | EnvelopedTjson, Value::Set(members)) => Value::Set(convert_all(members)?),
        (_, Value::List(elements) | Value::Set(elements)) => Value::List(convert_all(elements)?),
        (_, Value::Map(members)) => {
            let converted = members.iter().map(|(key, member)| Some((key.clone(), convert(format, member)?)));
            let members = converted.collect::<Option<_>>()?;
            if matches!(format, DagJson(_)) && is_reserved(&members) {
                return None;
            }
            Value::Map(members)
        }
        _ => value.clone(),
    })
}

/// Returns the integer that `float` is read back as when it is written without `.0`. Returns `None` if it stays a
/// float.
fn bare_integer(float: f64) -> Option<Integer> {
    if float.abs() >= 1e21 || (float == 0.0 && float.is_sign_negative()) {
        return None;
    }
    // Convert through text, as a document does. Above 2^53, the printed digits differ from the float's exact value.
    float.to_string().parse::<i128>().ok().map(Integer::from)
}

/// Returns whether a map starts like DAG-JSON's encoding of a link, `{"/":"…"}`, or of bytes, `{"/":{"bytes":"…"}}`.
fn is_reserved(members: &BTreeMap<String, Value>) -> bool {
    fn first<'a>(members: &'a BTreeMap<String, Value>, name: &str) -> Option<&'a Value> {
        members.first_key_value().filter(|(key, _)| *key == name).map(|(_, value)| value)
    }

    match first(members, "/") {
        Some(Value::Map(inner)) => first(inner, "bytes").is_some_and(Value::is_string),
        other => other.is_some_and(Value::is_string),
    }
}

/// Returns a copy of `value` in which each integer of more than 64 bits is replaced by the nearest float.
pub(crate) fn with_wide_integers_as_floats(value: &Value) -> Value {
    match value {
        Value::Integer(integer) if is_wide(value) => {
            Value::Float(integer.to_string().parse().expect("an integer's digits are a float"))
        }
        Value::List(elements) => Value::List(elements.iter().map(with_wide_integers_as_floats).collect()),
        Value::Map(members) => {
            members.iter().map(|(key, member)| (key.clone(), with_wide_integers_as_floats(member))).collect()
        }
        _ => value.clone(),
    }
}

/// Returns whether `value` is an integer that fits neither `i64` nor `u64`.
pub(crate) fn is_wide(value: &Value) -> bool {
    matches!(value, Value::Integer(integer) if integer.as_i64().is_none() && integer.as_u64().is_none())
}

/// Compares two values like `==`, except that NaN equals NaN and `0.0` differs from `-0.0`.
pub(crate) fn identical(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Float(left), Value::Float(right)) => {
            left.to_bits() == right.to_bits() || (left.is_nan() && right.is_nan())
        }
        (Value::List(left), Value::List(right)) | (Value::Set(left), Value::Set(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(left, right)| identical(left, right))
        }
        (Value::Map(left), Value::Map(right)) => {
            left.keys().eq(right.keys())
                && left.values().zip(right.values()).all(|(left, right)| identical(left, right))
        }
        _ => left == right,
    }
}

/// Iterates over `value` and all values nested in it. Each comes with the number of containers that enclose it.
pub(crate) fn descendants(value: &Value) -> impl Iterator<Item = (&Value, usize)> {
    let mut pending = vec![(value, 0)];
    std::iter::from_fn(move || {
        let (value, level) = pending.pop()?;
        match value {
            Value::List(values) | Value::Set(values) => pending.extend(values.iter().map(|value| (value, level + 1))),
            Value::Map(members) => pending.extend(members.values().map(|value| (value, level + 1))),
            _ => {}
        }
        Some((value, level))
    })
}

/// Returns how deeply the lists, sets and maps in `value` are nested. A scalar has depth 0.
pub(crate) fn depth(value: &Value) -> usize {
    let containers =
        descendants(value).filter(|(value, _)| matches!(value, Value::List(_) | Value::Set(_) | Value::Map(_)));
    containers.map(|(_, level)| level + 1).max().unwrap_or(0)
}
