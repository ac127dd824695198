//! The `float` wrapper, whose string is a JSON number or one of three names.

use richjson_core::__private::read::Reader;
use richjson_core::__private::text::{Narrow, narrow_float, require_float_spelling, scan_float};
use richjson_core::__private::{ErrorExt, Quoted};

use super::ONE_MEMBER;
use crate::ser::with_float_string;
use crate::{Error, ErrorKind, Result};

const OPEN: &[u8; 9] = br#"{"float":"#;

/// Reads a compact wrapper around a short number, or else nothing.
#[inline(never)]
pub(super) fn read_short(reader: &mut Reader<'_>) -> Option<Narrow> {
    // Below this an integer is spelt as the float would be.
    let limit = if reader.is_canonical() { 1e15 } else { f64::INFINITY };
    reader.short_number_between((br#"{"float":""#, br#""}"#), |number| {
        Some(number.to_float()).filter(|float| float.abs() < limit).map(|float| Narrow::Float(float.to_bits()))
    })
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<f64> {
    reader.open_wrapper(OPEN)?;
    let is_canonical = reader.is_canonical();
    let float = reader.parse_string(|text| parse(text, is_canonical))?;
    reader.close_wrapper(ONE_MEMBER)?;
    Ok(float)
}

pub(super) fn read_narrow(reader: &mut Reader<'_>) -> Option<f32> {
    reader.open_wrapper(OPEN).ok()?;
    narrow_float(reader.string().ok()?.as_bytes())
}

fn parse(text: &str, is_canonical: bool) -> Result<f64> {
    let float = match (text, scan_float(text.as_bytes())) {
        // One that overflows is an infinity, as in the MemoDB server.
        (_, Ok((float, len))) if len == text.len() => float,
        ("NaN", _) => f64::NAN,
        ("Infinity", _) => f64::INFINITY,
        ("-Infinity", _) => f64::NEG_INFINITY,
        _ => {
            let rule = "a float must be a JSON number, `NaN`, `Infinity` or `-Infinity`";
            return Err(Error::new(ErrorKind::InvalidNumber, format_args!("{rule}, found {}", Quoted(text))));
        }
    };
    if is_canonical {
        with_float_string(float, |canonical| require_float_spelling(text, canonical))?;
    }
    Ok(float)
}
