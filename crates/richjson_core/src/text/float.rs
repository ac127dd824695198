//! Floats as text: the shortest digits, laid out as ECMAScript's `Number.prototype.toString` does.

use super::digits::{write_four_places, write_i64, write_u64};
use super::layout::{Text, is_plain_fraction};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, append_shortest, valid_prefix};

/// From here to twice this, a float has ten bits after its point.
const TEN_BITS: f64 = (1u64 << 42) as f64;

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
    // Prices and the like are written 1.7 times as fast without `zmij`; "prices, write" shows it.
    let scaled = (float.abs() * 1e4 + TEN_BITS).to_bits() ^ TEN_BITS.to_bits();
    if scaled & (u64::MAX << 52 | 0x3ff) == 0 && write_short(float, scaled >> 10, whole, out) {
        return;
    }
    let start = out.len();
    append_shortest(out, float);
    if !is_plain_fraction(&out[start..], float) {
        lay_out_again(float, start, whole, out);
    }
}

/// Appends `float` if it is so many ten-thousandths, and says whether it is.
#[inline(never)]
fn write_short(float: f64, ten_thousandths: u64, whole: WholeFloat, out: &mut Buffer) -> bool {
    // No two numbers of up to 15 digits are the same float, so one that gives this float has its shortest digits.
    if ten_thousandths.cast_signed() as f64 / 1e4 != float.abs() {
        return false;
    }
    out.extend_from_block(*b"-", float.is_sign_negative().into());
    write_u64(ten_thousandths / 10_000, out);
    write_four_places(ten_thousandths % 10_000, whole == WholeFloat::WithPoint, out);
    true
}

#[inline(never)]
fn lay_out_again(float: f64, start: usize, whole: WholeFloat, out: &mut Buffer) {
    if float.abs() < 1e15 && float as i64 as f64 == float {
        out.truncate(start);
        write_i64(float as i64, out);
        return write_four_places(0, whole == WholeFloat::WithPoint, out);
    }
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
