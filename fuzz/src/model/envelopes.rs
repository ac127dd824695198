//! Envelopes, as a rewriting of a value into one that plain TJSON spells with the same text.

use richjson_core::Value;

use super::tjson::have_one_tag;

/// What a reader that knows nothing of envelopes finds, where `value` was written with them.
pub(crate) fn enveloped(value: &Value) -> Value {
    as_object(rewrite(value))
}

fn rewrite(value: &Value) -> Value {
    match value {
        Value::Null => Value::from_iter([("$null", true)]),
        Value::List(elements) => Value::List(rewrite_all(elements)),
        Value::Set(members) => Value::Set(rewrite_all(members)),
        Value::Map(members) => members.iter().map(|(name, member)| (escape(name), rewrite(member))).collect(),
        scalar => scalar.clone(),
    }
}

fn rewrite_all(values: &[Value]) -> Vec<Value> {
    let values: Vec<_> = values.iter().map(rewrite).collect();
    if have_one_tag(&values) { values } else { values.into_iter().map(as_object).collect() }
}

fn as_object(value: Value) -> Value {
    if matches!(value, Value::Map(_)) { value } else { Value::from_iter([("$", value)]) }
}

fn escape(name: &str) -> String {
    let is_reserved = name.starts_with('$') && matches!(name.trim_start_matches('$'), "" | "null");
    if is_reserved { format!("${name}") } else { name.to_owned() }
}
