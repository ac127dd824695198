//! A derived type out and back.

use richjson_core::{ErrorKind, Value, from_value, to_value};
use serde_dagjson::Revision;

use super::outcome::show;
use crate::{Format, Node, model};

/// Leaves room below the default limit for the level that an object form adds in TJSON.
const MAX_DEPTH: usize = 200;

/// Checks that `node` comes back from `format` by every route.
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
    // TJSON keeps the order of fields and has object forms; in the others, the data alone decides the bytes.
    if !format.is_tjson() {
        assert_eq!(written.as_deref().ok().map(show), format.write(&value).as_deref().ok().map(show));
        if model::read_back(format, &value).is_none() {
            assert_eq!(written.expect_err("the map is reserved").kind(), ErrorKind::InvalidWrapper);
            return;
        }
    }
    let text = written.expect("the format holds the node");

    let may_overflow_buffer = format == Format::DagJson(Revision::Multibase) && has_float_spelt_as_wide_integer(&value);
    if may_overflow_buffer && format.read::<Node>(&text).is_err_and(|error| error.kind() == ErrorKind::Mismatch) {
        let options = serde_dagjson::Options::new().revision(Revision::Multibase).wide_integers_as_floats(true);
        assert_eq!(options.from_slice::<Node>(&text).expect("the option is the cure"), *node);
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

fn needs_envelopes(node: &Value) -> bool {
    model::descendants(node).any(|(value, _)| value.get("Loose").is_some())
}

/// Without its `.0` such a float is an integer past 64 bits, which serde's buffer cannot hold.
fn has_float_spelt_as_wide_integer(value: &Value) -> bool {
    let wide = i64::MAX as f64..1e21;
    model::descendants(value).any(|(value, _)| matches!(value, Value::Float(float) if wide.contains(&float.abs())))
}
