//! Which scalars each format lacks, and their nearest forms.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_dagjson::{Cid, Integer, Link, Revision, Value};

use crate::change::Change;
use crate::format::Format::{self, DagCbor, DagJson, Json, MemodbJson, Tjson};

const TIMESTAMP: Change = Change::new("a timestamp", "becomes a string");
const BYTES: Change = Change::new("binary data", "becomes a base64 string");
const LINK_TO_STRING: Change = Change::new("a link", "becomes a string");
const LINK_TO_BYTES: Change = Change::new("a link", "becomes the bytes of its CID");
const CID_V0: Change = Change::new("a CIDv0", "becomes a CIDv1");
const WIDE_INTEGER: Change = Change::new("an integer beyond 64 bits", "becomes a string of its digits");
const NOT_FINITE: Change = Change::new("NaN or an infinity", "becomes a string");
const NEGATIVE_ZERO: Change = Change::new("-0.0", "becomes 0.0");
const WHOLE_FLOAT: Change = Change::new("a whole float in the multibase revision", "becomes an integer");

/// From here on a float is written with an exponent, and so reads back as a float in either revision.
const FIRST_WITH_EXPONENT: f64 = 1e21;

/// What must be written in place of `value`, unless `format` holds it as it is.
pub fn nearest(value: &Value, format: Format, revision: Revision) -> Option<(Change, Value)> {
    match (value, format) {
        (Value::Integer(integer), _) if !holds_integer(format, *integer) => {
            Some((WIDE_INTEGER, integer.to_string().into()))
        }
        (Value::Float(float), _) => nearest_float(*float, format, revision),
        (Value::Timestamp(_), Tjson) => None,
        (Value::Timestamp(timestamp), _) => Some((TIMESTAMP, timestamp.to_string().into())),
        (Value::Bytes(bytes), Json) => Some((BYTES, STANDARD.encode(bytes).into())),
        (Value::Link(link), Json) => Some((LINK_TO_STRING, link.to_string().into())),
        (Value::Link(link), Tjson) => Some((LINK_TO_BYTES, Value::Bytes(link.as_bytes().to_vec()))),
        (Value::Link(link), MemodbJson) => upgrade(link).map(|cid| (CID_V0, cid.into())),
        _ => None,
    }
}

fn holds_integer(format: Format, integer: Integer) -> bool {
    let least = match format {
        DagJson | Json => return true,
        MemodbJson | Tjson => i128::from(i64::MIN),
        DagCbor => !i128::from(u64::MAX),
    };
    (Integer::from(least)..=Integer::from(u64::MAX)).contains(&integer)
}

fn nearest_float(float: f64, format: Format, revision: Revision) -> Option<(Change, Value)> {
    let is_negative_zero = float == 0.0 && float.is_sign_negative();
    let looks_like_integer = || float.fract() == 0.0 && float.abs() < FIRST_WITH_EXPONENT && !is_negative_zero;
    match format {
        MemodbJson => None,
        _ if float.is_nan() => Some((NOT_FINITE, "NaN".into())),
        _ if float.is_infinite() => Some((NOT_FINITE, if float > 0.0 { "Infinity" } else { "-Infinity" }.into())),
        DagCbor if is_negative_zero => Some((NEGATIVE_ZERO, 0.0.into())),
        // The writer itself leaves out the point.
        DagJson if revision == Revision::Multibase && looks_like_integer() => Some((WHOLE_FLOAT, float.into())),
        _ => None,
    }
}

/// The CIDv1 of a CIDv0.
fn upgrade(link: &Link) -> Option<Cid> {
    let cid = Cid::try_from(link).ok()?;
    cid.into_v1().ok().filter(|v1| *v1 != cid)
}
