//! Checks `OwnedRawValue`, which keeps a value's text unparsed, against reading the same document into a `Value`.

use richjson_core::{ErrorKind, Result, Value};
use serde::{Serialize, de::DeserializeOwned};

use super::outcome::{BYTE_ORDER_MARK, assert_same_outcome, assert_same_verdict};
use crate::Format;

/// Checks that reading all of `input` as a raw value agrees with `read`, the result of reading it as a `Value`.
pub(super) fn raw_value_agrees(format: Format, input: &[u8], read: &Result<Value>) {
    match format {
        Format::DagJson(_) => check(format, input, read, |raw: &serde_dagjson::OwnedRawValue| (raw.get(), raw.parse())),
        Format::MemoDbJson => {
            check(format, input, read, |raw: &serde_memodbjson::OwnedRawValue| (raw.get(), raw.parse()));
        }
        _ => check(format, input, read, |raw: &serde_tjson::OwnedRawValue| (raw.get(), raw.parse())),
    }
}

/// Runs the check for one format's raw value type. `text_and_value` returns the results of its `get` and `parse`.
fn check<Raw: Serialize + DeserializeOwned + std::fmt::Debug>(
    format: Format,
    input: &[u8],
    read: &Result<Value>,
    text_and_value: fn(&Raw) -> (&str, Result<Value>),
) {
    let raw = format.read::<Raw>(input);
    // The `envelopes` option wraps a top-level value that is not a map in an object, and a wrapped value cannot be read
    // as a raw value. So this error is correct unless the document is a map or null.
    if format == Format::EnvelopedTjson && raw.as_ref().is_err_and(|error| error.kind() == ErrorKind::Mismatch) {
        assert!(!matches!(read, Ok(Value::Map(_) | Value::Null)), "{raw:?}");
        return;
    }
    assert_same_verdict(&raw, read);
    if let (Ok(raw), Ok(value)) = (&raw, read) {
        let (text, parsed) = text_and_value(raw);
        assert_eq!(text.as_bytes(), input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input).trim_ascii());
        assert_same_outcome(&parsed, read);
        assert_eq!(format.write(raw).ok(), format.write(value).ok());
    }
}
