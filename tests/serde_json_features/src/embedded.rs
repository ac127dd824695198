//! `Embedded` under `arbitrary_precision`, where `serde_json` presents a number as a map, and under `preserve_order`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use ipld_core::{ipld, ipld::Ipld};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_dagjson::{ByteBuf, Cid, Embedded, Value, to_value, value};
use serde_json::Number;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Flat<T> {
    z: u8,
    #[serde(flatten)]
    rest: T,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    A { a: T },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Flag(bool),
    Other(T),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Node {
    next: Cid,
    data: ByteBuf,
    weight: f64,
}

#[track_caller]
fn round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let text = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), value);
    assert_eq!(serde_json::from_reader::<_, T>(text.as_bytes()).unwrap(), value);
    assert_eq!(serde_json::from_value::<T>(serde_json::to_value(&value).unwrap()).unwrap(), value);
}

fn round_trips_everywhere<T: Clone + Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    round_trips(Embedded(value.clone()));
    round_trips(Embedded(Flat { z: 1, rest: Tagged::A { a: Untagged::Other(value.clone()) } }));
    round_trips(Flat { z: 1, rest: Embedded(value.clone()) });
    round_trips(Tagged::A { a: Untagged::Other(Embedded(value)) });
}

#[test]
fn links_bytes_and_numbers_round_trip() {
    let node = Node { next: "bafkqabiaaebagba".parse().unwrap(), data: ByteBuf::from("Hi"), weight: 1e-7 };
    let ipld: Ipld = ipld!({"next": node.next, "n": [1.5, 1e300, -1], "m": {"/": 0.25, "b": Ipld::Bytes(vec![1])}});
    round_trips_everywhere(to_value(&ipld).unwrap());
    round_trips_everywhere(ipld);
    round_trips_everywhere(node);
}

#[test]
fn a_json_value_keeps_its_digits_and_its_order() {
    let text = r#"{"b":1.50,"a":100000000000000000000000000000000000000000}"#;
    let json: Embedded<serde_json::Value> = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&json).unwrap(), text);
}

/// Numbers that change if they pass through an `f64`.
const LONG_NUMBERS: [&str; 5] =
    ["18446744073709551616", "-9223372036854775809", "100000000000000000000", "1.123456789012345678", "1e400"];

#[track_caller]
fn reads_as_without_the_wrapper<T: DeserializeOwned + PartialEq + Debug>(text: &str) {
    let expected: T = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::from_str::<Embedded<T>>(text).unwrap().0, expected);
    assert_eq!(serde_json::from_reader::<_, Embedded<T>>(text.as_bytes()).unwrap().0, expected);
}

#[test]
fn a_json_number_keeps_every_digit() {
    for number in LONG_NUMBERS.into_iter().chain(["1.50", "1e2", "-0"]) {
        reads_as_without_the_wrapper::<Number>(number);
        reads_as_without_the_wrapper::<Vec<Option<Number>>>(&format!("[{number}]"));
        reads_as_without_the_wrapper::<BTreeMap<String, Number>>(&format!(r#"{{"/":{number},"a":{number}}}"#));
        reads_as_without_the_wrapper::<serde_json::Value>(&format!(r#"{{"/":[{{"/":{number}}}],"a":{number}}}"#));

        let tagged = serde_json::from_str(&format!(r#"{{"a":{number},"type":"A"}}"#));
        assert_eq!(tagged.map(|Tagged::A { a: Embedded::<Number>(a) }| a).unwrap(), number.parse().unwrap());
    }
}

#[test]
fn a_visitor_that_the_wrapper_does_not_know_loses_no_digit() {
    /// Reads a `T` through `erased_serde`, which hides the type of its visitor.
    #[derive(Debug, PartialEq)]
    struct Hidden<T>(T);

    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Hidden<T> {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let mut erased = <dyn erased_serde::Deserializer>::erase(deserializer);
            erased_serde::deserialize(&mut erased).map(Self).map_err(serde::de::Error::custom)
        }
    }

    for number in LONG_NUMBERS {
        reads_as_without_the_wrapper::<Hidden<Number>>(number);
        reads_as_without_the_wrapper::<Hidden<serde_json::Value>>(&format!(r#"{{"/":[{number}]}}"#));
    }
    reads_as_without_the_wrapper::<Hidden<Value>>("1.123456789012345678");
    let floats: Embedded<Hidden<Ipld>> = serde_json::from_str("[1.50,1e2,-0,0.0150,100.0]").unwrap();
    assert_eq!(floats.0.0, ipld!([1.5, 100.0, -0.0, 0.015, 100.0]));
}

#[test]
fn a_type_with_only_floats_gets_the_nearest_float() {
    let text = r#"{"/":18446744073709551616,"a":0.10000000000000001,"type":"A"}"#;
    let expected = value!({"/": 18446744073709551616.0, "a": 0.1, "type": "A"});
    assert_eq!(serde_json::from_str::<Embedded<Value>>(text).unwrap().0, expected);
    assert_eq!(to_value(serde_json::from_str::<Embedded<Ipld>>(text).unwrap()).unwrap(), expected);
    assert_eq!(serde_json::from_str::<Embedded<Tagged<f64>>>(text).unwrap().0, Tagged::A { a: 0.1 });
}

#[test]
fn a_real_map_with_the_private_key_stays_a_map() {
    let map = r#"{"$serde_json::private::Number":"1.5"}"#;
    reads_as_without_the_wrapper::<Value>(map);
    reads_as_without_the_wrapper::<Value>(&format!(r#"{{"/":{map}}}"#));
    reads_as_without_the_wrapper::<BTreeMap<String, String>>(map);
}
