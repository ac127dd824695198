//! `Embedded` takes the maps that `arbitrary_precision` makes up for numbers, and any order of keys.

use std::fmt::Debug;

use ipld_core::{ipld, ipld::Ipld};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_dagjson::{ByteBuf, Cid, Embedded, to_value};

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
fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let text = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), value);
    assert_eq!(serde_json::from_reader::<_, T>(text.as_bytes()).unwrap(), value);
    assert_eq!(serde_json::from_value::<T>(serde_json::to_value(&value).unwrap()).unwrap(), value);
}

fn comes_back_everywhere<T: Clone + Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    comes_back(Embedded(value.clone()));
    comes_back(Embedded(Flat { z: 1, rest: Tagged::A { a: Untagged::Other(value.clone()) } }));
    comes_back(Flat { z: 1, rest: Embedded(value.clone()) });
    comes_back(Tagged::A { a: Untagged::Other(Embedded(value)) });
}

#[test]
fn links_bytes_and_numbers_come_back() {
    let node = Node { next: "bafkqabiaaebagba".parse().unwrap(), data: ByteBuf::from("Hi"), weight: 1e-7 };
    let ipld: Ipld = ipld!({"next": node.next, "n": [1.5, 1e300, -1], "m": {"/": 0.25, "b": Ipld::Bytes(vec![1])}});
    comes_back_everywhere(to_value(&ipld).unwrap());
    comes_back_everywhere(ipld);
    comes_back_everywhere(node);
}

#[test]
fn the_hosts_own_value_keeps_its_digits_and_its_order() {
    let text = r#"{"b":1.50,"a":100000000000000000000000000000000000000000}"#;
    let json: Embedded<serde_json::Value> = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&json).unwrap(), text);
}
