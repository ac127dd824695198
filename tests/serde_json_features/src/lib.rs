//! Any crate in a build can turn on a feature of `serde_json`. No document may change by that.
#![cfg(test)]

use std::collections::BTreeMap;

use serde::Serialize;
use serde_dagjson::{ErrorKind, Result, Value, to_value, value};
use serde_json::{json, value::RawValue};

const ENVELOPES: serde_tjson::Options = serde_tjson::Options::new().envelopes(true);

fn everywhere(value: &impl Serialize) -> [Result<String>; 6] {
    [
        serde_dagjson::to_string(value),
        serde_memodbjson::to_string(value),
        serde_tjson::to_string(value),
        ENVELOPES.to_string(value),
        serde_memodbjson::to_cid(value).map(|cid| cid.to_string()),
        to_value(value).and_then(|value| ENVELOPES.to_string(&value)),
    ]
}

#[track_caller]
fn assert_written_alike(json: &impl Serialize, plain: &impl Serialize) {
    let outcome = |result: Result<String>| result.map_err(|error| error.to_string());
    assert_eq!(everywhere(json).map(outcome), everywhere(plain).map(outcome));
}

#[test]
fn the_feature_is_on() {
    assert_eq!(serde_json::from_str::<serde_json::Value>("1.50").unwrap().to_string(), "1.50");
}

#[test]
fn a_number_is_written_as_it_is_without_the_feature() {
    let numbers: [(&str, Value); 11] = [
        ("1.5", 1.5.into()),
        ("1.50", 1.5.into()),
        ("1e2", 100.0.into()),
        ("0", 0u64.into()),
        ("-0", (-0.0).into()),
        ("-7", (-7).into()),
        ("18446744073709551615", u64::MAX.into()),
        ("-9223372036854775808", i64::MIN.into()),
        ("18446744073709551616", 18446744073709551616.0.into()),
        ("-9223372036854775809", (-9223372036854775808.0).into()),
        ("1000000000000000000000000000000000000000000", 1e42.into()),
    ];
    for (text, plain) in numbers {
        let number: serde_json::Value = serde_json::from_str(text).unwrap();
        assert_written_alike(&number, &plain);
        assert_written_alike(&json!({"n": number, "a": [number, number]}), &value!({"n": plain, "a": [plain, plain]}));
        assert_written_alike(&(&number, Some(&number), "a"), &(&plain, Some(&plain), "a"));
    }
    assert_eq!(serde_dagjson::to_string(&json!({"n": 1.5})).unwrap(), r#"{"n":1.5}"#);
}

#[test]
fn a_number_is_no_level_and_has_only_its_own_length() {
    assert_eq!(serde_dagjson::Options::new().max_depth(1).max_bytes(3).to_string(&json!([1])).unwrap(), "[1]");
    let mut serializer = serde_dagjson::Serializer::new();
    json!(2.5).serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_vec(), b"2.5");
}

#[test]
fn a_number_that_overflows_is_refused() {
    let json: serde_json::Value = serde_json::from_str(r#"{"n":1e400}"#).unwrap();
    for error in everywhere(&json).map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.path()), (ErrorKind::OutOfRange, "n"));
    }
}

#[test]
fn numbers_are_read() {
    let text = r#"{"n":[1,-2,1.5]}"#;
    assert_eq!(serde_dagjson::from_str::<serde_json::Value>(text).unwrap(), json!({"n": [1, -2, 1.5]}));
}

#[test]
fn a_real_key_with_a_private_name_stays_a_key() {
    for name in ["$serde_json::private::Number", "$serde_json::private::RawValue"] {
        let map = BTreeMap::from([(name, "1.5")]);
        assert_eq!(serde_dagjson::to_string(&map).unwrap(), format!(r#"{{"{name}":"1.5"}}"#));
        assert_eq!(to_value(&map).unwrap()[name], "1.5");
    }
}

#[test]
fn a_raw_value_is_refused_by_name() {
    let raw = BTreeMap::from([("raw", RawValue::from_string("[1]".into()).unwrap())]);
    let reading = serde_dagjson::from_str::<BTreeMap<String, Box<RawValue>>>(r#"{"raw":[1]}"#).unwrap_err();
    for error in everywhere(&raw).map(Result::unwrap_err).into_iter().chain([reading]) {
        assert!(error.path() == "raw" && error.message().contains("RawValue"), "{error}");
        assert!(!error.message().contains("private"), "{error}");
    }
}
