//! The two structs with private names by which `serde_json` speaks to its own serializer. Neither is a map.

use serde::Serializer;

use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::text::{Number, scan_float, scan_number};

/// The name of a number under `arbitrary_precision`, and of its one field.
pub const JSON_NUMBER: &str = "$serde_json::private::Number";

/// Whether a struct called `name` is a `serde_json::Number` under `arbitrary_precision`, whose one field is its text.
#[inline(always)]
pub(crate) fn is_json_number(name: &str) -> Result<bool> {
    match name {
        "$serde_json::private::RawValue" => Err(raw_value()),
        _ => Ok(name == JSON_NUMBER),
    }
}

#[cold]
fn raw_value() -> Error {
    let message =
        "a `serde_json::value::RawValue` is text in another format; parse it into a `serde_json::Value` first";
    Error::new(ErrorKind::Unsupported, message)
}

/// Writes the number that `serde_json` reads from `text` without that feature, so that no CID depends on it.
pub(crate) fn write_json_number<S: Serializer<Error = Error>>(text: Option<&str>, serializer: S) -> Result<S::Ok> {
    let text = text.unwrap_or_default();
    let float = scan_float(text.as_bytes()).ok().filter(|&(_, len)| len == text.len());
    match (float, scan_number(text.as_bytes())) {
        (None, _) => {
            Err(Error::new(ErrorKind::InvalidNumber, "a `serde_json::Number` must hold one number and no more"))
        }
        (_, Ok((Number::Unsigned(integer), _))) => serializer.serialize_u64(integer),
        (_, Ok((Number::Signed(integer @ ..0), _))) => serializer.serialize_i64(integer),
        (Some((float, _)), _) if float.is_finite() => serializer.serialize_f64(float),
        _ => {
            Err(Error::new(ErrorKind::OutOfRange, format_args!("{} is out of range for a 64-bit float", Quoted(text))))
        }
    }
}
