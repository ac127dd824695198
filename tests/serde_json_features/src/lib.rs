//! Any crate in a build can turn on a feature of `serde_json`, and no document may change because of that.
//!
//! These tests also pin the private names that `serde_json` uses under `arbitrary_precision`: the struct and key
//! `$serde_json::private::Number`, and the type `NumberFieldDeserializer`.
#![cfg(test)]

mod embedded;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_dagjson::{ErrorKind, JsonForm, Result, Value, to_value, value};
use serde_json::{json, value::RawValue};

const ENVELOPES: serde_tjson::Options = serde_tjson::Options::new().envelopes(true);

/// Writes `value` through each of our serializers.
fn write_everywhere(value: &impl Serialize) -> [Result<String>; 6] {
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
    assert_eq!(write_everywhere(json).map(outcome), write_everywhere(plain).map(outcome));
}

#[test]
fn the_feature_is_on() {
    assert_eq!(serde_json::from_str::<serde_json::Value>("1.50").unwrap().to_string(), "1.50");
}

/// Returns texts of numbers, each with the value that `serde_json` reads from it without `arbitrary_precision`.
fn numbers() -> [(&'static str, Value); 11] {
    [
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
    ]
}

#[test]
fn a_number_is_written_as_it_is_without_the_feature() {
    for (text, plain) in numbers() {
        let number: serde_json::Value = serde_json::from_str(text).unwrap();
        assert_written_alike(&number, &plain);
        assert_written_alike(&json!({"n": number, "a": [number, number]}), &value!({"n": plain, "a": [plain, plain]}));
        assert_written_alike(&(&number, Some(&number), "a"), &(&plain, Some(&plain), "a"));
    }
    assert_eq!(serde_dagjson::to_string(&json!({"n": 1.5})).unwrap(), r#"{"n":1.5}"#);
}

#[derive(Deserialize)]
struct Flat {
    #[serde(flatten)]
    rest: Value,
}

#[derive(Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    A { a: Value },
}

#[test]
fn our_value_reads_a_number_as_it_does_without_the_feature() {
    for (number, plain) in numbers() {
        let text = format!(r#"{{"a":[{number}],"type":"A"}}"#);
        let expected = value!({"a": [plain], "type": "A"});
        let mut json = serde_json::Deserializer::from_str(&text);
        assert_eq!(serde_json::from_str::<Value>(number).unwrap(), plain);
        assert_eq!(serde_json::from_reader::<_, Value>(text.as_bytes()).unwrap(), expected);
        assert_eq!(serde_json::from_str::<Flat>(&text).unwrap().rest, expected);
        assert!(matches!(serde_json::from_str(&text).unwrap(), Tagged::A { a } if a == expected["a"]));
        let erased = erased_serde::deserialize::<Value>(&mut <dyn erased_serde::Deserializer>::erase(&mut json));
        assert_eq!(erased.unwrap(), expected);
    }
    assert_eq!(serde_json::from_value::<Value>(serde_json::from_str("[1.50]").unwrap()).unwrap(), value!([1.5]));
    assert!(serde_json::from_str::<Value>("1e400").unwrap_err().to_string().contains("out of range"));
}

/// JSON text that is transcoded from the start each time that it is serialized.
struct Transcoded(String);

impl Serialize for Transcoded {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_transcode::transcode(&mut serde_json::Deserializer::from_str(&self.0), serializer)
    }
}

#[test]
fn a_transcoded_number_is_a_number() {
    for (number, plain) in numbers().into_iter().filter(|(_, plain)| plain.is_f64()) {
        let transcoded = Transcoded(format!(r#"{{"n":{number},"a":[{number},{number}]}}"#));
        assert_written_alike(&transcoded, &value!({"n": plain, "a": [plain, plain]}));
        assert_written_alike(&JsonForm(&transcoded), &transcoded);
        assert_eq!(ENVELOPES.to_string(&Transcoded(number.into())).unwrap(), ENVELOPES.to_string(&plain).unwrap());
    }
}

#[test]
fn a_number_with_more_digits_than_a_float_is_rounded_and_a_string_is_not() {
    let long: serde_json::Number = "1.123456789012345678".parse().unwrap();
    assert_eq!(serde_json::to_string(&long).unwrap(), "1.123456789012345678");
    assert_written_alike(&json!({"n": long}), &value!({"n": 1.1234567890123457}));
    assert_eq!(serde_dagjson::to_string(&long).unwrap(), "1.1234567890123457");
    assert_eq!(serde_dagjson::to_string(&long.to_string()).unwrap(), r#""1.123456789012345678""#);
}

#[test]
fn a_number_does_not_count_as_a_map_for_the_limits() {
    assert_eq!(serde_dagjson::Options::new().max_depth(1).max_bytes(3).to_string(&json!([1])).unwrap(), "[1]");
    let mut serializer = serde_dagjson::Serializer::new();
    json!(2.5).serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_vec(), b"2.5");
}

#[test]
fn a_number_that_overflows_is_rejected() {
    let json: serde_json::Value = serde_json::from_str(r#"{"n":1e400}"#).unwrap();
    for error in write_everywhere(&json).map(Result::unwrap_err) {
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
        for digits in ["1.5", r"\u0031.5"] {
            let text = format!(r#"{{"{name}":"{digits}"}}"#);
            let mut ours = serde_dagjson::Deserializer::from_str(&text);
            let erased = erased_serde::deserialize::<Value>(&mut <dyn erased_serde::Deserializer>::erase(&mut ours));
            assert_eq!(erased.unwrap()[name], "1.5");
            assert_eq!(serde_dagjson::from_str::<Value>(&text).unwrap()[name], "1.5");
            assert_eq!(serde_dagjson::from_str::<Flat>(&text).unwrap().rest[name], "1.5");
        }
        assert_eq!(serde_json::from_str::<Value>(&format!(r#"{{"{name}":"1.5"}}"#)).unwrap()[name], "1.5");
    }
}

#[test]
fn a_raw_value_is_rejected_by_name() {
    let raw = BTreeMap::from([("raw", RawValue::from_string("[1]".into()).unwrap())]);
    let reading = serde_dagjson::from_str::<BTreeMap<String, Box<RawValue>>>(r#"{"raw":[1]}"#).unwrap_err();
    for error in write_everywhere(&raw).map(Result::unwrap_err).into_iter().chain([reading]) {
        assert!(error.path() == "raw" && error.message().contains("RawValue"), "{error}");
        assert!(!error.message().contains("private"), "{error}");
    }
}
