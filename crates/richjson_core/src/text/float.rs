//! Floats as text: the shortest digits, laid out as ECMAScript's `Number.prototype.toString` does.

use super::layout::{Text, is_scientific};
use super::shortest::{Room, SIZES, write_shortest};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, valid_prefix};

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
    if SIZES.contains(&float.abs()) {
        out.extend_with(
            #[inline(always)]
            |room| write_shortest(float, whole, room),
        );
    } else {
        write_any_float(float, whole, out);
    }
}

#[inline(never)]
fn write_any_float(float: f64, whole: WholeFloat, out: &mut Buffer) {
    out.extend_with(|room| write_in(room, float, whole));
}

#[inline(never)]
fn write_in(room: &mut Room, float: f64, whole: WholeFloat) -> usize {
    if SIZES.contains(&float.abs()) {
        return write_shortest(float, whole, room);
    }
    let (mut digits, laid_out) = (zmij::Buffer::new(), &mut Text::default());
    let text = match float.abs() {
        0.0 => &b"-0.0"[usize::from(float.is_sign_positive())..],
        size => match digits.format_finite(float).as_bytes() {
            spelling if !(1e-6..1e21).contains(&size) && is_scientific(spelling) => spelling,
            spelling => {
                *laid_out = Text::lay_out(spelling);
                laid_out.as_bytes()
            }
        },
    };
    let text = whole.apply_to(text);
    room[..text.len()].copy_from_slice(text);
    text.len()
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
    let mut room = [0; size_of::<Room>()];
    let len = write_in(&mut room, float, whole);
    use_text(&room[..len])
}
