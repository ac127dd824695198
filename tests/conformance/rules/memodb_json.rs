//! Tests the MemoDB JSON rules that go beyond the specification's examples: wrappers, CIDs and canonical mode.
//!
//! A wrapper is an object whose only key names the type of its content: `map`, `float`, `base64` or `cid`.

use serde_memodbjson::cid::multibase::Base::Base64Url;
use serde_memodbjson::{ErrorKind::*, Link, Value};

use crate::check::{mentions, reads, rejects, rewrites, write_fails};
use crate::formats::MEMO;
use crate::samples::{CID_V0, cid_v0, field};

#[test]
fn an_object_is_exactly_one_of_the_four_wrappers() {
    rejects(MEMO, InvalidWrapper, &["{}", r#"{"a":1}"#, r#"{"Map":{}}"#, r#"{"maps":{}}"#, r#"{"map":{"a":{}}}"#]);
    for (name, content) in [("map", "{}"), ("float", r#""1""#), ("base64", r#""""#), ("cid", r#""uAXEAAfY""#)] {
        MEMO.read_value(&format!("{{ \"{name}\"\n:\t{content} }}")).unwrap();
        for members in [
            format!(r#""{name}":{content},"a":1"#),
            format!(r#""a":1,"{name}":{content}"#),
            format!(r#""{name}":{content},"{name}":{content}"#),
            format!(r#""{name}":[]"#),
            format!(r#""{name}":null"#),
        ] {
            rejects(MEMO, InvalidWrapper, &[&format!("{{{members}}}")]);
        }
    }
}

#[test]
fn a_float_without_its_wrapper_is_rejected() {
    assert_eq!(MEMO.read::<f64>("1.5").unwrap_err().kind(), InvalidNumber);
}

#[test]
fn minus_zero_is_the_integer_zero() {
    reads(MEMO, "-0", &Value::from(0));
    reads(MEMO, "-0", &0u8);
}

#[test]
fn every_nan_is_written_alike() {
    for nan in [-f64::NAN, f64::from_bits(0x7ff0_0000_0000_0001)] {
        assert_eq!(MEMO.write(&nan).unwrap(), r#"{"float":"NaN"}"#);
    }
}

#[test]
fn version_0_cids_are_rejected() {
    mentions(write_fails(MEMO, &field(cid_v0()), InvalidLink, "v"), "into_v1");
    mentions(write_fails(MEMO, &field(Link::from(cid_v0())), InvalidLink, "v"), "into_v1");
    let as_base64 = format!(r#"{{"cid":"u{}"}}"#, Base64Url.encode(cid_v0().to_bytes()));
    rejects(MEMO, InvalidLink, &[&as_base64, &format!(r#"{{"cid":"{CID_V0}"}}"#)]);
}

#[test]
fn canonical_mode_reads_only_what_the_writer_would_write() {
    let canonical = MEMO.canonical().unwrap();
    for (not_canonical, written) in [
        ("1\n", "1"),
        ("\u{feff}1", "1"),
        ("-0", "0"),
        (r#""\u0041""#, r#""A""#),
        (r#"{"map": {}}"#, r#"{"map":{}}"#),
        (r#"{"map":{} }"#, r#"{"map":{}}"#),
        (r#"{"\u006dap":{}}"#, r#"{"map":{}}"#),
        (r#"{"map":{"aa":1,"b":2}}"#, r#"{"map":{"b":2,"aa":1}}"#),
        (r#"{"float":"1.0"}"#, r#"{"float":"1"}"#),
        (r#"{"float":"\u0031"}"#, r#"{"float":"1"}"#),
        (r#"{"float":"1e21"}"#, r#"{"float":"1e+21"}"#),
        (r#"{"float":"1e999"}"#, r#"{"float":"Infinity"}"#),
        (r#"{"base64":"+\/8="}"#, r#"{"base64":"+/8="}"#),
    ] {
        rewrites(MEMO, not_canonical, written);
        rewrites(canonical, written, written);
        rejects(canonical, NotCanonical, &[not_canonical]);
    }
}
