//! The kind, path, position and message of the error for each kind of bad input. In the test inputs, `▶` marks the
//! position that the error must report, and is removed before reading.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::net::Ipv4Addr;

use serde::de::{DeserializeOwned, IgnoredAny, Visitor};
use serde::{Deserialize, Deserializer};
use serde_dagjson::ErrorKind::{self, *};
use serde_dagjson::{Cid, Timestamp, Value};

use crate::check::mentions;
use crate::formats::{DAG, Format, MEMO, TJSON};
use crate::samples::{Field, Shape};

/// Checks that reading `marked` as a `T` fails at the position of its `▶`, with an error that has this `kind` and
/// `path` and whose message contains `words`.
#[track_caller]
fn fails<T: DeserializeOwned + Debug>(format: Format, kind: ErrorKind, marked: &str, path: &str, words: &str) {
    let (before, after) = marked.split_once('▶').unwrap();
    let text = [before, after].concat();
    let line = before.split('\n').count();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;

    for result in [format.read::<T>(&text), format.read_from(&mut text.as_bytes())] {
        let error = result.expect_err(marked);
        assert_eq!((error.kind(), error.path()), (kind, path), "{marked}: {error}");
        let position = (error.offset(), error.line(), error.column());
        assert_eq!(position, (Some(before.len()), Some(line), Some(column)), "{marked}: {error}");
        mentions(error, words);
    }
}

/// Checks that `marked` is invalid at the position of its `▶`, both when it is read into a `Value` and when it is
/// skipped.
#[track_caller]
fn invalid(format: Format, kind: ErrorKind, marked: &str, path: &str, words: &str) {
    fails::<Value>(format, kind, marked, path, words);
    fails::<IgnoredAny>(format, kind, marked, path, words);
}

#[test]
fn input_that_ends_early() {
    invalid(DAG, Eof, "▶", "", "end of the input");
    invalid(DAG, Eof, r#"{"a":[1,"tex▶"#, "a[1]", "end of the input");
    invalid(DAG, Eof, r#"{"a":tru▶"#, "a", "end of the input");
    invalid(MEMO, Eof, r#"{"map":{"a":1}▶"#, "", "end of the input");
    invalid(TJSON, Eof, r#"{"a:O":{"b:i":▶"#, "a.b", "end of the input");
}

#[test]
fn bad_syntax() {
    invalid(DAG, Syntax, "{\n  \"é😐\": [1 ▶2]\n}", r#"["é😐"]"#, "`,`");
    invalid(DAG, Syntax, r#"{"a" ▶1}"#, "", "`:`");
    invalid(DAG, Syntax, r#"{"a":▶01}"#, "a", "leading zero");
    invalid(DAG, Syntax, r#"{"a":1.▶e2}"#, "a", "digit");
    invalid(DAG, Syntax, r#"{"a":▶True}"#, "a", "`True`");
    invalid(DAG, Syntax, "[\"a▶\tb\"]", "[0]", "control character");
    invalid(TJSON, Syntax, r#"{"a:s":"x▶\ud800"}"#, "a", "surrogate");
    invalid(TJSON, Syntax, "{}\n▶{}", "", "after the document");
}

#[test]
fn a_bad_escape() {
    invalid(MEMO, Syntax, r#"["C:▶\data"]"#, "[0]", "escape");
}

#[test]
fn duplicates() {
    invalid(DAG, DuplicateKey, r#"[{"b":1,"a":2,▶"b":3}]"#, "[0]", "`b`");
    invalid(MEMO, DuplicateKey, r#"[{"map":{"a":1,▶"a":2}}]"#, "[0]", "`a`");
    invalid(TJSON, DuplicateKey, r#"{"v:O":{"a:b":true,▶"a:f":1}}"#, "v", "`a`");
    invalid(TJSON, DuplicateMember, r#"{"v:S<f>":[1,2,▶1.0]}"#, "v[2]", "set");
}

#[test]
fn bad_numbers() {
    invalid(DAG, OutOfRange, r#"{"a":▶1e999}"#, "a", "`1e999`");
    invalid(MEMO, OutOfRange, "[▶18446744073709551616]", "[0]", "`18446744073709551616`");
    invalid(TJSON, OutOfRange, r#"{"a:i":▶"9223372036854775808"}"#, "a", "9223372036854775808");
    invalid(MEMO, InvalidNumber, "[0,▶1.5]", "[1]", r#"{"float":"#);
    invalid(MEMO, InvalidNumber, r#"[{"float":▶"nan"}]"#, "[0]", "NaN");
    invalid(TJSON, InvalidNumber, r#"{"a:A<i>":["1",▶"+2"]}"#, "a[1]", "`+2`");
}

#[test]
fn bad_binary_data() {
    invalid(DAG, InvalidBytes, r#"{"a":{"/":{"bytes":▶"-_8"}}}"#, "a", "`-`");
    invalid(MEMO, InvalidBytes, r#"[{"base64":▶"SGk"}]"#, "[0]", "pad");
    invalid(TJSON, InvalidBytes, r#"{"a:d":▶"SGk="}"#, "a", "pad");
    invalid(TJSON, InvalidBytes, r#"{"a:d16":▶"FF"}"#, "a", "lower");
}

#[test]
fn bad_links() {
    invalid(DAG, InvalidLink, r#"{"a":[{"/":▶"uAVUABQABAgME"}]}"#, "a[0]", "prefix `u`");
    invalid(DAG, InvalidLink, r#"{"a":{"/":▶"bafkqabiaaebag"}}"#, "a", "digest");
    invalid(MEMO, InvalidLink, r#"[{"cid":▶"bafkqabiaaebagba"}]"#, "[0]", "prefix `b`");
    fails::<Field<Cid>>(TJSON, InvalidLink, r#"{"v:d":▶"AlUAAA"}"#, "v", "version");
}

#[test]
fn bad_timestamps() {
    invalid(TJSON, InvalidTimestamp, r#"{"a:t":▶"2023-02-29T00:00:00Z"}"#, "a", "2023-02-29");
    fails::<Field<Timestamp>>(DAG, InvalidTimestamp, r#"{"v":▶"2024-01-01T00:00:00+0100"}"#, "v", "Z");
}

#[test]
fn bad_wrappers() {
    invalid(DAG, InvalidWrapper, r#"{"a":{"/":"bafkqabiaaebagba"▶,"b":1}}"#, "a", "no other key");
    invalid(MEMO, InvalidWrapper, r#"[▶{"name":1}]"#, "[0]", "map");
    invalid(MEMO, InvalidWrapper, r#"[{"float":▶1}]"#, "[0]", "string");
}

#[test]
fn the_node_wrapper_of_a_memodb_server_names_the_depth_to_ask_for() {
    invalid(MEMO, InvalidWrapper, r#"▶{"node":[1]}"#, "", "`depth=0`");
    invalid(MEMO, InvalidWrapper, r#"{"map":{"a":[▶{ "n\u006fde" : {"map":{}} }]}}"#, "a[0]", "`depth=0`");
    invalid(MEMO.canonical().unwrap(), InvalidWrapper, r#"[▶{"node":1}]"#, "[0]", "`depth=0`");
    fails::<Vec<Cid>>(MEMO, InvalidWrapper, r#"[▶{"node":1}]"#, "[0]", "`depth=0`");

    // Inside a map, `node` is a key like any other.
    MEMO.read_value(r#"{"map":{"node":1}}"#).unwrap();
    assert!(!MEMO.read_value(r#"{"nodes":1}"#).unwrap_err().message().contains("depth"));
}

#[test]
fn bad_tags() {
    invalid(TJSON, InvalidTag, r#"{"v:O":{▶"name":"x"}}"#, "v", "`name`");
    invalid(TJSON, InvalidTag, r#"{"v:O":{▶"a:x":"x"}}"#, "v", "`x`");
    invalid(TJSON, InvalidTag, r#"{"a:A<s>":["x",▶1]}"#, "a[1]", "string");
    invalid(TJSON, InvalidTag, r#"{"a:s":▶null}"#, "a", "null");
    invalid(TJSON, InvalidTag, r#"{"a:A<>":[▶true]}"#, "a[0]", "empty");
    invalid(TJSON, InvalidTag, " ▶[]", "", "object");
}

#[test]
fn text_that_is_not_canonical() {
    let dag = DAG.canonical().unwrap();
    let memo = MEMO.canonical().unwrap();
    invalid(dag, NotCanonical, r#"{"a":▶ 1}"#, "a", "whitespace");
    invalid(dag, NotCanonical, r#"[{"b":1,▶"a":2}]"#, "[0]", "`a`");
    invalid(dag, NotCanonical, "[▶1.50]", "[0]", "1.5");
    invalid(memo, NotCanonical, r#"["a▶\/"]"#, "[0]", "escape");
}

#[test]
fn limits() {
    let options = serde_dagjson::Options::new();
    invalid(Format::Dag(options.max_depth(2)), DepthLimit, r#"{"a":[1,▶[]]}"#, "a[1]", "max_depth");
    invalid(Format::Dag(options.max_bytes(4)), SizeLimit, "[1,2▶,3]", "", "max_bytes");
}

#[test]
fn data_that_does_not_fit_the_type() {
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Closed {}

    fails::<Field<Vec<u8>>>(DAG, Mismatch, r#"{"v":[1, ▶"2"]}"#, "v[1]", "expected u8, found the string `2`");
    fails::<Field<Vec<u8>>>(MEMO, Mismatch, r#"{"map":{"v":▶{"map":{}}}}"#, "v", "found a map");
    fails::<Field<Vec<u8>>>(TJSON, OutOfRange, r#"{"v:A<u>":[▶"256"]}"#, "v[0]", "256 is out of range for u8");
    fails::<Field<Field<u8>>>(DAG, Mismatch, r#"{"v":▶{"w":1}}"#, "v", "missing field `v`");
    fails::<Field<Closed>>(DAG, Mismatch, r#"{"v":{▶"w":1}}"#, "v", "unknown field `w`");
    fails::<Field<Shape>>(DAG, Mismatch, r#"{"v":▶"Oval"}"#, "v", "unknown variant `Oval`, expected one of `Empty`");
    fails::<Field<Shape>>(DAG, Mismatch, r#"{"v":{"Label":["a",▶true]}}"#, "v.Label[1]", "expected u8");
    fails::<Field<Shape>>(TJSON, Mismatch, r#"{"v:O":{"Label:O":{"1:b":▶true,"0:s":"a"}}}"#, "v.Label[1]", "u8");
    fails::<Field<[u8; 2]>>(DAG, Mismatch, r#"{"v":▶[1]}"#, "v", "length of 1");
    fails::<Field<[u8; 2]>>(DAG, Mismatch, r#"{"v":▶[1,2,3]}"#, "v", "length of 3");
    fails::<Field<BTreeMap<u8, u8>>>(DAG, InvalidKey, r#"{"v":{"1":1,▶"02":2}}"#, "v", "`02`");
    fails::<Field<Ipv4Addr>>(DAG, Custom, r#"{"v":▶"here"}"#, "v", "address");
}

/// A type that expects a string but asks for bytes, as the dates of `jiff` 0.1.13 do. It calls `deserialize_byte_buf`
/// if `OWNED` is true, and `deserialize_bytes` otherwise.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Date<const OWNED: bool>;

impl<'de, const OWNED: bool> Deserialize<'de> for Date<OWNED> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if OWNED { deserializer.deserialize_byte_buf(Self) } else { deserializer.deserialize_bytes(Self) }
    }
}

impl<const OWNED: bool> Visitor<'_> for Date<OWNED> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a date string")
    }

    fn visit_str<E>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }
}

#[test]
fn the_error_for_a_type_that_asks_for_bytes_says_so() {
    fn check<T: DeserializeOwned + Debug + Ord>() {
        const HINT: &str = "the type asked for bytes";
        fails::<T>(DAG, Mismatch, r#"▶"2020-02-03""#, "", HINT);
        fails::<T>(DAG, Mismatch, "▶[2020,2,3]", "", HINT);
        fails::<T>(MEMO, Mismatch, r#"▶"2020-02-03""#, "", HINT);
        fails::<Field<T>>(TJSON, Mismatch, r#"{"v:s":▶"2020-02-03"}"#, "v", HINT);
        fails::<Field<T>>(TJSON, Mismatch, r#"{"v:t":▶"2020-02-03T00:00:00Z"}"#, "v", HINT);

        fails::<BTreeMap<T, bool>>(DAG, InvalidKey, r#"{▶"2020-02-03":true}"#, "", HINT);
        fails::<BTreeMap<T, bool>>(MEMO, InvalidKey, r#"{"map":{▶"2020-02-03":true}}"#, "", HINT);
        fails::<BTreeMap<T, bool>>(TJSON, InvalidKey, r#"{▶"2020-02-03:b":true}"#, "", HINT);

        // Invalid text is no mistake of the type.
        assert!(!DAG.read::<T>(r#""2020"#).unwrap_err().message().contains(HINT));
    }

    check::<Date<false>>();
    check::<Date<true>>();
}

#[test]
fn a_skipped_field_is_checked_as_fully_as_any() {
    fails::<Field<u8>>(DAG, InvalidLink, r#"{"v":1,"x":[{"/":▶"b"}]}"#, "x[0]", "CID");
    fails::<Field<u8>>(MEMO, OutOfRange, r#"{"map":{"x":▶-9223372036854775809,"v":1}}"#, "x", "out of range");
    fails::<Field<u8>>(TJSON, DuplicateMember, r#"{"v:u":"1","x:S<b>":[true,▶true]}"#, "x[1]", "set");
}

#[test]
fn a_key_that_is_not_a_plain_word_is_quoted_in_the_path() {
    invalid(DAG, Syntax, r#"{"files":{"a.txt":{"":{"size":▶?}}}}"#, r#"files["a.txt"][""].size"#, "`?`");
}
