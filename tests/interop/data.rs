//! Data as JavaScript or Python holds it, in a notation that involves neither side's codec.

use std::collections::BTreeMap;

use richjson_core::Value;
use richjson_core::chrono::{DateTime, Utc};
use serde::{Deserialize, Deserializer, Serialize, de::Error as _};

/// Up to here, a JavaScript number holds every integer.
pub const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "value")]
pub enum Data {
    Null,
    Bool(bool),
    /// In Rust's spelling, which tells any two floats apart, the zeros too.
    Number(#[serde(deserialize_with = "respell")] String),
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

fn respell<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let number: f64 = String::deserialize(deserializer)?.parse().map_err(D::Error::custom)?;
    Ok(number.to_string())
}

/// As JavaScript holds it.
impl From<&Value> for Data {
    fn from(value: &Value) -> Self {
        Self::new(value, |integer| (-MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER).contains(&integer))
    }
}

impl Data {
    /// Python keeps every integer apart from the floats.
    pub fn in_python(value: &Value) -> Self {
        Self::new(value, |_| false)
    }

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
