//! Checks the examples and rules of the specification of MemoDB's JSON format, with one or two tests for each data
//! type.

use serde_memodbjson::{ByteBuf, Cid, ErrorKind::*, Value};

use crate::check::{reads, rejects, rewrites, round_trip};
use crate::formats::MEMO;
use crate::samples::map;

/// Returns the specification's example CID, `uAXEAAfY`, built from the bytes that the specification lists.
fn example_cid() -> Cid {
    Cid::try_from(&[0x01, 0x71, 0x00, 0x01, 0xf6][..]).unwrap()
}

#[test]
fn the_overview_example_round_trips() {
    let node = Value::from(map([
        ("foo", example_cid().into()),
        ("bar", 1.0.into()),
        ("baz", ByteBuf::from([0x55, 0xaa]).into()),
    ]));
    let spaced = r#"{ "map": { "foo": {"cid": "uAXEAAfY"}, "bar": {"float": "1"}, "baz": {"base64": "Vao="} } }"#;
    reads(MEMO, spaced, &node);
    round_trip(MEMO, &node, r#"{"map":{"bar":{"float":"1"},"baz":{"base64":"Vao="},"foo":{"cid":"uAXEAAfY"}}}"#);
}

#[test]
fn null_and_booleans_are_plain_json() {
    round_trip(MEMO, &Value::Null, "null");
    round_trip(MEMO, &Value::Bool(true), "true");
    round_trip(MEMO, &Value::Bool(false), "false");
}

#[test]
fn an_integer_is_a_json_number_without_a_point_or_exponent() {
    round_trip(MEMO, &Value::from(1234), "1234");
    round_trip(MEMO, &Value::from(-1_000_000), "-1000000");
    round_trip(MEMO, &Value::from(i64::MIN), "-9223372036854775808");
    round_trip(MEMO, &Value::from(i64::MAX), "9223372036854775807");
    round_trip(MEMO, &Value::from(u64::MAX), "18446744073709551615");
    rejects(MEMO, InvalidNumber, &["1.0", "1.5", "1e2", "1E2", "-0.0"]);
}

#[test]
#[allow(clippy::approx_constant, reason = "the specification's example")]
fn a_float_is_a_wrapped_string() {
    for (float, text) in
        [(3.142, "3.142"), (1.0, "1"), (-0.0, "-0"), (f64::INFINITY, "Infinity"), (f64::NEG_INFINITY, "-Infinity")]
    {
        let text = format!(r#"{{"float":"{text}"}}"#);
        round_trip(MEMO, &float, &text);
        assert_eq!(MEMO.read::<f64>(&text).unwrap().to_bits(), float.to_bits());
    }
    assert!(MEMO.read::<f64>(r#"{"float": "NaN"}"#).unwrap().is_nan());
    assert_eq!(MEMO.write(&f64::NAN).unwrap(), r#"{"float":"NaN"}"#);
}

#[test]
fn the_example_float_with_many_digits_is_rounded_correctly() {
    let digits = "-1.00000000000000065042509409911827826032367803636410424129692898e-308";
    reads(MEMO, &format!(r#"{{"float": "{digits}"}}"#), &digits.parse::<f64>().unwrap());
}

#[test]
fn a_float_is_a_string_that_holds_a_json_number_or_a_name() {
    let names = ["nan", "NAN", "-NaN", "inf", "infinity", "+Infinity"];
    for text in names.into_iter().chain(["", " 1", "1 ", "+1", "01", ".5", "1.", "1e", "0x1", "1_0", "-"]) {
        rejects(MEMO, InvalidNumber, &[&format!(r#"{{"float":"{text}"}}"#)]);
    }
    rejects(MEMO, InvalidWrapper, &[r#"{"float":1}"#]);
}

#[test]
fn text_is_a_plain_json_string() {
    round_trip(MEMO, &Value::from("text"), r#""text""#);
    round_trip(MEMO, &Value::from(""), r#""""#);
    round_trip(MEMO, &Value::from("\0"), r#""\u0000""#);
    reads(MEMO, r#""\uD83D\uDE10""#, &Value::from("\u{1f610}"));
}

#[test]
fn bytes_are_wrapped_padded_base64() {
    round_trip(MEMO, &ByteBuf::from("ascii"), r#"{"base64":"YXNjaWk="}"#);
    round_trip(MEMO, &ByteBuf::new(), r#"{"base64":""}"#);
    for text in ["YXNjaWk", "YXNjaWk==", "YXNj aWk=", r"YXNjaWk=\n", "-_8=", "===="] {
        rejects(MEMO, InvalidBytes, &[&format!(r#"{{"base64":"{text}"}}"#)]);
    }
}

#[test]
fn a_cid_is_wrapped_multibase_base64url() {
    round_trip(MEMO, &example_cid(), r#"{"cid":"uAXEAAfY"}"#);
    for text in ["bafyqaapw", "mAXEAAfY", "UAXEAAfY=", "uAXEAAfY=", "AXEAAfY", "u", ""] {
        rejects(MEMO, InvalidLink, &[&format!(r#"{{"cid":"{text}"}}"#)]);
    }
}

#[test]
fn a_list_is_a_plain_json_array() {
    round_trip(MEMO, &Value::List(vec!["foo".into(), false.into()]), r#"["foo",false]"#);
    round_trip(MEMO, &Value::List(Vec::new()), "[]");
}

#[test]
fn a_map_is_wrapped_and_may_have_any_key() {
    let node = Value::from_iter([("key", "value"), ("key2", "value2")]);
    round_trip(MEMO, &node, r#"{"map":{"key":"value","key2":"value2"}}"#);
    reads(MEMO, r#"{"map": {"key2": "value2", "key": "value"}}"#, &node);
    round_trip(MEMO, &Value::Map(map([])), r#"{"map":{}}"#);
    round_trip(MEMO, &Value::from_iter([("float", 1)]), r#"{"map":{"float":1}}"#);
    round_trip(MEMO, &Value::from_iter([("/", "a path")]), r#"{"map":{"/":"a path"}}"#);
}

#[test]
fn output_is_deterministic() {
    rewrites(MEMO, r#"{ "map": { "aa": 1, "c": 2, "b": 3 } }"#, r#"{"map":{"b":3,"c":2,"aa":1}}"#);
    rewrites(MEMO, r#"["\u000a", "\u000A", "\n", "\u0041\/"]"#, r#"["\n","\n","\n","A/"]"#);
}
