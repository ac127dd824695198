//! Tests the DAG-JSON rules that go beyond the specification's examples: revisions, the key `"/"` and canonical mode.
//!
//! The two revisions encode bytes and whole floats differently: `MULTIBASE` prefixes base64 with `m` and omits `.0`,
//! whereas `DAG`, the current revision, does neither. In both, a first key of `"/"` can mark a link or bytes.

use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, ErrorKind::*, Value};

use crate::check::{mentions, reads, rejects, rewrites, round_trip, write_fails};
use crate::formats::{DAG, MULTIBASE};
use crate::samples::{Entries, Newtype, Shape, bytes, cid, field, map, timestamp};

/// A struct whose only field is named `"/"`, the key that DAG-JSON reserves for links and bytes.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Slash<T> {
    #[serde(rename = "/")]
    value: T,
}

#[test]
fn the_revision_is_never_guessed() {
    let text = r#"{"/":{"bytes":"mSGk"}}"#;
    round_trip(DAG, &ByteBuf::from([0x99, 0x21, 0xa4]), text);
    round_trip(MULTIBASE, &ByteBuf::from("Hi"), text);
    round_trip(DAG, &ByteBuf::from("Hi"), r#"{"/":{"bytes":"SGk"}}"#);
}

#[test]
fn the_error_for_bytes_of_the_other_revision_names_the_option() {
    mentions(DAG.read_value(r#"{"/":{"bytes":"mZm9v"}}"#).unwrap_err(), "Revision::Multibase");
    mentions(MULTIBASE.read_value(r#"{"/":{"bytes":"SGk"}}"#).unwrap_err(), "Revision::Current");
    for format in [DAG, MULTIBASE] {
        assert!(!format.read_value(r#"{"/":{"bytes":"m!"}}"#).unwrap_err().to_string().contains("Revision"));
    }
}

#[test]
fn minus_zero_depends_on_the_revision() {
    assert_eq!(DAG.read_value("-0").unwrap(), Value::from(0));
    reads(DAG, "-0", &0u8);
    assert_eq!(DAG.read::<f64>("-0").unwrap().to_bits(), 0f64.to_bits());
    assert!(matches!(MULTIBASE.read_value("-0"), Ok(Value::Float(zero)) if zero.to_bits() == (-0f64).to_bits()));
}

#[test]
fn exact_padding_is_read_by_the_current_revision_only() {
    rewrites(
        DAG,
        r#"[{"/":{"bytes":"Zg=="}},{"/":{"bytes":"Zm8="}}]"#,
        r#"[{"/":{"bytes":"Zg"}},{"/":{"bytes":"Zm8"}}]"#,
    );
    for text in ["Zg=", "Zg===", "Zm8==", "Zm9v=", "Zm9v====", "=", "Zg==Zg"] {
        rejects(DAG, InvalidBytes, &[&format!(r#"{{"/":{{"bytes":"{text}"}}}}"#)]);
    }
    rejects(MULTIBASE, InvalidBytes, &[r#"{"/":{"bytes":"mZg=="}}"#]);
}

#[test]
fn a_point_or_an_exponent_makes_a_float() {
    rewrites(DAG, "[100,100.0,1e2,1E2,1e+2,1000e-1]", "[100,100.0,100.0,100.0,100.0,100.0]");
}

#[test]
fn the_reader_detects_links_and_bytes_by_the_first_key_in_the_text() {
    DAG.read_value(r#"{"/":"foo","!":1}"#).unwrap_err();
    rejects(DAG, InvalidWrapper, &[r#"{"/":"bafkqabiaaebagba","!":1}"#, r#"{ "/" : { "bytes" : "" , "a" : 1 } }"#]);
    reads(DAG, r#"{"z":1,"/":"foo"}"#, &Value::from(map([("z", 1.into()), ("/", "foo".into())])));
    reads(DAG, " { \"/\" :\n{ \"bytes\" :\t\"+/8\" } } ", &bytes());
}

#[test]
fn the_writer_detects_reserved_maps_by_the_first_key_after_sorting() {
    assert_eq!(DAG.write(&Entries(vec![("/", "a"), ("!", "b")])).unwrap(), r#"{"!":"b","/":"a"}"#);
    write_fails(DAG, &field(Entries(vec![("z", "b"), ("/", "a")])), InvalidWrapper, "v");

    let inner = |other| field(Slash { value: Entries(vec![(other, "b"), ("bytes", "a")]) });
    assert_eq!(DAG.write(&inner("a")).unwrap(), r#"{"v":{"/":{"a":"b","bytes":"a"}}}"#);
    write_fails(DAG, &inner("z"), InvalidWrapper, "v");
}

#[test]
fn a_plain_map_is_never_written_as_a_link_or_as_bytes() {
    #[derive(Serialize)]
    enum Variant {
        #[serde(rename = "/")]
        Slash(&'static str),
        #[serde(rename = "bytes")]
        Bytes(&'static str),
    }
    write_fails(DAG, &Slash { value: "bafkqabiaaebagba" }, InvalidWrapper, "");
    write_fails(DAG, &Slash { value: map([("bytes", "SGk")]) }, InvalidWrapper, "");
    write_fails(DAG, &Variant::Slash("bafkqabiaaebagba"), InvalidWrapper, "");
    write_fails(DAG, &Slash { value: Variant::Bytes("SGk") }, InvalidWrapper, "");
    // A character, a unit variant and a timestamp are written as strings, so under `"/"` they would look like links
    // too.
    write_fails(DAG, &Slash { value: Some(Newtype('c')) }, InvalidWrapper, "");
    write_fails(DAG, &Slash { value: Shape::Empty }, InvalidWrapper, "");
    write_fails(DAG, &Slash { value: timestamp() }, InvalidWrapper, "");
}

#[test]
fn the_slash_key_may_hold_any_value_that_does_not_resemble_a_link_or_bytes() {
    for (value, text) in [
        (Value::Null, "null"),
        (["a"].into(), r#"["a"]"#),
        (map([]).into(), "{}"),
        (cid().into(), r#"{"/":"bafkqabiaaebagba"}"#),
        (bytes().into(), r#"{"/":{"bytes":"+/8"}}"#),
        (Value::from_iter([("bytes", bytes())]), r#"{"bytes":{"/":{"bytes":"+/8"}}}"#),
        (Value::from_iter([("bytes2", "a")]), r#"{"bytes2":"a"}"#),
    ] {
        round_trip(DAG, &Slash { value }, &format!(r#"{{"/":{text}}}"#));
    }
    round_trip(DAG, &Value::from_iter([("//", "a")]), r#"{"//":"a"}"#);
}

#[test]
fn canonical_mode_reads_only_what_the_writer_would_write() {
    let whitespace = [" 1", "1 ", "1\n", "\u{feff}1", "[ ]", "[1, 2]", r#"{"a" :1}"#, r#"{"/": "bafkqabiaaebagba"}"#];
    let order = [r#"{"b":1,"a":2}"#, r#"{"b":1,"aa":2}"#, r#"[{"a":{"A":1,"\n":2}}]"#];
    let escapes = [r#""\/""#, r#""\u0041""#, r#""\u000a""#, r#""\u001F""#, r#""\u007f""#, r#""\ud83d\ude10""#];
    let wrappers =
        [r#"{"\/":"bafkqabiaaebagba"}"#, r#"{"/":"\u0062afkqabiaaebagba"}"#, r#"{"/":{"\u0062ytes":"mSGk"}}"#];
    let floats = ["1.50", "15e-1", "1e21", "1E+21", "1e+20", "1e-6", "0.0000001", "0.10000000000000001", "1e-999"];
    for format in [DAG, MULTIBASE] {
        for text in [&whitespace[..], &order, &escapes, &wrappers, &floats].concat() {
            format.read_value(text).expect(text);
            rejects(format.canonical().unwrap(), NotCanonical, &[text]);
        }
    }
    rejects(DAG.canonical().unwrap(), NotCanonical, &["-0", r#"{"/":{"bytes":"SGk="}}"#]);
    rejects(MULTIBASE.canonical().unwrap(), NotCanonical, &["1.0", "-0.0"]);
}
