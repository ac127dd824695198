//! The check of the `derived` target: a value of a derived type must round-trip through a format.

use richjson_core::{ErrorKind, Value, from_value, to_value};
use serde_dagjson::Revision;

use super::outcome::show;
use crate::{Format, Node, model};

/// Deeper nodes are skipped. This is below the default limit of 256, because TJSON adds a level when it writes an enum
/// variant as an object.
const MAX_DEPTH: usize = 200;

/// Checks that `node` round-trips through compact text, through pretty text and through a `Value`.
pub fn derived(format: Format, node: &Node) {
    let value = match to_value(node) {
        Ok(value) if model::depth(&value) > MAX_DEPTH => return,
        Err(error) if error.kind() == ErrorKind::DepthLimit => return,
        other => other.expect("a `Value` holds any node"),
    };
    assert_eq!(from_value::<Node>(value.clone()).expect("a node comes back from its `Value`"), *node);

    if format == Format::Tjson && needs_envelopes(&value) {
        return;
    }

    let written = format.write(node);
    // In DAG-JSON and MemoDB JSON, a node and its `Value` must produce the same bytes. In TJSON they may differ,
    // because the Rust type decides the order of fields and the encoding of tuples and variants.
    if !format.is_tjson() {
        assert_eq!(written.as_deref().ok().map(show), format.write(&value).as_deref().ok().map(show));
        if model::read_back(format, &value).is_none() {
            assert_eq!(written.expect_err("the map is reserved").kind(), ErrorKind::InvalidWrapper);
            return;
        }
    }
    let text = written.expect("the format holds the node");

    // Serde buffers flattened fields and some enums, and its buffer cannot hold an integer of more than 64 bits. If a
    // float was written as such an integer, reading needs the `wide_integers_as_floats` option.
    let may_overflow_buffer =
        format == Format::DagJson(Revision::Multibase) && has_float_written_as_wide_integer(&value);
    if may_overflow_buffer && format.read::<Node>(&text).is_err_and(|error| error.kind() == ErrorKind::Mismatch) {
        let options = serde_dagjson::Options::new().revision(Revision::Multibase).wide_integers_as_floats(true);
        assert_eq!(options.from_slice::<Node>(&text).expect("the option reads the float back"), *node);
        return;
    }

    let routes = [
        ("compact", format.read_canonical(&text).unwrap_or_else(|| format.read(&text))),
        ("pretty", format.write_pretty(node).and_then(|pretty| format.read(&pretty))),
        ("value", format.read::<Value>(&text).and_then(from_value::<Node>)),
    ];
    for (route, read) in routes {
        assert!(read.as_ref().is_ok_and(|read| read == node), "{format:?}, {route}: {} gave {read:?}", show(&text));
    }
}

/// Returns whether `node` contains the variant `Loose`, whose nulls and mixed lists plain TJSON cannot represent.
fn needs_envelopes(node: &Value) -> bool {
    model::descendants(node).any(|(value, _)| value.get("Loose").is_some())
}

/// Returns whether `value` contains a float that may be written as an integer of more than 64 bits. The multibase
/// revision of DAG-JSON writes whole floats below 1e21 with neither `.0` nor an exponent.
fn has_float_written_as_wide_integer(value: &Value) -> bool {
    let wide = i64::MAX as f64..1e21;
    model::descendants(value).any(|(value, _)| matches!(value, Value::Float(float) if wide.contains(&float.abs())))
}
