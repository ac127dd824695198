//! A number is read and written exactly, or is correctly rounded, or causes an error. It never changes silently.

use serde_dagjson::{ErrorKind::*, Value};

use crate::check::{read_as_type_fails, reads, rejects, round_trip, round_trip_all, write_fails};
use crate::formats::{DAG, Format, MEMO, TJSON};
use crate::samples::{Field, field};

/// Returns a document in each format whose member `v` is the integer `digits`.
fn integer_documents(digits: &str) -> [(Format, String); 3] {
    let tag = if digits.starts_with('-') { 'i' } else { 'u' };
    [
        (DAG, format!(r#"{{"v":{digits}}}"#)),
        (MEMO, format!(r#"{{"map":{{"v":{digits}}}}}"#)),
        (TJSON, format!(r#"{{"v:{tag}":"{digits}"}}"#)),
    ]
}

/// Returns a document in each format whose member `v` is the float `digits`.
fn float_documents(digits: &str) -> [(Format, String); 3] {
    [
        (DAG, format!(r#"{{"v":{digits}}}"#)),
        (MEMO, format!(r#"{{"map":{{"v":{{"float":"{digits}"}}}}}}"#)),
        (TJSON, format!(r#"{{"v:f":{digits}}}"#)),
    ]
}

#[test]
fn an_integer_outside_its_field_is_an_error() {
    for (format, text) in integer_documents("256") {
        read_as_type_fails::<Field<u8>>(format, &text, OutOfRange);
    }
    for (format, text) in integer_documents("-1") {
        read_as_type_fails::<Field<u64>>(format, &text, OutOfRange);
        read_as_type_fails::<Field<u128>>(format, &text, OutOfRange);
    }
    for (format, text) in integer_documents("9223372036854775808") {
        read_as_type_fails::<Field<i64>>(format, &text, OutOfRange);
        reads(format, &text, &field(1i128 << 63));
    }
    read_as_type_fails::<u64>(DAG, "18446744073709551616", OutOfRange);
    read_as_type_fails::<i64>(DAG, "-9223372036854775809", OutOfRange);
    read_as_type_fails::<i128>(DAG, "170141183460469231731687303715884105728", OutOfRange);
}

#[test]
fn dag_json_integers_have_128_bits() {
    let min = "-170141183460469231731687303715884105728";
    let max = "340282366920938463463374607431768211455";
    round_trip(DAG, &i128::MIN, min);
    round_trip(DAG, &u128::MAX, max);
    round_trip(DAG, &Value::from(i128::MIN), min);
    round_trip(DAG, &Value::from(u128::MAX), max);
    rejects(DAG, OutOfRange, &["-170141183460469231731687303715884105729", "340282366920938463463374607431768211456"]);
}

#[test]
fn the_other_formats_stop_at_64_bits_also_for_wider_fields() {
    let min = i128::from(i64::MIN);
    let max = i128::from(u64::MAX);
    round_trip_all(
        &(min, max),
        [
            "[-9223372036854775808,18446744073709551615]",
            "[-9223372036854775808,18446744073709551615]",
            r#"{"0:i":"-9223372036854775808","1:u":"18446744073709551615"}"#,
        ],
    );
    for beyond in [min - 1, max + 1] {
        for (format, text) in &integer_documents(&beyond.to_string())[1..] {
            rejects(*format, OutOfRange, &[text]);
            assert_eq!(format.read::<Field<i128>>(text).unwrap_err().kind(), OutOfRange);
            write_fails(*format, &field(beyond), OutOfRange, "v");
            write_fails(*format, &field(u128::MAX), OutOfRange, "v");
        }
    }
}

#[test]
fn an_integer_field_rejects_a_float() {
    for (format, text) in float_documents("1.0").into_iter().chain(float_documents("1e2")) {
        read_as_type_fails::<Field<i64>>(format, &text, Mismatch);
        read_as_type_fails::<Field<i128>>(format, &text, Mismatch);
    }
}

#[test]
fn a_float_field_accepts_an_integer() {
    for (format, text) in integer_documents("-3") {
        reads(format, &text, &field(-3f64));
        reads(format, &text, &field(-3f32));
    }
    reads(DAG, "340282366920938463463374607431768211455", &2f64.powi(128));
}

#[test]
fn a_finite_float_too_large_for_f32_is_an_error() {
    for (format, text) in float_documents("3.5e38").into_iter().chain(float_documents("-1e300")) {
        read_as_type_fails::<Field<f32>>(format, &text, OutOfRange);
    }
    for (format, text) in float_documents("3.4028235e38") {
        reads(format, &text, &field(f32::MAX));
    }
    read_as_type_fails::<f32>(DAG, "340282366920938463463374607431768211455", OutOfRange);
    reads(MEMO, r#"{"float":"-Infinity"}"#, &f32::NEG_INFINITY);
}

#[test]
fn floats_are_correctly_rounded() {
    let just_past_a_tie = format!("9007199254740993.{}1", "0".repeat(800));
    for (digits, float) in [
        ("9007199254740993.0", 9_007_199_254_740_992.0),
        ("9007199254740995.0", 9_007_199_254_740_996.0),
        (&just_past_a_tie, 9_007_199_254_740_994.0),
        ("2.2250738585072011e-308", f64::MIN_POSITIVE.next_down()),
        ("2.4703282292062327e-324", 0.0),
        ("2.4703282292062328e-324", f64::from_bits(1)),
        ("1.7976931348623158e308", f64::MAX),
        ("1e-99999999999999999999", 0.0),
        ("0e99999999999999999999", 0.0),
    ] {
        for (format, text) in float_documents(digits) {
            reads(format, &text, &field(float));
        }
    }
}

/// Each number here lies just above the midpoint between two `f32`s. If it were rounded to an `f64` first, it would
/// become the exact midpoint, and would then be rounded down instead of up.
#[test]
fn an_f32_is_rounded_once() {
    for (format, text) in float_documents("1.00000005960464477539062501") {
        assert_eq!(format.read::<Field<f32>>(&text).unwrap().v, 1f32.next_up(), "{format:?}");
    }
    for (format, text) in integer_documents(&((1u64 << 60) + (1 << 36) + 1).to_string()) {
        reads(format, &text, &field(2f32.powi(60).next_up()));
    }
}

#[test]
fn a_float_that_overflows_is_an_error_except_in_memodb_json() {
    for (digits, infinity) in [("1.7976931348623159e308", f64::INFINITY), ("-1e999", f64::NEG_INFINITY)] {
        for (format, text) in float_documents(digits) {
            if format == MEMO { reads(format, &text, &field(infinity)) } else { rejects(format, OutOfRange, &[&text]) }
        }
    }
}

/// Defines a type whose visitor implements only the `visit_` method for the integer type that it requests. Such a
/// visitor works with `serde_json`, so it must work here too.
macro_rules! single_method_visitor {
    ($name:ident($integer:ty): $request:ident, $visit:ident) => {
        #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
        struct $name($integer);

        impl serde::de::Visitor<'_> for $name {
            type Value = Self;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("an amount")
            }

            fn $visit<E>(self, integer: $integer) -> Result<Self, E> {
                Ok(Self(integer))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.$request(Self(0))
            }
        }
    };
}

#[test]
fn a_visitor_gets_the_type_of_integer_that_it_asked_for() {
    single_method_visitor!(OnlyU64(u64): deserialize_u64, visit_u64);
    single_method_visitor!(OnlyU128(u128): deserialize_u128, visit_u128);
    single_method_visitor!(OnlyI128(i128): deserialize_i128, visit_i128);

    for (format, text) in integer_documents("5").into_iter().chain([(TJSON, r#"{"v:i":"5"}"#.into())]) {
        reads(format, &text, &field(OnlyU64(5)));
        reads(format, &text, &field(OnlyU128(5)));
        reads(format, &text, &field(OnlyI128(5)));
    }
    for (format, text) in integer_documents("-5") {
        reads(format, &text, &field(OnlyI128(-5)));
    }
    reads(DAG, "18446744073709551616", &OnlyI128(1 << 64));
    reads(DAG, r#"{"5":true}"#, &std::collections::BTreeMap::from([(OnlyU128(5), true)]));
}
