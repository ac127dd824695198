//! How a TJSON array gets its tag from its elements, and when tuples and unit variants are written as objects.
//!
//! A tuple is normally an array, and a unit variant a string. Their *object forms*, `{"0:s":"x","1:i":"2"}` and
//! `{"Empty:O":{}}`, are written where the elements of an array would otherwise have no common type.

use std::fmt::Debug;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_tjson::{Base16, ErrorKind::*, Set, Value};

use crate::check::{read_as_type_fails, reads, round_trip, write_fails};
use crate::formats::TJSON;
use crate::samples::Shape::{self, Circle, Empty};
use crate::samples::{Field, bytes, field, timestamp};

/// Checks that `value` round-trips as the only field of a struct, where it has this `tag` and this `text`.
#[track_caller]
fn assert_tag_and_text<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, tag: &str, text: &str) {
    round_trip(TJSON, &field(value), &format!(r#"{{"v:{tag}":{text}}}"#));
}

macro_rules! list {
    ($($element:expr),*) => { Value::List(vec![$(Value::from($element)),*]) };
}

#[test]
fn the_tag_comes_from_all_elements() {
    assert_tag_and_text(list![list![], list![1]], "A<A<i>>", r#"[[],["1"]]"#);
    assert_tag_and_text(list![list![1], list![]], "A<A<i>>", r#"[["1"],[]]"#);
    assert_tag_and_text(list![list![], list![]], "A<A<>>", "[[],[]]");
    assert_tag_and_text(list![list![], list![list![]], list![list![true]]], "A<A<A<b>>>", "[[],[[]],[[true]]]");
    assert_tag_and_text(list![Set([0; 0]), Set([1])], "A<S<i>>", r#"[[],["1"]]"#);
}

#[test]
fn signed_and_unsigned_mix_to_the_tag_that_fits_all() {
    assert_tag_and_text(list![1u8, 2i8], "A<i>", r#"["1","2"]"#);
    assert_tag_and_text(list![-1, i64::MAX as u64], "A<i>", r#"["-1","9223372036854775807"]"#);
    assert_tag_and_text(list![0, 1u64 << 63], "A<u>", r#"["0","9223372036854775808"]"#);
    assert_tag_and_text(list![list![1], list![u64::MAX]], "A<A<u>>", r#"[["1"],["18446744073709551615"]]"#);
    assert_tag_and_text(list![list![1, 2u8], list![u64::MAX]], "A<A<u>>", r#"[["1","2"],["18446744073709551615"]]"#);
    assert_tag_and_text(list![list![1u8], list![-1]], "A<A<i>>", r#"[["1"],["-1"]]"#);
    assert_tag_and_text((-1i8, 1u8), "A<i>", r#"["-1","1"]"#);
}

#[test]
fn other_mixed_arrays_are_errors() {
    for mixed in [
        list![-1, u64::MAX],
        list![list![-1], list![u64::MAX]],
        list![1, 1.5],
        list![1, "1"],
        list!["a", timestamp()],
        list!["a", bytes()],
        list![list![], true],
        list![list![1], list![list![1]]],
        list![list![1], Set([1])],
        list![Value::from_iter([("a", 1)]), "a"],
    ] {
        let error = TJSON.write(&field(&mixed)).unwrap_err();
        assert_eq!(error.kind(), Unsupported, "{mixed:?}");
        assert!(error.path().starts_with('v'), "{error}");
    }
}

#[test]
fn tuples_and_unit_variants_keep_their_normal_form_if_the_types_match() {
    assert_tag_and_text(Empty, "s", r#""Empty""#);
    assert_tag_and_text(vec![Empty, Empty], "A<s>", r#"["Empty","Empty"]"#);
    assert_tag_and_text((Empty, "a".to_owned()), "A<s>", r#"["Empty","a"]"#);
    assert_tag_and_text(vec![(-1i64, 1u64), (1, 2)], "A<A<i>>", r#"[["-1","1"],["1","2"]]"#);
}

#[test]
fn a_tuple_of_mixed_types_is_an_object() {
    assert_tag_and_text(("x".to_owned(), 2), "O", r#"{"0:s":"x","1:i":"2"}"#);
    assert_tag_and_text((Empty, Circle(1.0)), "O", r#"{"0:s":"Empty","1:O":{"Circle:f":1.0}}"#);
    assert_tag_and_text([Empty, Circle(1.0)], "O", r#"{"0:s":"Empty","1:O":{"Circle:f":1.0}}"#);
    assert_tag_and_text((bytes(), Base16(bytes())), "O", r#"{"0:d":"-_8","1:d16":"fbff"}"#);
    assert_tag_and_text((1u8, 2i8, true), "O", r#"{"0:u":"1","1:i":"2","2:b":true}"#);
    assert_tag_and_text(((1, 2), (true, false)), "O", r#"{"0:A<i>":["1","2"],"1:A<b>":[true,false]}"#);
    assert_tag_and_text(((1, true), (true, 1)), "A<O>", r#"[{"0:i":"1","1:b":true},{"0:b":true,"1:i":"1"}]"#);
}

#[test]
fn a_tuple_written_as_an_object_keeps_its_order() {
    let text = (0..10).map(|index| format!(r#""{index}:i":"0","#)).collect::<String>() + r#""10:b":true"#;
    assert_tag_and_text((0, 0, 0, 0, 0, 0, 0, 0, 0, 0, true), "O", &format!("{{{text}}}"));
}

#[test]
fn an_array_of_mixed_types_uses_object_forms_at_every_depth() {
    assert_tag_and_text(vec![vec![Empty], vec![Circle(1.0)]], "A<A<O>>", r#"[[{"Empty:O":{}}],[{"Circle:f":1.0}]]"#);
    assert_tag_and_text(
        vec![vec![Circle(1.0), Empty], vec![], vec![Empty]],
        "A<A<O>>",
        r#"[[{"Circle:f":1.0},{"Empty:O":{}}],[],[{"Empty:O":{}}]]"#,
    );
    assert_tag_and_text(Set(vec![Empty, Circle(1.0)]), "S<O>", r#"[{"Empty:O":{}},{"Circle:f":1.0}]"#);
    assert_tag_and_text(
        vec![(-1i64, 1u64), (-1, u64::MAX)],
        "A<O>",
        r#"[{"0:i":"-1","1:u":"1"},{"0:i":"-1","1:u":"18446744073709551615"}]"#,
    );
}

#[test]
fn values_inside_tuples_and_objects_keep_their_normal_form() {
    assert_tag_and_text(
        vec![(Empty, Empty), (Circle(1.0), Circle(2.0))],
        "A<O>",
        r#"[{"0:s":"Empty","1:s":"Empty"},{"0:O":{"Circle:f":1.0},"1:O":{"Circle:f":2.0}}]"#,
    );
    assert_tag_and_text((vec![Empty], vec![Circle(1.0)]), "O", r#"{"0:A<s>":["Empty"],"1:A<O>":[{"Circle:f":1.0}]}"#);

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Outer {
        Bare,
        Holding(Shape),
        Pair(u8, u8),
    }
    assert_tag_and_text(
        vec![Outer::Holding(Empty), Outer::Pair(1, 2), Outer::Bare],
        "A<O>",
        r#"[{"Holding:s":"Empty"},{"Pair:A<u>":["1","2"]},{"Bare:O":{}}]"#,
    );
}

#[test]
fn a_string_has_no_object_form() {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Either {
        Shape(Shape),
        Text(&'static str),
    }
    let mixed = vec![Either::Shape(Empty), Either::Text("Empty"), Either::Shape(Circle(1.0))];
    write_fails(TJSON, &field(mixed), Unsupported, "v[2]");
}

#[test]
fn object_forms_are_read_with_members_in_any_order() {
    reads(TJSON, r#"{"v:O":{"Empty:O":{}}}"#, &field(Empty));
    reads(TJSON, r#"{"v:O":{"0:i":"1","1:i":"2"}}"#, &field((1, 2)));
    reads(TJSON, r#"{"v:O":{"2:b":true,"0:u":"1","1:i":"2"}}"#, &field((1u8, 2i8, true)));
    reads(TJSON, r#"{"Label:O":{"1:u":"2","0:s":"x"}}"#, &Shape::Label("x".into(), 2));
}

#[test]
fn an_object_form_has_exactly_the_tuples_members() {
    for members in
        [r#""0:i":"1""#, r#""0:i":"1","2:i":"2""#, r#""0:i":"1","01:i":"2""#, r#""0:i":"1","1:i":"2","2:i":"3""#]
    {
        read_as_type_fails::<Field<(i32, i32)>>(TJSON, &format!(r#"{{"v:O":{{{members}}}}}"#), Mismatch);
    }
    read_as_type_fails::<Shape>(TJSON, r#"{"Empty:O":{"a:b":true}}"#, Mismatch);
    let repeated = TJSON.read::<(i32, i32)>(r#"{"1:i":"1","1:i":"2","0:i":"3"}"#);
    assert_eq!(repeated.unwrap_err().kind(), DuplicateKey);
}
