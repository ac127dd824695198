//! TJSON's names, its scalar tags, its lack of null, and its top level.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_tjson::{ErrorKind::*, Set, Value};

use crate::check::{reads, rejects, rewrites, round_trip, write_fails};
use crate::formats::TJSON;
use crate::samples::{Newtype, Shape, UnitStruct, bytes, cid, field, map, timestamp};

#[test]
fn the_tag_follows_the_last_colon() {
    let value = Value::from_iter([("", true), (":", true), ("a:i", true), ("a:i:", true)]);
    round_trip(TJSON, &value, r#"{":b":true,"::b":true,"a:i:b":true,"a:i::b":true}"#);
}

#[test]
fn unknown_tags_are_errors_even_on_an_empty_array() {
    for tag in ["x", "o", "I", "ss", "d8", "d160", "i64", " s", "s ", "B<s>", "A<x>", "S<A<x>>", "é"] {
        rejects(TJSON, InvalidTag, &[&format!(r#"{{"a:{tag}":[]}}"#), &format!(r#"{{"a:{tag}":""}}"#)]);
    }
}

#[test]
fn signed_types_are_i_and_unsigned_ones_u() {
    round_trip(TJSON, &field(1isize), r#"{"v:i":"1"}"#);
    round_trip(TJSON, &field(1usize), r#"{"v:u":"1"}"#);
    round_trip(TJSON, &field(1u128), r#"{"v:u":"1"}"#);
    round_trip(TJSON, &field(i128::from(i64::MAX)), r#"{"v:i":"9223372036854775807"}"#);
    round_trip(TJSON, &field(i128::from(i64::MAX) + 1), r#"{"v:u":"9223372036854775808"}"#);
}

#[test]
fn either_integer_tag_is_read_into_any_field_that_fits() {
    reads(TJSON, r#"{"v:i":"7"}"#, &field(7u8));
    reads(TJSON, r#"{"v:u":"7"}"#, &field(7i8));
}

#[test]
fn floats_keep_the_sign_of_zero_and_are_finite() {
    rewrites(TJSON, r#"{"a:A<f>":[-0,0,1]}"#, r#"{"a:A<f>":[-0.0,0.0,1.0]}"#);
    for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        write_fails(TJSON, &field(float), Unsupported, "v");
    }
}

#[test]
fn a_field_that_is_none_is_left_out_also_when_flattened() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Sparse {
        c: Option<u8>,
        b: Option<u8>,
        a: Option<u8>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flattened {
        z: Option<u8>,
        #[serde(flatten)]
        sparse: Sparse,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Variant {
        Sparse { a: Option<u8> },
    }
    round_trip(TJSON, &Sparse { c: None, b: None, a: None }, "{}");
    round_trip(TJSON, &Sparse { c: None, b: Some(2), a: None }, r#"{"b:u":"2"}"#);
    round_trip(TJSON, &Sparse { c: Some(3), b: None, a: Some(1) }, r#"{"c:u":"3","a:u":"1"}"#);
    let flattened = Flattened { z: None, sparse: Sparse { c: Some(3), b: None, a: Some(1) } };
    round_trip(TJSON, &flattened, r#"{"a:u":"1","c:u":"3"}"#);
    round_trip(TJSON, &Variant::Sparse { a: None }, r#"{"Sparse:O":{}}"#);
}

#[test]
fn every_other_null_is_an_error_with_its_path() {
    const NONE: Option<u8> = None;
    write_fails(TJSON, &field(map([("a", NONE)])), Unsupported, "v.a");
    write_fails(TJSON, &field(vec![Some(1), NONE]), Unsupported, "v[1]");
    write_fails(TJSON, &field(("a", 1, NONE)), Unsupported, "v[2]");
    write_fails(TJSON, &field(Set([NONE].to_vec())), Unsupported, "v[0]");
    write_fails(TJSON, &field(Newtype(NONE)), Unsupported, "v");
    write_fails(TJSON, &field(Ok::<_, u8>(NONE)), Unsupported, "v.Ok");
    write_fails(TJSON, &field(Some(NONE)), Unsupported, "v");
    write_fails(TJSON, &field(()), Unsupported, "v");
    write_fails(TJSON, &field(Value::Null), Unsupported, "v");
    write_fails(TJSON, &Value::from_iter([("a", ())]), Unsupported, "a");
    write_fails(TJSON, &NONE, Unsupported, "");
}

#[test]
fn the_top_level_is_written_in_object_form() {
    round_trip(TJSON, &Shape::Empty, r#"{"Empty:O":{}}"#);
    round_trip(TJSON, &(1u8, 2u8), r#"{"0:u":"1","1:u":"2"}"#);
    round_trip(TJSON, &Some(Newtype(Shape::Empty)), r#"{"Empty:O":{}}"#);
    round_trip(TJSON, &UnitStruct, "{}");
    round_trip(TJSON, &BTreeMap::<u8, u8>::new(), "{}");
    round_trip(TJSON, &[0u8; 0], "{}");
}

#[test]
fn any_other_top_level_is_an_error() {
    let scalars = [true.into(), 1.into(), 1.5.into(), "a".into(), bytes().into(), cid().into(), timestamp().into()];
    for value in scalars.into_iter().chain([Value::Null, [1].into(), Set([1]).into()]) {
        write_fails(TJSON, &value, Unsupported, "");
    }
}
