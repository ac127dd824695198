//! The check of the `values` target: a `Value` must round-trip through a format.
//!
//! The `model` module predicts whether the format can represent the value, and what is read back.

use richjson_core::{ErrorKind, Value, from_value, to_value};
use serde::de::IgnoredAny;

use super::outcome::{assert_reads_as, show};
use crate::format::Limits;
use crate::{Format, model};

/// Checks that `format` writes `value` if and only if it can represent it, and that the value round-trips.
pub fn value(format: Format, value: &Value) {
    assert_reads_as(&to_value(value), value);
    assert_reads_as(&from_value(value.clone()), value);
    if let Some(text) = round_trip(format, value) {
        limits_are_exact(format, value, &text);
    }
}

/// Writes `value`, reads it back, and compares the result with the model's prediction. Returns the compact text, or
/// `None` if both the format and the model reject the value.
pub(super) fn round_trip(format: Format, value: &Value) -> Option<Vec<u8>> {
    let (text, expected) = match (format.write(value), model::read_back(format, value)) {
        (Ok(text), Some(expected)) => (text, expected),
        (Err(_), None) => return None,
        (Ok(text), None) => panic!("{format:?} cannot hold {value:?}, yet wrote {}", show(&text)),
        (Err(error), Some(_)) => panic!("{format:?} can hold {value:?}, yet rejected it: {error:?}"),
    };
    serde_json::from_slice::<IgnoredAny>(&text).expect("the output is JSON");

    match format {
        Format::EnvelopedTjson => envelopes_are_plain_tjson(value, &text),
        Format::MemoDbJson => assert_eq!(serde_memodbjson::to_cid(value).ok(), Some(model::node_cid(&expected))),
        _ => {}
    }

    let read = format.read_canonical(&text).unwrap_or_else(|| format.read(&text));
    assert_reads_as(&read, &expected);
    let rewritten = read.and_then(|read| format.write(&read)).expect("what was written can be written again");
    assert!(rewritten == text, "{format:?} wrote {}, and for what it read {}", show(&text), show(&rewritten));

    assert_reads_as(&format.write_pretty(value).and_then(|pretty| format.read(&pretty)), &expected);
    Some(text)
}

/// Checks that `text`, written with the `envelopes` option, is the plain TJSON of the value that the model has wrapped.
fn envelopes_are_plain_tjson(value: &Value, text: &[u8]) {
    // The model's envelopes are ordinary maps, which count towards the depth limit, so lift the limit.
    let limits = Limits { depth: usize::MAX, bytes: usize::MAX };
    let plain = Format::Tjson.write_within(limits, &model::enveloped(value)).expect("the model holds the value");
    assert!(plain == text, "{} is not the model's {}", show(text), show(&plain));
}

/// Checks that reading and writing succeed when the limits equal the document's depth and length, and fail when either
/// limit is one less.
fn limits_are_exact(format: Format, value: &Value, text: &[u8]) {
    let exact = Limits { depth: model::depth(value), bytes: text.len() };
    let cases = [
        Some((exact, None)),
        Some((Limits { bytes: exact.bytes - 1, ..exact }, Some(ErrorKind::SizeLimit))),
        exact.depth.checked_sub(1).map(|depth| (Limits { depth, ..exact }, Some(ErrorKind::DepthLimit))),
    ];
    for (limits, expected) in cases.into_iter().flatten() {
        let errors = [
            format.write_within(limits, value).err(),
            format.read_within::<Value>(limits, text).err(),
            format.read_within::<IgnoredAny>(limits, text).err(),
        ];
        let kinds = errors.each_ref().map(|error| error.as_ref().map(|error| error.kind()));
        assert_eq!(kinds, [expected; 3], "{} under {limits:?} in {format:?}: {errors:?}", show(text));
    }
}
