//! How an array gets its tag, and when tuples and unit variants take their object form.

use std::fmt::Debug;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_tjson::{Base16, ErrorKind::*, Set, Value};

use crate::check::{does_not_fit, reads, round_trip, unwritable};
use crate::formats::TJSON;
use crate::samples::Shape::{self, Circle, Empty};
use crate::samples::{Field, bytes, field, timestamp};

#[track_caller]
fn tagged<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, tag: &str, text: &str) {
    round_trip(TJSON, &field(value), &format!(r#"{{"v:{tag}":{text}}}"#));
}

macro_rules! list {
    ($($element:expr),*) => { Value::List(vec![$(Value::from($element)),*]) };
}

#[test]
fn the_tag_comes_from_all_elements() {
    tagged(list![list![], list![1]], "A<A<i>>", r#"[[],["1"]]"#);
    tagged(list![list![1], list![]], "A<A<i>>", r#"[["1"],[]]"#);
    tagged(list![list![], list![]], "A<A<>>", "[[],[]]");
    tagged(list![list![], list![list![]], list![list![true]]], "A<A<A<b>>>", "[[],[[]],[[true]]]");
    tagged(list![Set([0; 0]), Set([1])], "A<S<i>>", r#"[[],["1"]]"#);
}

#[test]
fn signed_and_unsigned_mix_to_the_tag_that_fits_all() {
    tagged(list![1u8, 2i8], "A<i>", r#"["1","2"]"#);
    tagged(list![-1, i64::MAX as u64], "A<i>", r#"["-1","9223372036854775807"]"#);
    tagged(list![0, 1u64 << 63], "A<u>", r#"["0","9223372036854775808"]"#);
    tagged(list![list![1], list![u64::MAX]], "A<A<u>>", r#"[["1"],["18446744073709551615"]]"#);
    tagged(list![list![1, 2u8], list![u64::MAX]], "A<A<u>>", r#"[["1","2"],["18446744073709551615"]]"#);
    tagged(list![list![1u8], list![-1]], "A<A<i>>", r#"[["1"],["-1"]]"#);
    tagged((-1i8, 1u8), "A<i>", r#"["-1","1"]"#);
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
fn usual_forms_stay_where_they_agree() {
    tagged(Empty, "s", r#""Empty""#);
    tagged(vec![Empty, Empty], "A<s>", r#"["Empty","Empty"]"#);
    tagged((Empty, "a".to_owned()), "A<s>", r#"["Empty","a"]"#);
    tagged(vec![(-1i64, 1u64), (1, 2)], "A<A<i>>", r#"[["-1","1"],["1","2"]]"#);
}

#[test]
fn a_tuple_whose_elements_disagree_is_an_object() {
    tagged(("x".to_owned(), 2), "O", r#"{"0:s":"x","1:i":"2"}"#);
    tagged((Empty, Circle(1.0)), "O", r#"{"0:s":"Empty","1:O":{"Circle:f":1.0}}"#);
    tagged([Empty, Circle(1.0)], "O", r#"{"0:s":"Empty","1:O":{"Circle:f":1.0}}"#);
    tagged((bytes(), Base16(bytes())), "O", r#"{"0:d":"-_8","1:d16":"fbff"}"#);
    tagged((1u8, 2i8, true), "O", r#"{"0:u":"1","1:i":"2","2:b":true}"#);
    tagged(((1, 2), (true, false)), "O", r#"{"0:A<i>":["1","2"],"1:A<b>":[true,false]}"#);
    tagged(((1, true), (true, 1)), "A<O>", r#"[{"0:i":"1","1:b":true},{"0:b":true,"1:i":"1"}]"#);
}

#[test]
fn an_object_forms_members_are_in_the_tuples_order() {
    let text = (0..10).map(|index| format!(r#""{index}:i":"0","#)).collect::<String>() + r#""10:b":true"#;
    tagged((0, 0, 0, 0, 0, 0, 0, 0, 0, 0, true), "O", &format!("{{{text}}}"));
}

#[test]
fn an_array_whose_elements_disagree_takes_object_forms_throughout() {
    tagged(vec![vec![Empty], vec![Circle(1.0)]], "A<A<O>>", r#"[[{"Empty:O":{}}],[{"Circle:f":1.0}]]"#);
    tagged(
        vec![vec![Circle(1.0), Empty], vec![], vec![Empty]],
        "A<A<O>>",
        r#"[[{"Circle:f":1.0},{"Empty:O":{}}],[],[{"Empty:O":{}}]]"#,
    );
    tagged(Set(vec![Empty, Circle(1.0)]), "S<O>", r#"[{"Empty:O":{}},{"Circle:f":1.0}]"#);
    tagged(
        vec![(-1i64, 1u64), (-1, u64::MAX)],
        "A<O>",
        r#"[{"0:i":"-1","1:u":"1"},{"0:i":"-1","1:u":"18446744073709551615"}]"#,
    );
}

#[test]
fn object_forms_do_not_reach_into_tuples_or_objects() {
    tagged(
        vec![(Empty, Empty), (Circle(1.0), Circle(2.0))],
        "A<O>",
        r#"[{"0:s":"Empty","1:s":"Empty"},{"0:O":{"Circle:f":1.0},"1:O":{"Circle:f":2.0}}]"#,
    );
    tagged((vec![Empty], vec![Circle(1.0)]), "O", r#"{"0:A<s>":["Empty"],"1:A<O>":[{"Circle:f":1.0}]}"#);

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Outer {
        Bare,
        Holding(Shape),
        Pair(u8, u8),
    }
    tagged(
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
    unwritable(TJSON, &field(mixed), Unsupported, "v[2]");
}

#[test]
fn both_forms_are_read_and_members_in_any_order() {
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
        does_not_fit::<Field<(i32, i32)>>(TJSON, &format!(r#"{{"v:O":{{{members}}}}}"#), Mismatch);
    }
    does_not_fit::<Shape>(TJSON, r#"{"Empty:O":{"a:b":true}}"#, Mismatch);
    let repeated = TJSON.read::<(i32, i32)>(r#"{"1:i":"1","1:i":"2","0:i":"3"}"#);
    assert_eq!(repeated.unwrap_err().kind(), DuplicateKey);
}
