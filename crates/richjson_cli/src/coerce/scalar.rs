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

/// The magnitude from which DAG-JSON writes floats with an exponent, as in `1e+21`. Such text cannot be mistaken for an
/// integer.
const SMALLEST_WITH_EXPONENT: f64 = 1e21;

/// An output format, together with the options that decide which values it can represent.
#[derive(Clone, Copy)]
pub struct TargetFormat {
    pub format: FileFormat,
    pub revision: Revision,
    pub has_envelopes: bool,
}

/// Guards the fast path, which converts text without building a `Value`. That path calls `accepts` for each scalar and
/// set, and gives up if it returns `false`. Otherwise the output format's writer might silently alter the value, for
/// example by writing a timestamp as a string.
impl TranscodeTarget for TargetFormat {
    const ACCEPTS_ANY_ORDER: bool = true;

    #[inline]
    fn accepts(self, value: &Value) -> bool {
        match value {
            // Every format can represent booleans, and integers that fit an `i64`. Null is accepted too: only TJSON may
            // be unable to represent it, and the TJSON writer then returns an error by itself.
            Value::Null | Value::Bool(_) => true,
            Value::Integer(integer) if integer.as_i64().is_some() => true,
            Value::Set(_) => self.format == Tjson,
            _ => replacement_for(value, self).is_none(),
        }
    }
}

/// Replaces the scalar `value` with a similar value if `target` cannot represent it, such as a timestamp with a string.
/// Fails if `changes` does not allow the replacement.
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

/// If `target` cannot represent `value`, returns a description of the lossy change and the value to write instead.
/// Otherwise returns `None`.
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
        // The older ("multibase") revision of DAG-JSON writes 1.0 as `1`, which reads back as an integer. Report that
        // loss, but return the float unchanged, because it is the writer that drops the `.0`.
        DagJson if target.revision == Revision::Multibase && looks_like_integer() => Some((WHOLE_FLOAT, float.into())),
        _ => None,
    }
}

/// Converts `link` from a version 0 CID to the equivalent version 1 CID. Returns `None` if it has version 1 already.
fn upgrade_cid_v0(link: &Link) -> Option<Cid> {
    let cid = Cid::try_from(link).ok()?;
    let cid_v1 = cid.into_v1().ok()?;
    (cid_v1 != cid).then_some(cid_v1)
}
