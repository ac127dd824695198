//! Handles `serde_json`'s `Number` and `RawValue`, which can serialize as structs with private names.
//!
//! With the feature `arbitrary_precision`, a `serde_json::Number` serializes as a struct whose one field holds its
//! digits. A `serde_json::value::RawValue` does the same with its JSON text. Any crate in a build can turn that feature
//! on, so our serializers and `Value` must not mistake these structs for maps.

use serde::Serializer;

use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::text::{Number, scan_float, scan_number};

/// With `serde_json`'s feature `arbitrary_precision`, a `Number` serializes as a struct with one field. This is the
/// name of both the struct and the field.
pub const JSON_NUMBER: &str = "$serde_json::private::Number";

/// Returns whether a struct called `name` stands for a `serde_json::Number`.
///
/// Returns an error if the struct stands for `serde_json`'s `RawValue`, which our formats cannot write.
#[inline(always)]
pub(crate) fn is_json_number(name: &str) -> Result<bool> {
    match name {
        "$serde_json::private::RawValue" => Err(raw_value_error()),
        _ => Ok(name == JSON_NUMBER),
    }
}

#[cold]
fn raw_value_error() -> Error {
    let message =
        "a `serde_json::value::RawValue` is text in another format; parse it into a `serde_json::Value` first";
    Error::new(ErrorKind::Unsupported, message)
}

/// Serializes a `serde_json::Number` that arrived as a string of `digits`, as it does with `serde_json`'s feature
/// `arbitrary_precision`. The number is written as a `u64`, `i64` or `f64`, so the output is the same as without that
/// feature.
///
/// `digits` is `None` if the `Number` did not serialize as exactly one string, and the result is then an error.
pub(crate) fn write_json_number<S: Serializer<Error = Error>>(digits: Option<&str>, serializer: S) -> Result<S::Ok> {
    let digits = digits.unwrap_or_default();
    let float = match scan_float(digits.as_bytes()) {
        Ok((float, len)) if len == digits.len() => float,
        _ => {
            let message = "a `serde_json::Number` must hold one number and no more";
            return Err(Error::new(ErrorKind::InvalidNumber, message));
        }
    };

    match scan_number(digits.as_bytes()) {
        Ok((Number::Unsigned(integer), _)) => serializer.serialize_u64(integer),
        // `..0` excludes `Signed(0)`, which comes only from the text `-0`. The next arm writes that as a float, because
        // `serde_json` reads it as one.
        Ok((Number::Signed(integer @ ..0), _)) => serializer.serialize_i64(integer),
        _ if float.is_finite() => serializer.serialize_f64(float),
        _ => Err(Error::new(
            ErrorKind::OutOfRange,
            format_args!("{} is out of range for a 64-bit float", Quoted(digits)),
        )),
    }
}
