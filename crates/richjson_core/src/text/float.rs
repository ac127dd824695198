//! Floats as text: the shortest digits, laid out as ECMAScript's `Number.prototype.toString` does.

use core::iter;

use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, append_shortest, valid_prefix};

/// How a float with no fraction ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WholeFloat {
    /// `1.0`
    WithPoint,
    /// `1`
    Bare,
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
    // No layout has an exponent here, so `zmij`'s text can stand as it is.
    if !(1e-4..1e15).contains(&float.abs()) {
        return write_any_float(float, whole, out);
    }
    append_shortest(out, float);
    if whole == WholeFloat::Bare && out.ends_with(b".0") {
        out.truncate(out.len() - 2);
    }
}

#[inline(never)]
fn write_any_float(float: f64, whole: WholeFloat, out: &mut Buffer) {
    with_float_text(float, whole, |text| out.extend(text));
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
    let mut laid_out;
    let mut text = shortest.format_finite(float).as_bytes();
    // `zmij` turns to exponents sooner than ECMAScript does; without one, the two layouts are the same.
    if matches!(text, [.., b'e', _] | [.., b'e', _, _] | [.., b'e', _, _, _] | [.., b'e', _, _, _, _]) {
        laid_out = Text::default();
        lay_out(text, &mut laid_out);
        text = &laid_out.bytes[..laid_out.len];
    }
    if whole == WholeFloat::Bare {
        text = text.strip_suffix(b".0").unwrap_or(text);
    }
    use_text(text)
}

#[derive(Default)]
struct Text {
    bytes: [u8; 32],
    len: usize,
}

impl Text {
    fn extend<'a>(&mut self, bytes: impl IntoIterator<Item = &'a u8>) -> &mut Self {
        for &byte in bytes {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
        self
    }
}

/// Rewrites `-d.ddde-x`.
fn lay_out(scientific: &[u8], out: &mut Text) {
    let mut halves = scientific.split(|&byte| byte == b'e');
    let (mantissa, power) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
    let digits = mantissa.iter().filter(|byte| byte.is_ascii_digit());
    let power_digits = power.iter().filter(|byte| byte.is_ascii_digit());
    let magnitude = power_digits.fold(0, |sum, digit| sum * 10 + usize::from(digit - b'0'));
    let zeros = iter::repeat(&b'0');

    let sign = mantissa.first().filter(|&&byte| byte == b'-');
    match (power.starts_with(b"-"), magnitude) {
        (true, ..=6) => out.extend(sign).extend(b"0.").extend(zeros.take(magnitude - 1)).extend(digits),
        (false, ..=20) => {
            let mut fraction = digits.clone().skip(magnitude + 1).peekable();
            let filler = fraction.peek().is_none().then_some(&b'0');
            out.extend(sign).extend(digits.chain(zeros).take(magnitude + 1)).extend(b".").extend(fraction.chain(filler))
        }
        (is_small, _) => out
            .extend(mantissa)
            .extend(if is_small { b"e-" } else { b"e+" })
            .extend(itoa::Buffer::new().format(magnitude).as_bytes()),
    };
}
