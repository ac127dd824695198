//! Writes floats with the fewest digits that round-trip, in the notation of JavaScript's `Number.prototype.toString`.
//!
//! DAG-JSON, MemoDB JSON and TJSON all write floats this way, and require this text when they read canonical input. The
//! `zmij` crate finds the digits. Its text is the same as JavaScript's, except in two ranges where `zmij` uses an
//! exponent and JavaScript does not:
//!
//! | magnitude          | `zmij`    | this module           |
//! |--------------------|-----------|-----------------------|
//! | below 1e-6         | `1.5e-7`  | the same              |
//! | 1e-6 up to 1e-5    | `1.5e-6`  | `0.0000015`           |
//! | 1e-5 up to 1e16    | `1500.0`  | the same              |
//! | 1e16 up to 1e21    | `1.5e+16` | `15000000000000000.0` |
//! | 1e21 and above     | `1.5e+21` | the same              |
//!
//! This notation must not change, because a document's CID is a hash of its text. The tests below check the notation at
//! every power of ten, so they fail if a new version of `zmij` changes any row of the table.

use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, valid_utf8_prefix};

/// Whether a float with no fractional part is written with `.0` at its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WholeFloat {
    /// The float 1 is written `1.0`.
    WithPoint,
    /// The float 1 is written `1`.
    Bare,
}

/// The buffer of the float formatter `zmij`, padded to 128 bytes so that no other variable is next to it on the stack.
///
/// The padding avoids a processor stall. `zmij` calls `memset` on its buffer, and glibc's AVX-512 `memset` uses a
/// masked 64-byte store, which delays reads of any other variable within those 64 bytes. Without the padding, whole
/// floats and floats below 1 take twice as long to write.
#[repr(align(128))]
struct PaddedZmijBuffer(zmij::Buffer);

/// Appends `float` to `out` as a JSON number.
///
/// # Errors
///
/// Returns `Unsupported` if `float` is NaN or infinite. `format_name`, such as "DAG-JSON", is used in the message.
#[inline]
pub fn write_finite_float(float: f64, whole: WholeFloat, format_name: &'static str, out: &mut Buffer) -> Result<()> {
    if !float.is_finite() {
        return Err(not_finite_error(float, format_name));
    }
    write_float(float, whole, out);
    Ok(())
}

#[cold]
fn not_finite_error(float: f64, format_name: &str) -> Error {
    let name = if float.is_nan() { "NaN" } else { "an infinity" };
    Error::new(ErrorKind::Unsupported, format_args!("{format_name} cannot hold {name}"))
}

/// Appends `float`, which must be finite, to `out`.
#[inline]
pub fn write_float(float: f64, whole: WholeFloat, out: &mut Buffer) {
    // Take the slow path for magnitudes in 1e-6..1e-5 and 1e16..1e21, where the `zmij` crate writes an exponent that we
    // must remove. It is cheaper to test the slightly wider ranges 2^-20..2^-16 and 2^53..2^70, using the float's
    // binary exponent. An `f64` stores that exponent, plus 1023, in bits 52 to 62.
    let binary_exponent = ((float.to_bits() >> 52) & 0x7ff) as i32 - 1023;
    if matches!(binary_exponent, -20..-16 | 53..70) {
        return write_float_slow(float, whole, out);
    }

    out.extend_with_zmij(float);
    if whole == WholeFloat::Bare && out.ends_with(b".0") {
        out.truncate(out.len() - 2);
    }
}

#[cold]
fn write_float_slow(float: f64, whole: WholeFloat, out: &mut Buffer) {
    with_float_text(float, whole, |text| out.extend(text));
}

/// Formats `float`, which must be finite, into a buffer on the stack, and calls `use_text` with the text.
#[inline]
pub fn with_float_text<T>(float: f64, whole: WholeFloat, use_text: impl FnOnce(&[u8]) -> T) -> T {
    let mut zmij_buffer = PaddedZmijBuffer(zmij::Buffer::new());
    let mut text = zmij_buffer.0.format_finite(float).as_bytes();

    // Match JavaScript's notation. In these two ranges the `zmij` crate writes an exponent and JavaScript does not, so
    // expand it: `1.5e-6` becomes `0.0000015`.
    let mut expanded;
    if matches!(float.abs(), 1e-6..1e-5 | 1e16..1e21) {
        expanded = [b'0'; 32];
        text = expand_exponent(text, &mut expanded);
    }

    if whole == WholeFloat::Bare {
        text = text.strip_suffix(b".0").unwrap_or(text);
    }
    use_text(text)
}

/// Converts the float in `text` from exponent notation to plain decimal notation. The result is written into `zeros`,
/// which the caller must have filled with the character `0`.
///
/// The exponent must be -6, or from +16 to +20. For example, `-1.5e-6` becomes `-0.0000015`, and `1.5e+16` becomes
/// `15000000000000000.0`.
#[cold]
fn expand_exponent<'a>(text: &[u8], zeros: &'a mut [u8; 32]) -> &'a [u8] {
    let mut sign_len = 0;
    if text[0] == b'-' {
        zeros[0] = b'-';
        sign_len = 1;
    }
    let unsigned = &mut zeros[sign_len..];

    let unsigned_len = match &text[sign_len..] {
        [mantissa @ .., b'e', b'-', b'6'] => {
            let first_digit = "0.00000".len();
            unsigned[1] = b'.';
            first_digit + copy_digits(mantissa, &mut unsigned[first_digit..])
        }
        [mantissa @ .., b'e', b'+', tens, ones] => {
            // Copy the digits, and put the decimal point after `exponent + 1` places: `1.5e+16` becomes
            // `15000000000000000.0`. No digit comes after the point, because there are at most 17 digits and the
            // exponent is at least 16.
            let exponent = usize::from((tens - b'0') * 10 + (ones - b'0'));
            copy_digits(mantissa, unsigned);
            unsigned[exponent + 1] = b'.';
            exponent + 1 + ".0".len()
        }
        _ => unreachable!("`zmij` has changed its notation"),
    };
    &zeros[..sign_len + unsigned_len]
}

/// Copies the digits of a `mantissa` such as `1` or `1.25` to `out`, without the point. Returns the number of digits.
fn copy_digits(mantissa: &[u8], out: &mut [u8]) -> usize {
    let fraction = mantissa.get(2..).unwrap_or_default();
    out[0] = mantissa[0];
    out[1..][..fraction.len()].copy_from_slice(fraction);
    1 + fraction.len()
}

/// Checks that a float in the input is in canonical form. `found` is the float's text in the input, and `canonical` is
/// the text that the serializer would write for the same float.
///
/// # Errors
///
/// Returns `NotCanonical` if `found` differs from `canonical`.
pub fn require_canonical_float(found: &str, canonical: &[u8]) -> Result<()> {
    if found.as_bytes() == canonical {
        return Ok(());
    }
    let canonical = valid_utf8_prefix(canonical);
    Err(Error::new(ErrorKind::NotCanonical, format_args!("not canonical: this float is written `{canonical}`")))
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String};

    use super::*;

    /// Returns the text of `float`, after checking that `write_float` and `with_float_text` agree on it.
    fn text_of(float: f64, whole: WholeFloat) -> String {
        let mut out = Buffer::new();
        write_float(float, whole, &mut out);
        with_float_text(float, whole, |text| assert_eq!(text, &*out));
        valid_utf8_prefix(&out).into()
    }

    /// Returns the text that JavaScript writes for a positive float. This reference uses the standard library's
    /// formatting, so that it is independent of the `zmij` crate that the code under test uses.
    fn javascript_text(float: f64) -> String {
        match float {
            ..1e-6 => format!("{float:e}"),
            1e21.. => format!("{float:e}").replace('e', "e+"),
            _ => format!("{float}"),
        }
    }

    #[test]
    fn the_notation_is_that_of_javascript_at_every_power_of_ten() {
        for exponent in -323..=307 {
            for mantissa in ["1", "1.5", "9", "1.0000001", "9.87654321012345"] {
                let float: f64 = format!("{mantissa}e{exponent}").parse().unwrap();
                let bare = javascript_text(float);
                let with_point = if bare.contains(['.', 'e']) { bare.clone() } else { format!("{bare}.0") };

                assert_eq!(text_of(float, WholeFloat::Bare), bare);
                assert_eq!(text_of(-float, WholeFloat::Bare), format!("-{bare}"));
                assert_eq!(text_of(float, WholeFloat::WithPoint), with_point);
            }
        }
    }

    #[test]
    fn the_notation_changes_exactly_at_each_boundary() {
        for boundary in [1e-6f64, 1e-5, 1e16, 1e17, 1e21] {
            for float in [boundary.next_down(), boundary, boundary.next_up()] {
                assert_eq!(text_of(float, WholeFloat::Bare), javascript_text(float));
            }
        }
    }

    #[test]
    fn zero_keeps_its_sign() {
        assert_eq!(text_of(0.0, WholeFloat::WithPoint), "0.0");
        assert_eq!(text_of(-0.0, WholeFloat::WithPoint), "-0.0");
        assert_eq!(text_of(-0.0, WholeFloat::Bare), "-0");
    }

    /// Each float here is equally close to two shortest decimals. For example, 2^50 + 0.25 can end in .2 or .3.
    #[test]
    fn a_tie_is_rounded_to_an_even_digit() {
        let two_to_the_50 = (1u64 << 50) as f64;
        assert_eq!(text_of(two_to_the_50 + 0.25, WholeFloat::Bare), "1125899906842624.2");
        assert_eq!(text_of(two_to_the_50 + 0.75, WholeFloat::Bare), "1125899906842624.8");
        assert_eq!(text_of(1.0 / f64::from(1 << 25), WholeFloat::Bare), "2.9802322387695312e-8");
    }
}
