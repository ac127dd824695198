//! Verifies what `docs/migration.md` says about the differences between `serde_ipld_dagjson` and `serde_dagjson`.
//!
//! The helpers run both crates on the same input and return a pair of results, with that of `serde_ipld_dagjson` first.

use std::collections::BTreeMap;

use ipld_core::{ipld, ipld::Ipld};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_dagjson::{ErrorKind, Options};

/// Writes `value` with `serde_ipld_dagjson` and with `serde_dagjson`, and returns the texts in that order.
fn write_with_both(value: &impl Serialize) -> [String; 2] {
    [serde_ipld_dagjson::to_vec(value).unwrap(), serde_dagjson::to_vec(value).unwrap()]
        .map(|text| String::from_utf8(text).unwrap())
}

/// Reads `text` with `serde_ipld_dagjson` and with `serde_dagjson`, in that order. `None` stands for an error.
fn read_with_both<T: DeserializeOwned>(text: &str) -> [Option<T>; 2] {
    [serde_ipld_dagjson::from_slice(text.as_bytes()).ok(), serde_dagjson::from_str(text).ok()]
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    y: u8,
    x: u8,
}

#[test]
fn a_plain_struct_keeps_its_cid() {
    assert_eq!(write_with_both(&Point { y: 1, x: 2 }), [r#"{"x":2,"y":1}"#; 2]);
    assert_eq!(write_with_both(&[1e-7, 1e-5, 1.0, 1e15, 1e21]), ["[1e-7,0.00001,1.0,1000000000000000.0,1e+21]"; 2]);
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
        (write_with_both(&BTreeMap::from([(9, 0), (10, 0)])), [r#"{"9":0,"10":0}"#, r#"{"10":0,"9":0}"#]),
        (write_with_both(&Flat { point: Point { y: 1, x: 2 } }), [r#"{"y":1,"x":2}"#, r#"{"x":2,"y":1}"#]),
        (write_with_both(&Shape::Dot { y: 1, x: 2 }), [r#"{"Dot":{"y":1,"x":2}}"#, r#"{"Dot":{"x":2,"y":1}}"#]),
        (write_with_both(&1e16), ["1e+16", "10000000000000000.0"]),
        (write_with_both(&1e-6), ["1e-6", "0.000001"]),
    ] {
        assert_eq!(texts, expected);
        let errors = texts.map(|text| Options::new().canonical(true).from_str::<IgnoredAny>(&text).err());
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::NotCanonical), None]);
    }
}

#[test]
fn an_f32_is_written_as_the_equal_f64() {
    assert_eq!(write_with_both(&0.1f32), ["0.1", "0.10000000149011612"]);
}

#[test]
fn some_documents_that_were_rounded_or_rejected_are_read_exactly() {
    assert_eq!(
        read_with_both("18446744073709551616"),
        [Some(Ipld::Float(2f64.powi(64))), Some(Ipld::Integer(1 << 64))]
    );
    assert_eq!(read_with_both("-0"), [Some(Ipld::Float(-0.0)), Some(Ipld::Integer(0))]);
    assert_eq!(read_with_both(r#"{"/":true}"#), [None, Some(ipld!({"/": true}))]);
    assert_eq!(read_with_both(r#"{"7":1}"#), [None, Some(BTreeMap::from([(7u8, 1u8)]))]);
    let deep = "[".repeat(200) + &"]".repeat(200);
    assert_eq!(read_with_both::<Ipld>(&deep).map(|value| value.is_some()), [false, true]);
}

#[test]
fn duplicate_keys_and_invalid_links_and_bytes_are_rejected() {
    assert_eq!(read_with_both(r#"{"a":1,"a":2}"#), [Some(BTreeMap::from([("a".to_owned(), 2u8)])), None]);
    assert_eq!(read_with_both::<Ipld>(r#"{"/":"uAXEAAfY"}"#).map(|value| value.is_some()), [true, false]);
    for ignored in [r#""z":1,"z":2"#, r#""z":{"/":"no link"}"#, r#""z":{"/":{"bytes":"!"}}"#] {
        assert_eq!(
            read_with_both(&format!(r#"{{"x":2,"y":1,{ignored}}}"#)),
            [Some(Point { y: 1, x: 2 }), None],
            "{ignored}"
        );
    }
    let plain_map = ipld!({"/": "text"});
    assert!(serde_ipld_dagjson::to_vec(&plain_map).is_ok());
    assert_eq!(serde_dagjson::to_vec(&plain_map).unwrap_err().kind(), ErrorKind::InvalidWrapper);
}
