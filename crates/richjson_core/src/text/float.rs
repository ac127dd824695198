//! Floats as text: the shortest digits, laid out as ECMAScript's `Number.prototype.toString` does.

use super::digits::{write_four_places, write_u64};
use super::layout::{Text, is_plain_fraction};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, append_shortest, valid_prefix};

/// From here to twice this, the floats are the integers.
const NO_FRACTION: f64 = (1u64 << 52) as f64;

/// How a float with no fraction ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WholeFloat {
    /// `1.0`
    WithPoint,
    /// `1`
    Bare,
}

impl WholeFloat {
    fn apply_to(self, text: &[u8]) -> &[u8] {
        text.strip_suffix(b".0").filter(|_| self == Self::Bare).unwrap_or(text)
    }
}

/// Appends `float` as a JSON number, or says that `format` cannot hold it.
#[inline]
pub fn write_finite_float(float: f64, whole: WholeFloat, format: &'static str, out: &mut Buffer) -> Result<()> {
    if !float.is_finite() {
        return Err(not_finite(float, format));
    }
    write_float(float, whole, out);
    Ok(())
}

/// Appends a finite float.
#[inline]
pub fn write_float(float: f64, whole: WholeFloat, out: &mut Buffer) {
    let magnitude = float.abs();
    // No two numbers of up to 15 digits are the same float, so one that gives this float has its shortest digits.
    let rounded = magnitude * 1e4 + NO_FRACTION;
    let is_near = (rounded - NO_FRACTION - magnitude * 1e4).abs() <= magnitude * 1e-11;
    if is_near && magnitude < 1e11 && (rounded - NO_FRACTION) / 1e4 == magnitude {
        let scaled = rounded.to_bits() - NO_FRACTION.to_bits();
        let (units, fraction) = (scaled / 10_000, scaled % 10_000);
        out.extend_from_block(*b"-", float.is_sign_negative().into());
        write_u64(units, out);
        return write_four_places(fraction, whole == WholeFloat::WithPoint, out);
    }
    let start = out.len();
    append_shortest(out, float);
    if !is_plain_fraction(&out[start..], float) {
        lay_out_again(start, whole, out);
    }
}

#[inline(never)]
fn lay_out_again(start: usize, whole: WholeFloat, out: &mut Buffer) {
    let text = Text::lay_out(&out[start..]);
    out.truncate(start);
    out.extend(whole.apply_to(text.as_bytes()));
}

#[cold]
fn not_finite(float: f64, format: &str) -> Error {
    let name = if float.is_nan() { "NaN" } else { "an infinity" };
    Error::new(ErrorKind::Unsupported, format_args!("{format} cannot hold {name}"))
}

/// Refuses, for canonical mode, a float that is not spelt as the writer spells it.
pub fn require_float_spelling(found: &str, canonical: &[u8]) -> Result<()> {
    if found.as_bytes() == canonical {
        return Ok(());
    }
    let canonical = valid_prefix(canonical);
    Err(Error::new(ErrorKind::NotCanonical, format_args!("not canonical: this float is written `{canonical}`")))
}

/// Calls `use_text` with the text of a finite float.
#[inline]
pub fn with_float_text<T>(float: f64, whole: WholeFloat, use_text: impl FnOnce(&[u8]) -> T) -> T {
    let mut shortest = zmij::Buffer::new();
    let text = shortest.format_finite(float).as_bytes();
    if is_plain_fraction(text, float) {
        use_text(text)
    } else {
        use_text(whole.apply_to(Text::lay_out(text).as_bytes()))
    }
}
