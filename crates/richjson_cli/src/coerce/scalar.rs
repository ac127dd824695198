//! The scalar values that each format cannot represent, and the values that replace them under `--lossy`.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use richjson_core::__private::TranscodeTarget;
use serde_dagjson::{Cid, Integer, Link, Revision, Value};

use crate::change::{Change, ChangeLog};
use crate::error::{DocumentError, ValuePath};
use crate::format::FileFormat::{self, DagCbor, DagJson, Json, MemodbJson, Tjson};

const TIMESTAMP: Change = Change::new("a timestamp", "becomes a string");
const BYTES: Change = Change::new("binary data", "becomes a base64 string");
const LINK_TO_STRING: Change = Change::new("a link", "becomes a string");
const LINK_TO_BYTES: Change = Change::new("a link", "becomes the bytes of its CID");
const CID_V0: Change = Change::new("a CIDv0", "becomes a CIDv1");
const WIDE_INTEGER: Change = Change::new("an integer beyond 64 bits", "becomes a string of its digits");
const NOT_FINITE: Change = Change::new("NaN or an infinity", "becomes a string");
const NEGATIVE_ZERO: Change = Change::new("-0.0", "becomes 0.0");
const WHOLE_FLOAT: Change = Change::new("a whole float in the multibase revision", "becomes an integer");

/// DAG-JSON writes a float of this magnitude or more with an exponent, so it cannot be mistaken for an integer.
const SMALLEST_WITH_EXPONENT: f64 = 1e21;

/// An output format, together with the options that decide which values it can represent.
#[derive(Clone, Copy)]
pub struct TargetFormat {
    pub format: FileFormat,
    pub revision: Revision,
    pub has_envelopes: bool,
}

/// When text is converted without building a `Value`, the transcoder asks the target format about each scalar and set.
/// Returning `false` stops the conversion, where the format's writer might change the value silently.
impl TranscodeTarget for TargetFormat {
    const ACCEPTS_ANY_ORDER: bool = true;

    #[inline]
    fn accepts(self, value: &Value) -> bool {
        match value {
            // Every format represents booleans and integers that fit an `i64`. Null needs no check here, because the
            // TJSON writer rejects it unless envelopes are enabled.
            Value::Null | Value::Bool(_) => true,
            Value::Integer(integer) if integer.as_i64().is_some() => true,
            Value::Set(_) => self.format == Tjson,
            _ => replacement_for(value, self).is_none(),
        }
    }
}

/// Replaces the scalar `value` if `target` cannot represent it. Fails if `changes` does not allow the replacement.
pub fn coerce_scalar(
    value: &mut Value,
    path: &ValuePath<'_>,
    target: TargetFormat,
    changes: &mut ChangeLog,
) -> Result<(), DocumentError> {
    if let Some((change, replacement)) = replacement_for(value, target) {
        changes.request(change, target.format, path)?;
        *value = replacement;
    }
    Ok(())
}

/// Returns the kind of change and the value to write in place of `value`, or `None` if `target` can represent `value`.
fn replacement_for(value: &Value, target: TargetFormat) -> Option<(Change, Value)> {
    match (value, target.format) {
        (Value::Integer(integer), format) if !is_in_range(*integer, format) => {
            Some((WIDE_INTEGER, integer.to_string().into()))
        }
        (Value::Float(float), _) => replacement_for_float(*float, target),
        (Value::Timestamp(_), Tjson) => None,
        (Value::Timestamp(timestamp), _) => Some((TIMESTAMP, timestamp.to_string().into())),
        (Value::Bytes(bytes), Json) => Some((BYTES, STANDARD.encode(bytes).into())),
        (Value::Link(link), Json) => Some((LINK_TO_STRING, link.to_string().into())),
        (Value::Link(link), Tjson) => Some((LINK_TO_BYTES, Value::Bytes(link.as_bytes().to_vec()))),
        (Value::Link(link), MemodbJson) => upgrade_cid_v0(link).map(|cid| (CID_V0, cid.into())),
        _ => None,
    }
}

fn is_in_range(integer: Integer, format: FileFormat) -> bool {
    let min = match format {
        DagJson | Json => return true,
        MemodbJson | Tjson => i128::from(i64::MIN),
        // CBOR stores a negative integer as -1 - n, where n is any 64-bit unsigned number.
        DagCbor => -1 - i128::from(u64::MAX),
    };
    (Integer::from(min)..=Integer::from(u64::MAX)).contains(&integer)
}

fn replacement_for_float(float: f64, target: TargetFormat) -> Option<(Change, Value)> {
    let is_negative_zero = float == 0.0 && float.is_sign_negative();
    let looks_like_integer = || float.fract() == 0.0 && float.abs() < SMALLEST_WITH_EXPONENT && !is_negative_zero;
    match target.format {
        MemodbJson => None,
        _ if float.is_nan() => Some((NOT_FINITE, "NaN".into())),
        _ if float == f64::INFINITY => Some((NOT_FINITE, "Infinity".into())),
        _ if float == f64::NEG_INFINITY => Some((NOT_FINITE, "-Infinity".into())),
        DagCbor if is_negative_zero => Some((NEGATIVE_ZERO, 0.0.into())),
        // The multibase revision of DAG-JSON writes 1.0 as `1`, which reads back as an integer. The writer itself
        // makes that change, so the replacement is the same float.
        DagJson if target.revision == Revision::Multibase && looks_like_integer() => Some((WHOLE_FLOAT, float.into())),
        _ => None,
    }
}

/// Returns the equivalent CIDv1 if `link` is a CIDv0, and `None` if it is a CIDv1 already.
fn upgrade_cid_v0(link: &Link) -> Option<Cid> {
    let cid = Cid::try_from(link).ok()?;
    let cid_v1 = cid.into_v1().ok()?;
    (cid_v1 != cid).then_some(cid_v1)
}
