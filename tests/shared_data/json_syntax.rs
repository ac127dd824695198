//! The syntax cases of nst/JSONTestSuite, with the valid ones checked against what `serde_json` reads.

use serde_dagjson::{ErrorKind, Value};
use serde_json::Value as Json;

use crate::folder;
use crate::formats::{DAG, MEMO, MULTIBASE, TJSON};

/// The TJSON tags under which at least one of the valid cases can be read.
const TAGS: [&str; 9] = ["b", "f", "s", "O", "A<b>", "A<f>", "A<s>", "A<O>", "A<A<s>>"];

fn cases(prefix: &str, count: usize) -> Vec<(String, Vec<u8>)> {
    let paths = folder::entries("fixtures/json");
    assert_eq!(paths.len(), 281);
    let all = paths.iter().map(|path| (folder::stem(path), folder::bytes(path)));
    let chosen: Vec<_> = all.filter(|(name, _)| name.starts_with(prefix)).collect();
    assert_eq!(chosen.len(), count);
    chosen
}

/// Returns the valid cases, except the two with duplicate keys.
fn valid_cases() -> Vec<(String, Vec<u8>)> {
    let mut cases = cases("y_", 95);
    cases.retain(|(name, _)| !name.contains("duplicated_key"));
    assert_eq!(cases.len(), 93);
    cases
}

fn plain(text: &[u8]) -> Json {
    serde_json::from_slice(text).unwrap()
}

/// Reads `text` with `serde_json`, except that `-0` becomes the integer 0 instead of a float.
fn plain_with_integer_zero(text: &[u8]) -> Json {
    plain(if text == b"[-0]" { b"[0]" } else { text })
}

fn as_json(value: &Value) -> Json {
    serde_json::to_value(value).unwrap()
}

/// A TJSON document whose one member has `text` as its value.
fn tagged(tag: &str, text: &[u8]) -> Vec<u8> {
    [b"{\"case:", tag.as_bytes(), b"\":", text, b"}"].concat()
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn invalid_json_is_rejected_by_every_format() {
    for (name, text) in cases("n_", 186) {
        for format in [DAG, MULTIBASE, MEMO, TJSON] {
            format.read_value(&text).expect_err(&name);
        }
        // MemoDB JSON and TJSON reject most of these as top-level values before they reach the syntax error, so
        // also try each case inside an object.
        MEMO.read_value(&[br#"{"map":"#, &text[..], b"}"].concat()).expect_err(&name);
        for tag in TAGS {
            TJSON.read_value(&tagged(tag, &text)).expect_err(&name);
        }
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn duplicate_keys_are_rejected_by_every_format() {
    for (name, text) in cases("y_object_duplicated_key", 2) {
        let text = String::from_utf8(text).unwrap();
        let wrapped = format!(r#"{{"map":{text}}}"#);
        let tagged = text.replace("\":", ":s\":");
        for (format, text) in [(DAG, &text), (MULTIBASE, &text), (MEMO, &wrapped), (TJSON, &tagged)] {
            assert_eq!(format.read_value(text).expect_err(&name).kind(), ErrorKind::DuplicateKey, "{format:?}: {name}");
        }
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn dag_json_reads_all_valid_json() {
    for (name, text) in valid_cases() {
        assert_eq!(as_json(&DAG.read_value(&text).expect(&name)), plain_with_integer_zero(&text), "{name}");
        assert_eq!(as_json(&MULTIBASE.read_value(&text).expect(&name)), plain(&text), "{name}");
    }
}

fn needs_a_wrapper(json: &Json) -> bool {
    json.is_f64() || json.is_object() || json.as_array().is_some_and(|elements| elements.iter().any(needs_a_wrapper))
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn memodb_json_reads_valid_json_that_needs_no_wrapper() {
    for (name, text) in valid_cases() {
        let expected = Some(plain_with_integer_zero(&text)).filter(|json| !needs_a_wrapper(json));
        assert_eq!(MEMO.read_value(&text).ok().as_ref().map(as_json), expected, "{name}");
    }
}

/// Returns whether `json` is valid TJSON under `tag`. No key in the cases has a tag, so only an empty object is valid.
fn fits(json: &Json, tag: &str) -> bool {
    match (json, tag) {
        (Json::Bool(_), "b") | (Json::Number(_), "f") | (Json::String(_), "s") => true,
        (Json::Object(members), "O") => members.is_empty(),
        (Json::Array(elements), _) if tag.starts_with("A<") => elements.iter().all(|e| fits(e, &tag[2..tag.len() - 1])),
        _ => false,
    }
}

fn with_floats(json: Json) -> Json {
    match json {
        Json::Number(number) => number.as_f64().into(),
        Json::Array(elements) => elements.into_iter().map(with_floats).collect(),
        other => other,
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn tjson_reads_valid_json_under_the_tags_that_fit_it() {
    for (name, text) in valid_cases() {
        let json = with_floats(plain(&text));
        assert_eq!(TJSON.read_value(&text).is_ok(), fits(&json, "O"), "{name}");
        for tag in TAGS {
            let read = TJSON.read_value(&tagged(tag, &text)).ok().map(|document| as_json(&document["case"]));
            assert_eq!(read.as_ref(), fits(&json, tag).then_some(&json), "{name} as {tag}");
        }
    }
}
