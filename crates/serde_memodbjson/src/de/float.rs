//! The `float` wrapper, whose string is a JSON number or one of three names.

use richjson_core::__private::read::Lexer;
use richjson_core::__private::text::{SmallNumber, narrow_float, require_canonical_float, scan_float};
use richjson_core::__private::{ErrorExt, Quoted};

use super::ONE_MEMBER;
use crate::ser::with_float_string;
use crate::{Error, ErrorKind, Result};

const OPEN: &[u8; 9] = br#"{"float":"#;

/// Reads a compact wrapper around a short number, or else nothing.
#[inline(never)]
pub(super) fn read_short(lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
    // Below this an integer is spelt as the float would be.
    let limit = if lexer.is_canonical() { 1e15 } else { f64::INFINITY };
    lexer.short_number_between((br#"{"float":""#, br#""}"#), |number| {
        Some(number.to_float()).filter(|float| float.abs() < limit).map(|float| SmallNumber::Float(float.to_bits()))
    })
}

pub(super) fn read(lexer: &mut Lexer<'_>) -> Result<f64> {
    lexer.open_wrapper(OPEN)?;
    let is_canonical = lexer.is_canonical();
    let float = lexer.parse_string(|text| parse(text, is_canonical))?;
    lexer.close_wrapper(ONE_MEMBER)?;
    Ok(float)
}

pub(super) fn read_narrow(lexer: &mut Lexer<'_>) -> Option<f32> {
    lexer.open_wrapper(OPEN).ok()?;
    narrow_float(lexer.string().ok()?.as_bytes())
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
        with_float_string(float, |canonical| require_canonical_float(text, canonical))?;
    }
    Ok(float)
}
