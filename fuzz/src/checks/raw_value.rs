//! A whole document as a raw value, against plain reading.

use richjson_core::{ErrorKind, Result, Value};
use serde::{Serialize, de::DeserializeOwned};

use super::outcome::{BYTE_ORDER_MARK, assert_same_outcome, assert_same_verdict};
use crate::Format;

/// `read` is what plain reading makes of `input`.
pub(super) fn raw_value_agrees(format: Format, input: &[u8], read: &Result<Value>) {
    match format {
        Format::DagJson(_) => check(format, input, read, |raw: &serde_dagjson::OwnedRawValue| (raw.get(), raw.parse())),
        Format::MemoDbJson => {
            check(format, input, read, |raw: &serde_memodbjson::OwnedRawValue| (raw.get(), raw.parse()));
        }
        _ => check(format, input, read, |raw: &serde_tjson::OwnedRawValue| (raw.get(), raw.parse())),
    }
}

fn check<Raw: Serialize + DeserializeOwned + std::fmt::Debug>(
    format: Format,
    input: &[u8],
    read: &Result<Value>,
    open: fn(&Raw) -> (&str, Result<Value>),
) {
    let raw = format.read::<Raw>(input);
    // What stands in an envelope has no raw text.
    if format == Format::EnvelopedTjson && raw.as_ref().is_err_and(|error| error.kind() == ErrorKind::Mismatch) {
        return assert!(!matches!(read, Ok(Value::Map(_) | Value::Null)), "{raw:?}");
    }
    assert_same_verdict(&raw, read);
    if let (Ok(raw), Ok(value)) = (&raw, read) {
        let (text, parsed) = open(raw);
        assert_eq!(text.as_bytes(), input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input).trim_ascii());
        assert_same_outcome(&parsed, read);
        assert_eq!(format.write(raw).ok(), format.write(value).ok());
    }
}
