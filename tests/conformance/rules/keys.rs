//! What a map's key may be, how keys are sorted, and that they are unique.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_dagjson::{ErrorKind::*, Value};

use crate::check::{read_as_type_fails, rejects, round_trip_all, write_fails};
use crate::formats::{ALL, DAG, Format, MEMO, TJSON};
use crate::samples::{Entries, Field, Shape, bytes, field, map};

/// Returns, for each format, the text of a map that has these `keys` in this order, each with the value `true`.
fn documents(keys: &[&str]) -> [(Format, String); 3] {
    let members = |tag: &str| keys.iter().map(|key| format!(r#""{key}{tag}":true"#)).collect::<Vec<_>>().join(",");
    [
        (DAG, format!("{{{}}}", members(""))),
        (MEMO, format!(r#"{{"map":{{{}}}}}"#, members(""))),
        (TJSON, format!("{{{}}}", members(":b"))),
    ]
}

/// The keys are chosen to expose wrong sort orders. In UTF-16, U+FFFF would sort after U+10000. As an escape, a line
/// feed would sort after `A`. If its closing quote or its TJSON tag counted, `a` would sort after `a!` or `a0`.
#[test]
fn keys_sort_by_their_unescaped_utf8() {
    let keys = ["\u{10000}", "\u{ffff}", "é", "a0", "a!", "a", "A", "\n", ""];
    let hashed: HashMap<String, bool> = keys.into_iter().map(|key| (key.to_owned(), true)).collect();
    let texts = documents(&["", r"\n", "A", "a", "a!", "a0", "é", "\u{ffff}", "\u{10000}"]);
    round_trip_all(&hashed, texts.each_ref().map(|(_, text)| &**text));
}

#[test]
fn memodb_json_sorts_by_length_in_bytes_first() {
    let entries = Entries(["aaa", "é", "zz", "\u{1}", "z"].map(|key| (key, true)).into());
    assert_eq!(MEMO.write(&entries).unwrap(), documents(&[r"\u0001", "z", "zz", "é", "aaa"])[1].1);
}

#[test]
fn fields_sort_by_the_names_that_are_written() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Renamed {
        #[serde(rename = "zz")]
        a: u8,
        #[serde(rename = "A", default, skip_serializing_if = "Option::is_none")]
        b: Option<u8>,
        #[serde(rename = "\n:\"")]
        c: u8,
    }
    // The elements alternate between two sets of fields, so the field order of one element does not fit the next.
    round_trip_all(
        &field([None, Some(2), None].map(|b| Renamed { a: 1, b, c: 3 })),
        [
            r#"{"v":[{"\n:\"":3,"zz":1},{"\n:\"":3,"A":2,"zz":1},{"\n:\"":3,"zz":1}]}"#,
            r#"{"map":{"v":[{"map":{"zz":1,"\n:\"":3}},{"map":{"A":2,"zz":1,"\n:\"":3}},{"map":{"zz":1,"\n:\"":3}}]}}"#,
            r#"{"v:A<O>":[{"zz:u":"1","\n:\":u":"3"},{"zz:u":"1","A:u":"2","\n:\":u":"3"},{"zz:u":"1","\n:\":u":"3"}]}"#,
        ],
    );
}

#[test]
fn chars_wide_integers_and_newtypes_are_keys() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    struct Id(u128);

    let texts = documents(&[r#"\""#, "é"]);
    round_trip_all(&BTreeMap::from([('é', true), ('"', true)]), texts.each_ref().map(|(_, text)| &**text));
    let texts = documents(&["0", "340282366920938463463374607431768211455"]);
    round_trip_all(&BTreeMap::from([(Id(0), true), (Id(u128::MAX), true)]), texts.each_ref().map(|(_, text)| &**text));
}

#[test]
fn nothing_else_is_a_key() {
    fn assert_rejected(key: impl Serialize) {
        let value = field(Entries(vec![(key, true)]));
        for format in ALL {
            write_fails(format, &value, InvalidKey, "v");
        }
        assert_eq!(serde_dagjson::to_value(&value).unwrap_err().kind(), InvalidKey);
    }
    assert_rejected(Shape::Circle(1.0));
    assert_rejected(None::<u8>);
    assert_rejected((1, 2));
    for key in [Value::Null, f64::NAN.into(), f64::INFINITY.into(), bytes().into(), [1].into(), map([]).into()] {
        assert_rejected(key);
    }
}

#[test]
fn a_key_is_read_only_in_the_writers_encoding() {
    for key in ["01", "+1", "-0", "1.0", "1e0", " 1", "1 ", "", "one"] {
        for (format, text) in documents(&[key]) {
            read_as_type_fails::<BTreeMap<i8, bool>>(format, &text, InvalidKey);
        }
    }
    for (format, text) in documents(&["128"]) {
        read_as_type_fails::<BTreeMap<i8, bool>>(format, &text, OutOfRange);
    }
    for (format, text) in documents(&["True"]) {
        read_as_type_fails::<BTreeMap<bool, bool>>(format, &text, InvalidKey);
    }
}

#[test]
fn duplicate_keys_are_rejected_on_reading() {
    let many: Vec<String> = (0..100).rev().chain([50]).map(|number| number.to_string()).collect();
    let many: Vec<&str> = many.iter().map(String::as_str).collect();
    for keys in [&["a", "a"][..], &["a", "b", "a"], &["b", "a", "b"], &["a", r"\u0061"], &["", ""], &many] {
        for (format, text) in documents(keys) {
            rejects(format, DuplicateKey, &[&text]);
            assert_eq!(format.read::<HashMap<String, bool>>(&text).unwrap_err().kind(), DuplicateKey);
        }
    }
}

#[test]
fn duplicate_fields_are_rejected_whether_known_or_not() {
    for keys in [["v", "x", "v"], ["x", "v", "x"]] {
        for (format, text) in documents(&keys) {
            assert_eq!(format.read::<Field<bool>>(&text).unwrap_err().kind(), DuplicateKey, "{text}");
        }
    }
}

#[test]
fn two_keys_with_one_text_are_rejected_on_writing() {
    #[derive(Serialize)]
    struct Clash {
        id: u8,
        #[serde(flatten)]
        rest: BTreeMap<String, bool>,
    }
    #[derive(Serialize)]
    #[serde(tag = "id")]
    enum Tagged {
        Holding(BTreeMap<String, bool>),
    }
    #[derive(Serialize)]
    #[serde(tag = "id")]
    struct TaggedStruct {
        id: u8,
    }
    for format in ALL {
        let one_and_one = Entries(vec![(Value::from(1), true), (Value::from(2), true), (Value::from("1"), true)]);
        write_fails(format, &field(one_and_one), DuplicateKey, "v");
        write_fails(format, &field(Clash { id: 1, rest: map([("id", true)]) }), DuplicateKey, "v");
        write_fails(format, &field(Tagged::Holding(map([("id", true)]))), DuplicateKey, "v");
        write_fails(format, &field(TaggedStruct { id: 1 }), DuplicateKey, "v");
    }
}

#[test]
fn a_timestamp_key_is_read_only_in_the_writers_encoding() {
    type ByTime = std::collections::BTreeMap<serde_dagjson::Timestamp, bool>;

    for format in ALL {
        let text = format.write(&ByTime::from([(crate::samples::timestamp(), true)])).unwrap();
        assert_eq!(format.read::<ByTime>(&text).unwrap().len(), 1);
        read_as_type_fails::<ByTime>(format, &text.replace("40Z", "40.0Z"), InvalidKey);
        read_as_type_fails::<ByTime>(format, &text.replace("40Z", "40"), InvalidTimestamp);
    }
}
