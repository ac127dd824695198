//! The promise that stored data and its hashes never change.
//!
//! Each file in `files/` holds the exact bytes of one document, or its hash, with no newline at the end. They were
//! made from the specifications, not by these crates. If a test here fails, fix the code: a released file is never
//! edited, and a new case gets a new file.

#[path = "../formats/mod.rs"]
mod formats;
mod keys;
mod kinds;
mod object_hash;
mod record;

use std::fmt::Debug;

use formats::{DAG, ENVELOPES, Format, MEMO, MULTIBASE, TJSON};
use serde::{Serialize, de::DeserializeOwned};

/// Asserts that `value` is written as exactly `file`, and that `file` is read as `value`.
#[track_caller]
fn assert_golden<T: Serialize + DeserializeOwned + PartialEq + Debug>(format: Format, value: &T, file: &str) {
    assert_eq!(format.write(value).unwrap(), file, "{format:?}, writing");
    for format in [Some(format), format.canonical()].into_iter().flatten() {
        let read: T = format.read(file).unwrap();
        assert_eq!(&read, value, "{format:?}, reading");
        // `==` ignores the sign of a zero and whether an integer is `i` or `u`, so compare the written text as well.
        assert_eq!(format.write(&read).unwrap(), file, "{format:?}, writing again");
    }
}

#[test]
fn dag_json() {
    assert_golden(DAG, &kinds::dag_json(), include_str!("files/kinds.dag-json"));
    assert_golden(DAG, &record::record(), include_str!("files/record.dag-json"));
}

#[test]
fn multibase_dag_json() {
    assert_golden(MULTIBASE, &kinds::multibase_dag_json(), include_str!("files/kinds.multibase.dag-json"));
    assert_golden(MULTIBASE, &record::record(), include_str!("files/record.multibase.dag-json"));
}

#[test]
fn memodb_json() {
    assert_golden(MEMO, &kinds::memodb_json(), include_str!("files/kinds.memodb-json"));
    assert_golden(MEMO, &record::record(), include_str!("files/record.memodb-json"));
}

#[test]
fn tjson() {
    assert_golden(TJSON, &kinds::tjson(), include_str!("files/kinds.tjson"));
    assert_golden(TJSON, &record::record(), include_str!("files/record.tjson"));
}

#[test]
fn keys_that_are_not_strings() {
    assert_golden(DAG, &keys::keys(), include_str!("files/keys.dag-json"));
    assert_golden(MULTIBASE, &keys::keys(), include_str!("files/keys.dag-json"));
    assert_golden(MEMO, &keys::keys(), include_str!("files/keys.memodb-json"));
    assert_golden(TJSON, &keys::keys(), include_str!("files/keys.tjson"));
}

#[test]
fn the_cid_of_a_block() {
    let cid = serde_dagjson::to_cid(&record::record()).unwrap();
    assert_eq!(cid.to_string(), "baguqeerapmqypbufpqnuodi73f6fl4anwf7s6qmen45i3ftppguvswxamiwq");
}

#[test]
fn tjson_with_envelopes() {
    use serde_tjson::{Bytes, Timestamp, Value, value};

    let time: Timestamp = "2016-10-02T07:31:51Z".parse().unwrap();
    let value = value!([
        null, true, -1, 1u8, 1.5, "a", Bytes::new(b"Hi"), time, [], [[], [1]], [[1, "x"], [{"k": true}]],
        Value::Set(vec![1.into(), Value::Null]),
        {"$": 1, "$!": true, "$$": 2, "$null": null, "$ref": "x"},
    ]);
    assert_golden(ENVELOPES, &value, include_str!("files/envelopes.tjson"));
}
