//! Floats are written with the fewest digits that round-trip, in the notation of ECMAScript's `Number::toString`.
//!
//! The expected digits come from the `ryu` crate, which shares no code with the `zmij` crate that the libraries use.

use crate::formats::{DAG, MEMO, MULTIBASE, TJSON};
use crate::samples::{Field, field};

/// Returns the significant digits of a positive float, and the position of the decimal point relative to the first of
/// them. For example, 12.5 gives `("125", 2)` and 0.05 gives `("5", -1)`.
fn shortest_digits(float: f64) -> (String, i32) {
    let text = ryu::Buffer::new().format_finite(float).to_owned();
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let places = mantissa.split('.').next().unwrap().len() as i32 + exponent.parse::<i32>().unwrap();
    let digits = mantissa.replace('.', "");
    let leading_zeros = digits.len() - digits.trim_start_matches('0').len();
    (digits.trim_matches('0').to_owned(), places - leading_zeros as i32)
}

/// Formats a positive float as ECMA-262 prescribes in section 6.1.6.1.20.
fn ecmascript(float: f64) -> String {
    let (digits, places) = shortest_digits(float);
    let count = digits.len() as i32;
    match places {
        1..=21 if count <= places => digits + &"0".repeat((places - count) as usize),
        1..=21 => format!("{}.{}", &digits[..places as usize], &digits[places as usize..]),
        -5..=0 => format!("0.{}{digits}", "0".repeat(-places as usize)),
        _ if count == 1 => format!("{digits}e{:+}", places - 1),
        _ => format!("{}.{}e{:+}", &digits[..1], &digits[1..], places - 1),
    }
}

/// Asserts that every format writes `float` as `bare`, plus `.0` after a whole number if the format requires that, and
/// reads that text back as the same bits.
#[track_caller]
fn assert_written_as(float: f64, bare: &str) {
    let with_point = if bare.contains(['.', 'e']) { bare.to_owned() } else { format!("{bare}.0") };
    for (format, text) in [
        (DAG, format!(r#"{{"v":{with_point}}}"#)),
        (MULTIBASE, format!(r#"{{"v":{bare}}}"#)),
        (MEMO, format!(r#"{{"map":{{"v":{{"float":"{bare}"}}}}}}"#)),
        (TJSON, format!(r#"{{"v:f":{with_point}}}"#)),
    ] {
        assert_eq!(format.write(&field(float)).unwrap(), text);
        let read: Field<f64> = format.canonical().unwrap_or(format).read(&text).expect(&text);
        assert_eq!(read.v.to_bits(), float.to_bits(), "{format:?} reading {text}");
    }
}

fn assert_follows_ryu(floats: impl IntoIterator<Item = f64>) {
    for float in floats.into_iter().map(f64::abs).filter(|float| float.is_finite() && *float != 0.0) {
        let text = ecmascript(float);
        assert_written_as(float, &text);
        assert_written_as(-float, &format!("-{text}"));
    }
}

fn with_neighbours(float: f64) -> [f64; 3] {
    [float.next_down(), float, float.next_up()]
}

/// Returns `count` bit patterns that are spread evenly over all of `u64`.
fn spread_bits(count: u64) -> impl Iterator<Item = u64> {
    (1..=count).map(|index| index.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

#[test]
fn there_is_no_exponent_from_a_millionth_up_to_1e21() {
    for (float, text) in [
        (0.0, "0"),
        (-0.0, "-0"),
        (1.0, "1"),
        (100.0, "100"),
        (0.1 + 0.2, "0.30000000000000004"),
        (1e-6, "0.000001"),
        (1.5e-6, "0.0000015"),
        (1e-6f64.next_down(), "9.999999999999997e-7"),
        (1e-7, "1e-7"),
        (1.5e-7, "1.5e-7"),
        (1e16, "10000000000000000"),
        (2f64.powi(68), "295147905179352830000"),
        (1e21f64.next_down(), "999999999999999900000"),
        (1e21, "1e+21"),
        (1e23, "1e+23"),
        (5e-324, "5e-324"),
        (f64::MIN_POSITIVE, "2.2250738585072014e-308"),
        (f64::MIN, "-1.7976931348623157e+308"),
    ] {
        assert_written_as(float, text);
    }
}

#[test]
fn powers_of_ten_and_their_neighbours() {
    assert_follows_ryu((-323..=308).flat_map(|power| with_neighbours(format!("1e{power}").parse().unwrap())));
}

#[test]
fn powers_of_two_and_their_neighbours() {
    let bits = (0..52).map(|shift| 1 << shift).chain((1..2047).map(|exponent| exponent << 52));
    assert_follows_ryu(bits.map(f64::from_bits).flat_map(with_neighbours));
}

#[test]
fn every_count_of_digits_at_every_position_of_the_point() {
    let digits = "12345678912345678";
    let texts = (1..=digits.len()).flat_map(|count| (-9..=24).map(move |e| format!("0.{}e{e}", &digits[..count])));
    assert_follows_ryu(texts.map(|text| text.parse().unwrap()));
}

#[test]
fn floats_from_all_over_the_range() {
    assert_follows_ryu(spread_bits(3000).map(f64::from_bits));
}

/// An `f32` that is widened to an `f64` has few significant bits, so it often lies exactly halfway between two decimals
/// of the shortest length.
#[test]
fn an_f32_is_widened_first() {
    assert_eq!(DAG.write(&0.1f32).unwrap(), "0.10000000149011612");
    let floats = spread_bits(2000).map(|bits| f32::from_bits((bits >> 32) as u32)).filter(|float| float.is_finite());
    for float in floats.chain([f32::MAX, f32::MIN_POSITIVE, f32::from_bits(1)]) {
        assert_follows_ryu([f64::from(float)]);
        for format in [DAG, MULTIBASE, MEMO, TJSON] {
            let text = format.write(&field(float)).unwrap();
            assert_eq!(text, format.write(&field(f64::from(float))).unwrap());
            assert_eq!(format.read::<Field<f32>>(&text).unwrap().v, float);
        }
    }
}
