//! Each row of `docs/migration.md` on `serde_ipld_dagjson`, against that crate itself.

use std::collections::BTreeMap;

use ipld_core::{ipld, ipld::Ipld};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_dagjson::{ErrorKind, Options};

/// Their text, then ours.
fn written(value: &impl Serialize) -> [String; 2] {
    [serde_ipld_dagjson::to_vec(value).unwrap(), serde_dagjson::to_vec(value).unwrap()]
        .map(|text| String::from_utf8(text).unwrap())
}

/// Their value, then ours.
fn read<T: DeserializeOwned>(text: &str) -> [Option<T>; 2] {
    [serde_ipld_dagjson::from_slice(text.as_bytes()).ok(), serde_dagjson::from_str(text).ok()]
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    y: u8,
    x: u8,
}

#[test]
fn a_plain_struct_keeps_its_cid() {
    assert_eq!(written(&Point { y: 1, x: 2 }), [r#"{"x":2,"y":1}"#; 2]);
    assert_eq!(written(&[1e-7, 1e-5, 1.0, 1e15, 1e21]), ["[1e-7,0.00001,1.0,1000000000000000.0,1e+21]"; 2]);
}

#[test]
fn canonical_mode_finds_the_blocks_whose_cid_changes() {
    #[derive(Serialize)]
    struct Flat {
        #[serde(flatten)]
        point: Point,
    }
    #[derive(Serialize)]
    enum Shape {
        Dot { y: u8, x: u8 },
    }

    for (texts, expected) in [
        (written(&BTreeMap::from([(9, 0), (10, 0)])), [r#"{"9":0,"10":0}"#, r#"{"10":0,"9":0}"#]),
        (written(&Flat { point: Point { y: 1, x: 2 } }), [r#"{"y":1,"x":2}"#, r#"{"x":2,"y":1}"#]),
        (written(&Shape::Dot { y: 1, x: 2 }), [r#"{"Dot":{"y":1,"x":2}}"#, r#"{"Dot":{"x":2,"y":1}}"#]),
        (written(&1e16), ["1e+16", "10000000000000000.0"]),
        (written(&1e-6), ["1e-6", "0.000001"]),
    ] {
        assert_eq!(texts, expected);
        let verdicts = texts.map(|text| Options::new().canonical(true).from_str::<IgnoredAny>(&text).err());
        assert_eq!(verdicts.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::NotCanonical), None]);
    }
}

#[test]
fn an_f32_is_widened() {
    assert_eq!(written(&0.1f32), ["0.1", "0.10000000149011612"]);
}

#[test]
fn more_is_read_exactly() {
    assert_eq!(read("18446744073709551616"), [Some(Ipld::Float(2f64.powi(64))), Some(Ipld::Integer(1 << 64))]);
    assert_eq!(read("-0"), [Some(Ipld::Float(-0.0)), Some(Ipld::Integer(0))]);
    assert_eq!(read(r#"{"/":true}"#), [None, Some(ipld!({"/": true}))]);
    assert_eq!(read(r#"{"7":1}"#), [None, Some(BTreeMap::from([(7u8, 1u8)]))]);
    let deep = "[".repeat(200) + &"]".repeat(200);
    assert_eq!(read::<Ipld>(&deep).map(|value| value.is_some()), [false, true]);
}

#[test]
fn more_is_refused() {
    assert_eq!(read(r#"{"a":1,"a":2}"#), [Some(BTreeMap::from([("a".to_owned(), 2u8)])), None]);
    assert_eq!(read::<Ipld>(r#"{"/":"uAXEAAfY"}"#).map(|value| value.is_some()), [true, false]);
    for ignored in [r#""z":1,"z":2"#, r#""z":{"/":"no link"}"#, r#""z":{"/":{"bytes":"!"}}"#] {
        assert_eq!(read(&format!(r#"{{"x":2,"y":1,{ignored}}}"#)), [Some(Point { y: 1, x: 2 }), None], "{ignored}");
    }
    let plain_map = ipld!({"/": "text"});
    assert!(serde_ipld_dagjson::to_vec(&plain_map).is_ok());
    assert_eq!(serde_dagjson::to_vec(&plain_map).unwrap_err().kind(), ErrorKind::InvalidWrapper);
}
