//! Floats as text: the shortest digits, laid out as ECMAScript's `Number.prototype.toString` does.

use core::hint::select_unpredictable;

use super::digits::{EIGHT, ZEROS, eight_of_value};
use super::shortest::{Digits, EVERYDAY};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, valid_prefix};

/// Room for the text, and for the blocks that overshoot it.
type Room = [u8; 48];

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
    out.extend_with(
        #[inline(always)]
        |room| match float.abs() {
            size if EVERYDAY.contains(&size) => lay_out(float, Digits::of_everyday(size), whole, room),
            _ => write_any(float, whole, room),
        },
    );
}

/// Writes a finite float of any size, and returns the text's length.
#[inline(never)]
fn write_any(float: f64, whole: WholeFloat, room: &mut Room) -> usize {
    let (sign, point_len) = (usize::from(float.is_sign_negative()), 2 * usize::from(whole == WholeFloat::WithPoint));
    if float == 0.0 {
        room[..4].copy_from_slice(if sign == 1 { b"-0.0" } else { b"0.0 " });
        return sign + 1 + point_len;
    }
    let digits = Digits::of_any(float.abs());
    match digits.before_point {
        -5..=15 => lay_out(float, digits, whole, room),
        point @ 16..=21 => {
            let (end, last) = (sign + point as usize, b'0' + digits.seventeenth);
            room[..24].copy_from_slice(b"-00000000000000000000000");
            room[sign..][..16].copy_from_slice(&spell(digits).0.to_le_bytes());
            room[sign + 16] = last;
            let fraction = if point == 16 { last } else { b'0' };
            room[end..][..2].copy_from_slice(&[b'.', fraction]);
            end + if fraction == b'0' { point_len } else { 2 }
        }
        point => {
            let len = lay_out(float, Digits { before_point: 1, ..digits }, WholeFloat::Bare, room);
            let power = (point - 1).unsigned_abs() as u32;
            let zeros = usize::from(power < 100) + usize::from(power < 10);
            let power = (power / 100 + ((power / 10 % 10) << 8) + ((power % 10) << 16) + ZEROS as u32) >> (8 * zeros);
            room[len..][..2].copy_from_slice(if point > 0 { b"e+" } else { b"e-" });
            room[len + 2..][..4].copy_from_slice(&power.to_le_bytes());
            len + 5 - zeros
        }
    }
}

/// Writes the sign of `float` and `digits`, of which from -5 to 15 stand before the point, and returns the length.
#[inline(always)]
fn lay_out(float: f64, digits: Digits, whole: WholeFloat, room: &mut Room) -> usize {
    let ((sixteen, count), Digits { seventeenth, before_point, .. }) = (spell(digits), digits);
    room[0] = b'-';
    let sign = usize::from(float.is_sign_negative());
    let text = &mut room[sign..];
    if before_point <= 0 {
        let first = 2 + before_point.unsigned_abs() % 8;
        text[..8].copy_from_slice(b"0.000000");
        text[first..][..16].copy_from_slice(&sixteen.to_le_bytes());
        text[first + 16] = b'0' + seventeenth;
        return sign + first + count;
    }
    let point = before_point.unsigned_abs() % 16;
    text[..16].copy_from_slice(&sixteen.to_le_bytes());
    text[point] = b'.';
    text[point + 1..][..16].copy_from_slice(&(sixteen >> (8 * point)).to_le_bytes());
    text[17] = b'0' + seventeenth;
    sign + if count > point { count + 1 } else { point + 2 * usize::from(whole == WholeFloat::WithPoint) }
}

/// The text of the first sixteen digits, and how many of all 17 come before the final zeros.
#[inline(always)]
fn spell(Digits { sixteen, seventeenth, .. }: Digits) -> (u128, usize) {
    let digits = u128::from(eight_of_value(sixteen % EIGHT)) << 64 | u128::from(eight_of_value(sixteen / EIGHT));
    let count = select_unpredictable(seventeenth > 0, 17, 16 - digits.leading_zeros() as usize / 8);
    (digits | u128::from(ZEROS) << 64 | u128::from(ZEROS), count)
}

#[cold]
fn not_finite(float: f64, format: &str) -> Error {
    let name = if float.is_nan() { "NaN" } else { "an infinity" };
    Error::new(ErrorKind::Unsupported, format_args!("{format} cannot hold {name}"))
}

/// Refuses, for canonical mode, a float that is not spelt as the writer spells it.
pub fn require_canonical_float(found: &str, canonical: &[u8]) -> Result<()> {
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
    let len = write_any(float, whole, &mut room);
    use_text(&room[..len])
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{format, string::String};

    fn significant_digits(text: &str) -> String {
        text.split('e').next().unwrap().replace(['-', '.'], "").trim_matches('0').into()
    }

    #[test]
    fn floats_of_every_size_have_the_digits_of_zmij() {
        let scattered = (1..100u64).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 12);
        // Mantissas that end in zeros have short decimals, and ties.
        let mantissas =
            scattered.flat_map(|bits| [bits, bits >> (bits % 53) << (bits % 53)]).chain([0, 1, 2, !0 >> 12]);
        let binary = mantissas.flat_map(|bits| (0..2047).map(move |exponent| f64::from_bits(exponent << 52 | bits)));
        let decimal = (-324..306).flat_map(|power| (1..100).map(move |digits| format!("{digits}e{power}")));
        let decimal =
            decimal.map(|text| text.parse::<f64>().unwrap()).flat_map(|at| [at.next_down(), at, -at.next_up()]);
        for float in binary.chain(decimal) {
            let mut out = Buffer::new();
            write_float(float, WholeFloat::WithPoint, &mut out);
            let text = valid_prefix(&out);
            assert_eq!(text.parse::<f64>().unwrap().to_bits(), float.to_bits(), "{text}");
            assert_eq!(significant_digits(text), significant_digits(zmij::Buffer::new().format(float)), "{text}");
            with_float_text(float, WholeFloat::Bare, |bare| {
                assert_eq!(valid_prefix(bare), text.trim_end_matches(".0"))
            });
        }
    }
}
