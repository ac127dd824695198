//! Writing TJSON with the option `envelopes`, which wraps nulls, elements of mixed arrays, and top-level values that
//! are not objects in an object such as `{"$:i":"1"}`.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_tjson::{ErrorKind::*, Options, Set, Value};

use crate::check::{mentions, round_trip, write_fails};
use crate::formats::{DAG, ENVELOPES, TJSON};
use crate::samples::{Entries, Shape, field};

const OPTIONS: Options = Options::new().envelopes(true);

#[test]
fn any_plain_json_round_trips() {
    let cases = [
        ("null", r#"{"$null:b":true}"#),
        (r#""x""#, r#"{"$:s":"x"}"#),
        ("[]", r#"{"$:A<>":[]}"#),
        ("[1,2]", r#"{"$:A<i>":["1","2"]}"#),
        (r#"{"a":[1,null]}"#, r#"{"a:A<O>":[{"$:i":"1"},{"$null:b":true}]}"#),
        (r#"{"a":[[],[1]]}"#, r#"{"a:A<A<i>>":[[],["1"]]}"#),
        (r#"{"a":[[1],["x"]]}"#, r#"{"a:A<O>":[{"$:A<i>":["1"]},{"$:A<s>":["x"]}]}"#),
        (r#"{"a":[[1,"x"],[{"k":true}]]}"#, r#"{"a:A<A<O>>":[[{"$:i":"1"},{"$:s":"x"}],[{"k:b":true}]]}"#),
        (r#"{"$":1,"$null":null,"$ref":"x"}"#, r#"{"$$:i":"1","$$null:O":{"$null:b":true},"$ref:s":"x"}"#),
        // Keys are sorted after they are escaped. `$` would come before `$!`, but it becomes `$$`, which comes after.
        (r#"{"$":true,"$!":true,"null":true}"#, r#"{"$!:b":true,"$$:b":true,"null:b":true}"#),
        ("[-1,18446744073709551615]", r#"{"$:A<O>":[{"$:i":"-1"},{"$:u":"18446744073709551615"}]}"#),
    ];
    for (json, text) in cases {
        round_trip(ENVELOPES, &DAG.read::<Value>(json).unwrap(), text);
    }
}

#[test]
fn envelopes_replace_object_forms_and_omitted_fields() {
    round_trip(ENVELOPES, &(1u8, "a".to_owned()), r#"{"$:A<O>":[{"$:u":"1"},{"$:s":"a"}]}"#);
    round_trip(ENVELOPES, &Shape::Empty, r#"{"$:s":"Empty"}"#);
    round_trip(ENVELOPES, &[Shape::Empty, Shape::Circle(1.0)], r#"{"$:A<O>":[{"$:s":"Empty"},{"Circle:f":1.0}]}"#);
    round_trip(ENVELOPES, &field(None::<u8>), r#"{"v:O":{"$null:b":true}}"#);
    round_trip(ENVELOPES, &Set(vec![Some(1u8), None]), r#"{"$:S<O>":[{"$:u":"1"},{"$null:b":true}]}"#);
}

#[test]
fn reserved_field_and_variant_names_are_escaped_in_the_text_but_not_in_paths() {
    #[derive(Serialize)]
    enum Odd {
        #[serde(rename = "$null")]
        Variant {
            #[serde(rename = "$")]
            field: f64,
        },
    }
    assert_eq!(ENVELOPES.write(&Odd::Variant { field: 1.0 }).unwrap(), r#"{"$$null:O":{"$$:f":1.0}}"#);
    assert_eq!(TJSON.write(&Odd::Variant { field: 1.0 }).unwrap(), r#"{"$null:O":{"$:f":1.0}}"#);
    let value = (1, BTreeMap::from([("$$", Odd::Variant { field: f64::NAN })]));
    write_fails(ENVELOPES, &value, Unsupported, r#"[1]["$$"]["$null"]["$"]"#);
}

#[test]
fn invalid_numbers_and_duplicates_are_still_rejected() {
    write_fails(ENVELOPES, &f64::INFINITY, Unsupported, "");
    write_fails(ENVELOPES, &[u128::MAX], OutOfRange, "[0]");
    write_fails(ENVELOPES, &Set([None, Some(1), None]), DuplicateMember, "[2]");
    write_fails(ENVELOPES, &Entries(vec![("$", 1), ("$", 2)]), DuplicateKey, "");
}

#[test]
fn each_document_of_a_serializer_has_its_own_envelope() {
    let mut serializer = OPTIONS.serializer();
    true.serialize(&mut serializer).unwrap();
    [1.0, f64::NAN].serialize(&mut serializer).unwrap_err();
    field(true).serialize(&mut serializer).unwrap();
    [true].serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_vec(), b"{\"$:b\":true}\n{\"v:b\":true}\n{\"$:A<b>\":[true]}");
}

#[test]
fn errors_that_envelopes_would_avoid_mention_the_option() {
    mentions(write_fails(TJSON, &field(()), Unsupported, "v"), "`envelopes`");
    mentions(write_fails(TJSON, &field([None::<u8>]), Unsupported, "v[0]"), "`envelopes`");
    mentions(write_fails(TJSON, &field(Value::List(vec![1.into(), "a".into()])), Unsupported, "v[1]"), "`envelopes`");
    mentions(write_fails(TJSON, &1, Unsupported, ""), "`envelopes`");
    mentions(write_fails(TJSON, &vec![1], Unsupported, ""), "`envelopes`");
}
