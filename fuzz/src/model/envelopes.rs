//! A model of TJSON's `envelopes` option, which wraps the values that plain TJSON cannot represent in objects.
//!
//! Null becomes `{"$null": true}`. A top-level value or an element of a mixed list becomes `{"$": value}`, unless it is
//! a map already. Writing the rewritten value as plain TJSON must produce the same text as the option does.

use richjson_core::Value;

use super::tjson::have_one_tag;

/// Returns `value` with its envelopes as ordinary maps, which is what a reader without the `envelopes` option sees.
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

/// Rewrites the elements of a list or set, and wraps them in objects if they have no TJSON tag in common.
fn rewrite_all(values: &[Value]) -> Vec<Value> {
    let values: Vec<_> = values.iter().map(rewrite).collect();
    if have_one_tag(&values) { values } else { values.into_iter().map(as_object).collect() }
}

fn as_object(value: Value) -> Value {
    if matches!(value, Value::Map(_)) { value } else { Value::from_iter([("$", value)]) }
}

/// Prefixes a `$` to a key that could be mistaken for an envelope's key, or for an escaped one: `$`, `$null`, `$$`,
/// etc.
fn escape(name: &str) -> String {
    let is_reserved = name.starts_with('$') && matches!(name.trim_start_matches('$'), "" | "null");
    if is_reserved { format!("${name}") } else { name.to_owned() }
}
