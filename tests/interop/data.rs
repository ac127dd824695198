//! A neutral notation in which the tests exchange values with JavaScript and Python.
//!
//! A test must learn what the other library decoded without relying on the format under test. So values travel as
//! [`Data`] in plain JSON, such as `{"kind":"Bytes","value":[1,2]}`. `peer.mjs` and `peer.py` implement the other side.

use std::collections::BTreeMap;

use richjson_core::Value;
use richjson_core::chrono::{DateTime, Utc};
use serde::{Deserialize, Deserializer, Serialize, de::Error as _};

/// JavaScript's `Number.MAX_SAFE_INTEGER`: a JavaScript number represents every integer up to this one exactly.
pub const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

/// A value with the types that JavaScript or Python uses for it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "value")]
pub enum Data {
    Null,
    Bool(bool),
    /// A float, as Rust's `to_string` prints it. Unlike `f64`, the text distinguishes `-0` from `0` when compared.
    Number(#[serde(deserialize_with = "normalize_number")] String),
    BigInt(String),
    String(String),
    Bytes(Vec<u8>),
    Link(Vec<u8>),
    /// Milliseconds since 1970, or `None` for an invalid date.
    Date(Option<i64>),
    List(Vec<Data>),
    Set(Vec<Data>),
    Map(BTreeMap<String, Data>),
}

/// Reads a number as JavaScript or Python printed it, and prints it again as Rust does.
fn normalize_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let number: f64 = String::deserialize(deserializer)?.parse().map_err(D::Error::custom)?;
    Ok(number.to_string())
}

/// Converts to JavaScript's types, in which a safe integer is a `Number` and a larger one is a `BigInt`.
impl From<&Value> for Data {
    fn from(value: &Value) -> Self {
        Self::new(value, |integer| (-MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER).contains(&integer))
    }
}

impl Data {
    /// Converts to Python's types, in which every integer is a `BigInt`, distinct from a float.
    pub fn in_python(value: &Value) -> Self {
        Self::new(value, |_| false)
    }

    /// Converts `value`. `is_number` decides whether an integer becomes a `Number` or a `BigInt`.
    fn new(value: &Value, is_number: fn(i64) -> bool) -> Self {
        let child = |value| Self::new(value, is_number);
        match value {
            Value::Null => Self::Null,
            Value::Bool(boolean) => Self::Bool(*boolean),
            Value::Integer(integer) => match integer.as_i64() {
                Some(safe) if is_number(safe) => Self::Number(safe.to_string()),
                _ => Self::BigInt(integer.to_string()),
            },
            Value::Float(float) => Self::Number(float.to_string()),
            Value::String(text) => Self::String(text.clone()),
            Value::Bytes(bytes) => Self::Bytes(bytes.clone()),
            Value::Link(link) => Self::Link(link.as_bytes().to_vec()),
            Value::Timestamp(time) => Self::Date(Some(DateTime::<Utc>::from(*time).timestamp_millis())),
            Value::List(elements) => Self::List(elements.iter().map(child).collect()),
            Value::Set(members) => Self::Set(members.iter().map(child).collect()),
            Value::Map(members) => Self::Map(members.iter().map(|(key, value)| (key.clone(), child(value))).collect()),
        }
    }
}
