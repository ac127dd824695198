//! The `value!` macro: its syntax, its expressions, and its limits.

use serde_dagjson::{Set, Value, value};

use crate::formats::{DAG, TJSON};
use crate::samples::{Entries, Shape, bytes, cid, field, timestamp};

#[track_caller]
fn assert_dag_json(value: Value, dag_json: &str) {
    assert_eq!(DAG.write(&value).unwrap(), dag_json);
}

#[test]
fn json_syntax_is_accepted() {
    assert_dag_json(value!(null), "null");
    assert_dag_json(value!(-1.5), "-1.5");
    assert_dag_json(value!([]), "[]");
    assert_dag_json(value!({}), "{}");
    assert_dag_json(value!([null, -1, [true, [], {}], "a", -2, null,]), r#"[null,-1,[true,[],{}],"a",-2,null]"#);
    assert_dag_json(
        value!({"b": -1, "a": {"c": [null]}, "d": null, "e": -2,}),
        r#"{"a":{"c":[null]},"b":-1,"d":null,"e":-2}"#,
    );
    assert_dag_json(value!({"a": 1, "a": 2}), r#"{"a":2}"#);
}

#[test]
fn any_expression_is_a_value_or_a_key_and_is_only_borrowed() {
    let name = String::from("n");
    let holder = field('k');
    assert_dag_json(
        value!([name, name[..], 1 + 2, [1, 2].len(), (1, "a"), None::<u8>, Shape::Circle(0.5), holder, vec![0; 2]]),
        r#"["n","n",3,2,[1,"a"],null,{"Circle":0.5},{"v":"k"},[0,0]]"#,
    );
    assert_dag_json(
        value!({name: 1, holder.v: name.len(), format!("{name}2"): [name], (1 + 1): u8::MAX, u8::MIN: null}),
        r#"{"0":null,"2":255,"k":1,"n":1,"n2":["n"]}"#,
    );
}

#[test]
fn markers_keep_their_meaning_in_each_crates_macro() {
    let marked = serde_tjson::value!({"b": bytes(), "l": cid(), "s": Set([1u8]), "t": timestamp()});
    assert_eq!(
        TJSON.write(&marked).unwrap(),
        r#"{"b:d":"-_8","l:d":"AVUABQABAgME","s:S<u>":["1"],"t:t":"2001-09-09T01:46:40Z"}"#,
    );
    assert!(serde_memodbjson::value!([marked])[0]["l"].is_link());
}

#[test]
fn a_long_literal_stays_within_the_compilers_recursion_limit() {
    // Builds a list from the tokens after the brackets, doubled once for each `x` in the brackets.
    macro_rules! repeated {
        ([] $($elements:tt)*) => { value!([$($elements)*]) };
        ([$doubling:tt $($rest:tt)*] $($unit:tt)*) => { repeated!([$($rest)*] $($unit)* $($unit)*) };
    }
    assert_eq!(repeated!([x x x x x x x x] null, {"a": 1},).as_array().unwrap().len(), 512);
    assert_eq!(repeated!([x x x x x] -1, null, 2 + 2,).as_array().unwrap().len(), 96);
}

#[test]
#[should_panic = "duplicate key `a`"]
fn an_expression_that_cannot_be_converted_panics_with_the_cause() {
    let _ = value!([Entries(vec![("a", 1), ("a", 2)])]);
}
