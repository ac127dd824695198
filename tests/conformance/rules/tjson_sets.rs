//! The members of a TJSON set are unique by value.

use std::collections::BTreeSet;

use serde_tjson::{ErrorKind::*, Set, Value};

use crate::check::{reads, rejects, round_trip, write_fails};
use crate::formats::{DAG, MEMO, TJSON};
use crate::samples::{CID_BYTES, Field, Shape, cid, field};

fn set_of(tag: &str, first: &str, second: &str) -> String {
    format!(r#"{{"v:S<{tag}>":[{first},{second}]}}"#)
}

/// Returns a set of the two members. They are read from an array, so that they may be equal.
fn members(tag: &str, first: &str, second: &str) -> Field<Set<Vec<Value>>> {
    let array: Field<Vec<Value>> = TJSON.read(&set_of(tag, first, second).replacen('S', "A", 1)).unwrap();
    field(Set(array.v))
}

#[test]
fn encoding_and_order_make_no_difference() {
    for (tag, first, second) in [
        ("b", "true", "true"),
        ("s", r#""a""#, r#""\u0061""#),
        ("f", "1", "1.0"),
        ("f", "0.1", "0.10000000000000001"),
        ("i", r#""0""#, r#""-0""#),
        ("t", r#""2001-09-09T01:46:40Z""#, r#""2001-09-09T01:46:40.000Z""#),
        ("O", r#"{"a:i":"1"}"#, r#"{"a:u":"1"}"#),
        ("O", r#"{"a:b":true}"#, r#"{ "\u0061:b" : true }"#),
        ("O", r#"{"a:d16":"fbff"}"#, r#"{"a:d":"-_8"}"#),
        ("O", r#"{"a:d32":"7p7q"}"#, r#"{"a:d64":"-_8"}"#),
        ("O", r#"{"a:A<>":[]}"#, r#"{"a:A<A<s>>":[]}"#),
        ("O", r#"{"a:b":true,"b:f":1}"#, r#"{"b:f":1,"a:b":true}"#),
        ("S<f>", "[1,2]", "[2,1]"),
        ("A<O>", r#"[{"a:S<f>":[1,2]}]"#, r#"[{"a:S<f>":[2,1]}]"#),
    ] {
        let text = set_of(tag, first, second);
        rejects(TJSON, DuplicateMember, &[&text]);
        assert_eq!(TJSON.read::<Field<Vec<Value>>>(&text).expect_err(&text).kind(), DuplicateMember);
        write_fails(TJSON, &members(tag, first, second), DuplicateMember, "v[1]");
    }
}

#[test]
fn values_that_only_look_alike_differ() {
    for (tag, first, second) in [
        ("f", "0.0", "-0.0"),
        ("s", "\"\u{e9}\"", "\"e\u{301}\""),
        ("t", r#""2016-12-31T23:59:60Z""#, r#""2017-01-01T00:00:00Z""#),
        ("A<f>", "[1.0,2.0]", "[2.0,1.0]"),
        ("A<s>", r#"["ab","c"]"#, r#"["a","bc"]"#),
        ("A<A<b>>", "[[true],[]]", "[[],[true]]"),
        ("O", r#"{"a:i":"1"}"#, r#"{"a:f":1.0}"#),
        ("O", r#"{"a:i":"1"}"#, r#"{"a:s":"1"}"#),
        ("O", r#"{"a:i":"-1"}"#, r#"{"a:u":"18446744073709551615"}"#),
        ("O", r#"{"a:s":""}"#, r#"{"a:d":""}"#),
        ("O", r#"{"a:s":"2001-09-09T01:46:40Z"}"#, r#"{"a:t":"2001-09-09T01:46:40Z"}"#),
        ("O", r#"{"a:A<>":[]}"#, r#"{"a:S<>":[]}"#),
        ("O", r#"{"a:A<>":[]}"#, r#"{"a:O":{}}"#),
        ("O", r#"{"a:b":true,"b:b":false}"#, r#"{"a:b":false,"b:b":true}"#),
    ] {
        round_trip(TJSON, &members(tag, first, second), &set_of(tag, first, second));
    }
}

#[test]
fn members_are_compared_as_they_are_written() {
    let link_and_its_bytes = Value::Set(vec![cid().into(), Value::Bytes(CID_BYTES.into())]);
    write_fails(TJSON, &field(link_and_its_bytes), DuplicateMember, "v[1]");
    write_fails(TJSON, &field(Set(vec![Shape::Empty, Shape::Circle(1.0), Shape::Empty])), DuplicateMember, "v[2]");
}

#[test]
fn a_duplicate_is_found_far_from_the_original() {
    let numbers: Vec<u16> = (0..1000).chain([3]).collect();
    write_fails(TJSON, &field(Set(&numbers)), DuplicateMember, "v[1000]");
    let text = TJSON.write(&field(&numbers)).unwrap().replace("A<", "S<");
    assert_eq!(TJSON.read::<Field<BTreeSet<u16>>>(&text).unwrap_err().path(), "v[1000]");
}

#[test]
fn lists_may_repeat() {
    reads(TJSON, r#"{"v:S<A<b>>":[[true,true]]}"#, &field(Set(vec![vec![true, true]])));
    for format in [DAG, MEMO] {
        round_trip(format, &Set(vec![1, 1]), "[1,1]");
    }
}
