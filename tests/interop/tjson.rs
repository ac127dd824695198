//! Compares `serde_tjson` with JavaScript's `tjson-js`.
//!
//! Each library must read the other's random documents as the same data. The later tests record each known difference,
//! which the random documents avoid.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::strategy::Union;
use serde_tjson::chrono::DateTime;
use serde_tjson::{ErrorKind, Value, from_str, to_string};

use crate::data::{Data, MAX_SAFE_INTEGER};
use crate::documents::{self, bytes, character, float, string, text};
use crate::peer::{Library, Peer, assert_throws};

/// Whether JavaScript will read or write a generated document. It cannot write every document that it can read.
#[derive(Clone, Copy, PartialEq)]
enum Task {
    Read,
    Write,
}

/// Generates an object that avoids the known differences, with at most `levels` levels of objects inside it.
fn object(task: Task, levels: u32) -> BoxedStrategy<Value> {
    const SECONDS_OF_YEARS_0_TO_9999: std::ops::Range<i64> = -62_167_219_200..253_402_300_800;

    // `elements` lists the values that may appear in arrays and sets, and `members` those that may appear in objects.
    let mut elements = vec![
        any::<bool>().prop_map(Value::from).boxed(),
        (-MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER, 0..53).prop_map(|(bits, shift)| Value::from(bits >> shift)).boxed(),
        (0..=MAX_SAFE_INTEGER as u64, 0..53).prop_map(|(bits, shift)| Value::from(bits >> shift)).boxed(),
        float().prop_filter("not -0.0", |float| float.to_bits() != (-0.0f64).to_bits()).prop_map(Value::from).boxed(),
        string().boxed(),
        SECONDS_OF_YEARS_0_TO_9999.prop_map(|seconds| DateTime::from_timestamp(seconds, 0).unwrap().into()).boxed(),
    ];
    elements.extend(levels.checked_sub(1).map(|levels| object(task, levels)));
    // JavaScript writes bytes incorrectly inside an array, so they are elements only in documents that it reads.
    let mut members = vec![bytes().boxed()];
    if task == Task::Read {
        elements.append(&mut members);
    }
    for element in elements {
        // JavaScript cannot write an array of arrays in which only some are empty.
        let min_len = if task == Task::Write { 1 } else { 0 };
        let row = vec(element.clone(), min_len..3).prop_map(Value::List).boxed();
        members.extend([list_of(element.clone()), set_of(element.clone()), list_of(row.clone()), set_of(row)]);
        if task == Task::Read {
            members.extend([list_of(set_of(element.clone())), set_of(set_of(element.clone()))]);
        }
        members.push(element);
    }
    let in_name = character().prop_filter("no line break", |c| !matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}'));
    btree_map(text(in_name, 4), Union::new(members), 0..8).prop_map(Value::Map).boxed()
}

fn list_of(element: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    vec(element, 0..4).prop_map(Value::List).boxed()
}

fn set_of(member: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    let into_set = |members: Vec<Value>| {
        let mut distinct = Vec::new();
        for member in members {
            if !distinct.contains(&member) {
                distinct.push(member);
            }
        }
        // Sort the members, so that two equal sets compare equal when they are themselves members of a set.
        distinct.sort_by_cached_key(|member| format!("{member:?}"));
        Value::Set(distinct)
    };
    vec(member, 0..4).prop_map(into_set).boxed()
}

/// Asserts that `serde_tjson` reads `text` and writes it back unchanged, and returns the value.
fn assert_round_trips(text: &str) -> Value {
    let value = from_str(text).unwrap();
    assert_eq!(to_string(&value).unwrap(), text);
    value
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_reads_our_random_documents() {
    let mut peer = Peer::start(Library::Tjson);
    documents::for_each(object(Task::Read, 2), |value| {
        assert_eq!(peer.read(&to_string(value).unwrap()), Ok(value.into()));
    });
}

/// Generates a value that avoids the known differences, but includes what only the `envelopes` option can write: nulls,
/// mixed lists and top-level scalars. Its keys include those that envelopes reserve.
fn value_needing_envelopes() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i32>().prop_map(Value::from),
        float().prop_filter("not -0.0", |float| float.to_bits() != (-0.0f64).to_bits()).prop_map(Value::from),
        string(),
        bytes(),
    ];
    scalar.prop_recursive(4, 32, 5, |value| {
        let name = proptest::sample::select(&["$", "$$", "$null", "$$null", "$ref", "a", ""]).prop_map(str::to_owned);
        prop_oneof![list_of(value.clone()), set_of(value.clone()), btree_map(name, value, 0..4).prop_map(Value::Map)]
    })
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_reads_envelopes_as_plain_tjson() {
    let mut peer = Peer::start(Library::Tjson);
    documents::for_each(value_needing_envelopes(), |value| {
        let text = serde_tjson::Options::new().envelopes(true).to_string(value).unwrap();
        assert_eq!(peer.read(&text), Ok(Data::from(&from_str::<Value>(&text).unwrap())));
    });
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn we_read_random_documents_from_javascript() {
    let mut peer = Peer::start(Library::Tjson);
    documents::for_each(object(Task::Write, 2), |value| {
        let read: Value = from_str(&peer.write(value).unwrap()).unwrap();
        assert_eq!(Data::from(&read), value.into());
    });
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_reads_base16_and_base32() {
    let mut peer = Peer::start(Library::Tjson);
    documents::for_each(bytes(), |value| {
        #[derive(serde::Serialize)]
        struct Encodings<'a> {
            hex: serde_tjson::Base16<&'a [u8]>,
            base32: serde_tjson::Base32<&'a [u8]>,
        }

        let bytes = value.as_bytes().unwrap();
        let text = to_string(&Encodings { hex: serde_tjson::Base16(bytes), base32: serde_tjson::Base32(bytes) });
        let expected = Value::from_iter([("hex", value.clone()), ("base32", value.clone())]);
        assert_eq!(peer.read(&text.unwrap()), Ok(Data::from(&expected)));
    });
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_rejects_some_valid_documents() {
    let mut peer = Peer::start(Library::Tjson);
    for (text, reason) in [
        (r#"{"a:u":"9007199254740992"}"#, "not in safe integer range"),
        (r#"{"a:i":"-9007199254740992"}"#, "not in safe integer range"),
        (r#"{"a:t":"2020-01-01T00:00:00.500Z"}"#, "invalid timestamp"),
        (r#"{"a\nb:s":""}"#, "failed to parse tag"),
        (r#"{"a:S<f>":[0.0,-0.0]}"#, "duplicate items"),
    ] {
        assert_round_trips(text);
        assert_throws(peer.read(text), reason);
    }
    assert_throws(peer.write(&assert_round_trips(r#"{"a:A<A<f>>":[[],[1.0]]}"#)), "heterogenous");
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_loses_data_on_reading() {
    let mut peer = Peer::start(Library::Tjson);
    for (text, members) in [
        (r#"{"a:t":"2016-12-31T23:59:60Z"}"#, vec![("a".to_owned(), Data::Date(None))]),
        (r#"{"a:S<f>":[-0.0]}"#, vec![("a".to_owned(), Data::Set(vec![Data::Number("0".to_owned())]))]),
        (r#"{"__proto__:s":"x"}"#, vec![]),
    ] {
        assert_round_trips(text);
        assert_eq!(peer.read(text), Ok(Data::Map(members.into_iter().collect())));
    }
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_changes_data_on_writing() {
    let mut peer = Peer::start(Library::Tjson);
    for (text, theirs) in [
        (r#"{"a:i":"1"}"#, r#"{"a:f":1}"#),
        (r#"{"a:f":-0.0}"#, r#"{"a:f":0}"#),
        (r#"{"a:t":"2020-01-01T00:00:00.500Z"}"#, r#"{"a:t":"2020-01-01T00:00:00Z"}"#),
    ] {
        assert_eq!(peer.write(&assert_round_trips(text)).unwrap(), theirs);
    }
    // JavaScript tags every number as a float, so a Rust integer cannot be read from its output.
    let error = from_str::<std::collections::BTreeMap<String, i64>>(r#"{"a:f":1}"#).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mismatch);
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_writes_bytes_and_sets_in_arrays_as_objects() {
    let mut peer = Peer::start(Library::Tjson);
    for (text, theirs) in [
        (r#"{"a:A<d>":["SGk"]}"#, r#"{"a:A<d>":[{"0:f":72,"1:f":105}]}"#),
        (r#"{"a:S<S<s>>":[["x"]]}"#, r#"{"a:S<S<s>>":[{}]}"#),
    ] {
        assert_eq!(peer.write(&assert_round_trips(text)).unwrap(), theirs);
        assert_eq!(from_str::<Value>(theirs).unwrap_err().kind(), ErrorKind::InvalidTag);
    }
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_accepts_some_invalid_documents() {
    let mut peer = Peer::start(Library::Tjson);
    for (text, kind) in
        [(r#"{"a:s":"x","a:f":1}"#, ErrorKind::DuplicateKey), (r#"{"a:S<O>":[{},{}]}"#, ErrorKind::DuplicateMember)]
    {
        assert_eq!(from_str::<Value>(text).unwrap_err().kind(), kind, "{text}");
        assert_eq!(peer.read(text).err(), None, "{text}");
    }
}
