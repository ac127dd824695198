//! Reading TJSON with envelopes.

use std::collections::BTreeMap;

use serde::{Deserialize, de::IgnoredAny};
use serde_tjson::{ErrorKind::*, Options, Set, Value};

use crate::check::{mentions, reads, rejects};
use crate::formats::{DAG, ENVELOPES, Format, TJSON};
use crate::samples::{Field, Shape, UnitStruct, cid, field, map, timestamp};

const OPTIONS: Options = Options::new().envelopes(true);
const NULL: &str = r#"{"$null:b":true}"#;

#[test]
fn every_encoding_stands_for_the_plain_json() {
    for (plain, text) in [
        ("null", NULL),
        ("[1,2]", r#"{"$:A<i>":["1","2"]}"#),
        (r#"{"a":[1,null]}"#, r#"{"a:A<O>":[{"$:i":"1"},{"$null:b":true}]}"#),
        (r#"{"a":[[],[1]]}"#, r#"{"a:A<A<i>>":[[],["1"]]}"#),
        (r#"{"a":[[1],["x"]]}"#, r#"{"a:A<O>":[{"$:A<i>":["1"]},{"$:A<s>":["x"]}]}"#),
        (r#"{"a":[[1,"x"],[{"k":true}]]}"#, r#"{"a:A<A<O>>":[[{"$:i":"1"},{"$:s":"x"}],[{"k:b":true}]]}"#),
        (r#"{"$":1,"$null":null,"$ref":"x"}"#, r#"{"$$:i":"1","$$null:O":{"$null:b":true},"$ref:s":"x"}"#),
        (r#"{"$$":1.5,"$$null":2.5,"$$ref":3.5}"#, r#"{"$$$:f":1.5,"$$$null:f":2.5,"$$ref:f":3.5}"#),
        (r#"{"$:s":true,"$null:b":{"$null:":1.5}}"#, r#"{"$:s:b":true,"$null:b:O":{"$null::f":1.5}}"#),
        (r#"{"a":1,"b":2}"#, r#"{"a:O":{"$:i":"1"},"b:O":{"$:i":"2"}}"#),
        ("[[null,[true]],{}]", r#"{"$:A<O>":[{"$:A<O>":[{"$null:b":true},{"$:A<b>":[true]}]},{}]}"#),
    ] {
        let spaced = text.replace('{', "{ ").replace('}', " } ").replace("\":", "\" : ");
        let escaped = text.replace('$', "\\u0024").replace('<', "\\u003c").replace("null", "nul\\u006c");
        for text in [text, &spaced, &escaped] {
            reads(ENVELOPES, text, &DAG.read::<Value>(plain).unwrap());
            reads(ENVELOPES, text, &serde_json::from_str::<serde_json::Value>(plain).unwrap());
        }
    }
}

#[test]
fn typed_visitors_see_only_the_value() {
    reads(ENVELOPES, NULL, &());
    reads(ENVELOPES, NULL, &UnitStruct);
    reads(ENVELOPES, NULL, &None::<u8>);
    reads(ENVELOPES, r#"{"$:u":"7"}"#, &Some(7u128));
    reads(ENVELOPES, r#"{"$:f":0.5}"#, &0.5f32);
    reads(ENVELOPES, r#"{"$:s":"Empty"}"#, &Shape::Empty);
    reads(ENVELOPES, r#"{"Empty:O":{"$null:b":true}}"#, &Shape::Empty);
    reads(ENVELOPES, r#"{"$:d":"AVUABQABAgME"}"#, &cid());
    reads(ENVELOPES, r#"{"$:t":"2001-09-09T01:46:40Z"}"#, &Value::from(timestamp()));
    reads(ENVELOPES, r#"{"$:S<b>":[true]}"#, &Value::from(Set([true])));
    reads(ENVELOPES, r#"{"Label:A<O>":[{"$:s":"a"},{"$:u":"1"}]}"#, &Shape::Label("a".into(), 1));
    reads(ENVELOPES, r#"{"$$:b":true}"#, &map([("$", true)]));
    assert_eq!(ENVELOPES.read::<&str>(r#"{"$:s":"borrowed"}"#).unwrap(), "borrowed");
}

#[test]
fn left_out_fields_and_object_forms_are_still_read() {
    reads(ENVELOPES, "{}", &field(None::<u8>));
    reads(ENVELOPES, r#"{"v:O":{}}"#, &field(UnitStruct));
    reads(ENVELOPES, r#"{"2:O":{"$:u":"2"},"0:O":{"$:s":"a"},"1:O":{"$null:b":true}}"#, &('a', (), 2));
}

#[test]
fn a_malformed_envelope_is_rejected() {
    rejects(
        ENVELOPES,
        InvalidWrapper,
        &[
            r#"{"$:O":{}}"#,
            r#"{"$:O":{"$null:b":true}}"#,
            r#"{"$:b":true,"a:b":true}"#,
            r#"{"a:b":true,"$:b":true}"#,
            r#"{"$null:b":false}"#,
            r#"{"$null:s":"true"}"#,
            r#"{"$null:b":true,"a:b":true}"#,
            r#"{"a:b":true,"$null:b":true}"#,
            r#"{"a:A<O>":[{"$:b":true,"$:b":true}]}"#,
        ],
    );
    rejects(
        ENVELOPES,
        InvalidTag,
        &[r#"{"$":1}"#, r#"{"$:x":1}"#, r#"{"$:i":1}"#, r#"{"a:A<i>":[{"$:i":"1"}]}"#, "[]"],
    );
    rejects(ENVELOPES, DuplicateKey, &[r#"{"$$:b":true,"$$:f":1}"#]);
    rejects(ENVELOPES, Syntax, &[r#"{"a:A<O>":[{"$:b":true]}"#, r#"{"$:b":true}}"#]);
    assert_eq!(ENVELOPES.read::<Field<(bool,)>>(r#"{"v:A<O>":[{"$:b":true]}"#).unwrap_err().kind(), Syntax);
}

#[test]
fn every_truncation_is_the_end_of_the_input() {
    let text = r#"{"$:A<O>":[{"$null:b":true},{"$:S<O>":[{"$:i":"1"},{"$$:O":{"$null:b":true}}]}]}"#;
    for len in 0..text.len() {
        rejects(ENVELOPES, Eof, &[&text[..len]]);
    }
}

#[test]
fn a_path_shows_no_envelopes() {
    let text = r#"{"$:A<O>":[{"$null:b":true},{"$$:A<O>":[{"$:s":"x"}]}]}"#;
    let error = ENVELOPES.read::<Vec<Option<BTreeMap<String, Vec<u8>>>>>(text).unwrap_err();
    assert_eq!((error.path(), error.offset()), (r#"[1]["$"][0]"#, text.find(r#""x""#)));
    assert_eq!(ENVELOPES.read_value(r#"{"a:A<O>":[{},{"$:O":{}}]}"#).unwrap_err().path(), "a[1]");
    assert_eq!(ENVELOPES.read_value(r#"{"a:O":{"$:b":true,"b:b":true}}"#).unwrap_err().path(), "a");
}

#[test]
fn an_envelope_does_not_count_towards_the_depth() {
    for (depth, text) in [
        (0, NULL),
        (0, r#"{"$:b":true}"#),
        (1, r#"{"$:A<O>":[{"$:b":true},{"$null:b":true}]}"#),
        (3, r#"{"$:A<O>":[{"$:A<A<>>":[]}]}"#),
    ] {
        Format::Tjson(OPTIONS.max_depth(depth)).read_value(text).unwrap();
        if let Some(lower_limit) = depth.checked_sub(1) {
            rejects(Format::Tjson(OPTIONS.max_depth(lower_limit)), DepthLimit, &[text]);
        }
    }
}

#[test]
fn members_of_a_set_compare_by_what_they_stand_for() {
    let set = |first: &str, second: &str| format!(r#"{{"$:S<O>":[{first},{second}]}}"#);
    ENVELOPES.read_value(&set(NULL, r#"{"$$null:b":true}"#)).unwrap();
    for (first, second) in [
        (NULL, r#"{ "$null:b":true }"#),
        (r#"{"$:i":"1"}"#, r#"{"$:u":"1"}"#),
        (r#"{"a:b":true}"#, r#"{"a:O":{"$:b":true}}"#),
        (r#"{"$:S<f>":[1,2]}"#, r#"{"$:S<O>":[{"$:f":2},{"$:f":1}]}"#),
    ] {
        rejects(ENVELOPES, DuplicateMember, &[&set(first, second)]);
    }
}

#[test]
fn a_stream_holds_any_values() {
    let lines = "{\"$null:b\":true}\n{\"$:u\":\"1\"} {\"$:u\":\"2\"}";
    let read: Result<Vec<Option<u8>>, _> = OPTIONS.stream(lines.as_bytes()).collect();
    assert_eq!(read.unwrap(), [None, Some(1), Some(2)]);
}

#[test]
fn without_the_option_an_envelope_is_an_object_and_errors_name_the_option() {
    reads(TJSON, r#"{"$null:b":true,"$$:b":true}"#, &map([("$null", true), ("$$", true)]));
    mentions(TJSON.read::<u8>(r#"{"$:u":"1"}"#).unwrap_err(), "`envelopes`");
    mentions(TJSON.read::<Field<Option<u8>>>(r#"{"v:O":{"$null:b":true}}"#).unwrap_err(), "`envelopes`");
    mentions(TJSON.read::<Field<Vec<Shape>>>(r#"{"v:A<O>":[{"$:s":"Empty"}]}"#).unwrap_err(), "`envelopes`");
    for text in ["[]", r#"{"a:s":null}"#] {
        mentions(TJSON.read::<IgnoredAny>(text).unwrap_err(), "`envelopes`");
    }
}

#[test]
fn a_missing_field_suggests_a_default_in_tjson_alone() {
    #[derive(Debug, Deserialize)]
    struct Keyed {
        #[serde(with = "serde_bytes", rename = "key")]
        _key: Option<Vec<u8>>,
    }
    let error = TJSON.read::<Field<Keyed>>(r#"{"v:O":{}}"#).unwrap_err();
    assert_eq!(error.to_string().matches("`#[serde(default)]`").count(), 1, "{error}");
    assert_eq!(DAG.read::<Keyed>("{}").unwrap_err().message(), "missing field `key`");
}
