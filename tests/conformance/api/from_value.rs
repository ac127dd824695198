//! `from_value` accepts what reading the document directly would, and otherwise fails with the same error.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde_dagjson::{Base16, ByteBuf, Cid, Error, Set, Timestamp, Value, from_value};

use crate::formats::{DAG, Format, TJSON};
use crate::samples::{Field, Shape, UnitStruct};

const DAG_VALUES: [&str; 24] = [
    "null",
    "true",
    "7",
    "-7",
    "300",
    "18446744073709551616",
    "1.0",
    "1e300",
    r#""a""#,
    r#""Empty""#,
    r#""2001-09-09T01:46:40Z""#,
    r#"{"/":{"bytes":"SGk"}}"#,
    r#"{"/":"bafkqabiaaebagba"}"#,
    "[]",
    "[1]",
    "[1,2]",
    "[1,2,3]",
    r#"[1,"a"]"#,
    r#"{"v":1}"#,
    r#"{"7":1}"#,
    r#"{"Empty":null}"#,
    r#"{"Circle":1}"#,
    r#"{"Label":["a",1]}"#,
    r#"{"Square":{"side":-1}}"#,
];

const TJSON_MEMBERS: [(&str, &str); 13] = [
    ("u", r#""7""#),
    ("i", r#""-7""#),
    ("f", "7"),
    ("s", r#""2001-09-09T01:46:40Z""#),
    ("t", r#""2001-09-09T01:46:40.500Z""#),
    ("d", r#""AVUABQABAgME""#),
    ("d16", r#""fbff""#),
    ("S<u>", r#"["1"]"#),
    ("S<u>", r#"["2","1"]"#),
    ("O", "{}"),
    ("O", r#"{"1:u":"2","0:i":"1"}"#),
    ("O", r#"{"Empty:O":{}}"#),
    ("O", r#"{"Label:O":{"0:s":"a","1:u":"1"}}"#),
];

fn documents() -> impl Iterator<Item = (Format, String)> {
    let dag = DAG_VALUES.into_iter().map(|text| (DAG, format!(r#"{{"v":{text}}}"#)));
    dag.chain(TJSON_MEMBERS.into_iter().map(|(tag, text)| (TJSON, format!(r#"{{"v:{tag}":{text}}}"#))))
}

/// Checks that every document yields the same `T`, or the same error, whether it is read directly or through a `Value`.
fn assert_agrees<T: DeserializeOwned + PartialEq + Debug>() {
    let name = std::any::type_name::<T>();
    let kind_and_path = |error: Error| (error.kind(), error.path().to_owned());
    let mut accepted = 0;
    for (format, text) in documents() {
        let direct = format.read::<Field<T>>(&text).map_err(kind_and_path);
        let indirect = from_value::<Field<T>>(format.read_value(&text).unwrap()).map_err(kind_and_path);
        accepted += usize::from(direct.is_ok());
        // A `Value` does not know its format, so it accepts two things that only TJSON does: bytes for a link, and a
        // map for a tuple. Where it differs from DAG-JSON, it must therefore agree with TJSON.
        if format == DAG && direct != indirect {
            let as_tjson = TJSON.write(&format.read_value(&text).unwrap()).unwrap();
            assert_eq!(TJSON.read(&as_tjson).map_err(kind_and_path), indirect, "{text} as {name}; directly {direct:?}");
        } else {
            assert_eq!(direct, indirect, "{text} as {name}");
        }
    }
    assert_ne!(accepted, 0, "no document is a {name}");
}

#[test]
fn scalars() {
    assert_agrees::<()>();
    assert_agrees::<bool>();
    assert_agrees::<Option<u8>>();
    assert_agrees::<i128>();
    assert_agrees::<f32>();
    assert_agrees::<char>();
    assert_agrees::<String>();
}

#[test]
fn markers() {
    assert_agrees::<ByteBuf>();
    assert_agrees::<Base16<[u8; 2]>>();
    assert_agrees::<Cid>();
    assert_agrees::<Timestamp>();
    assert_agrees::<Set<Vec<u8>>>();
}

#[test]
fn compounds() {
    assert_agrees::<UnitStruct>();
    assert_agrees::<(u8, u8)>();
    assert_agrees::<Field<u8>>();
    assert_agrees::<BTreeMap<u8, u8>>();
    assert_agrees::<Shape>();
}

#[test]
fn values() {
    assert_agrees::<Value>();
    assert_agrees::<serde_json::Value>();
}
