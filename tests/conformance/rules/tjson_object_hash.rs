//! What the object hash depends on, and what it does not.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_tjson::{Base16, Base32, Bytes, ErrorKind::*, Options, RawValue, Set, Value, object_hash};

use crate::samples::{CID_BYTES, Entries, Shape, UnitStruct, bytes, cid, field, map, timestamp};

const PLAIN: Options = Options::new();
const ENVELOPES: Options = Options::new().envelopes(true);

/// Asserts that `value` has the same hash as the data in `document`, both as a `Value` and as a `RawValue`.
#[track_caller]
fn hashes_as(options: Options, value: &impl Serialize, document: &str) {
    let hash = options.object_hash(value).unwrap();
    assert_eq!(hash, options.object_hash(&options.from_str::<Value>(document).unwrap()).unwrap(), "{document}");
    assert_eq!(hash, options.object_hash(&options.from_str::<RawValue>(document).unwrap()).unwrap(), "{document}");
}

#[test]
fn the_encoding_makes_no_difference() {
    hashes_as(PLAIN, &field(7u8), "\u{feff} { \"\\u0076:i\" : \"7\" } ");
    hashes_as(PLAIN, &field(0), r#"{"v:i":"-0"}"#);
    hashes_as(PLAIN, &field(0.0), r#"{"v:f":-0}"#);
    hashes_as(PLAIN, &field(100.0), r#"{"v:f":1e2}"#);
    hashes_as(PLAIN, &field(Base16(bytes())), r#"{"v:d32":"7p7q"}"#);
    hashes_as(PLAIN, &field(Base32(bytes())), r#"{"v:d64":"-_8"}"#);
    hashes_as(PLAIN, &field(timestamp()), r#"{"v:t":"2001-09-09T01:46:40.000Z"}"#);
    hashes_as(PLAIN, &field(Vec::<u8>::new()), r#"{"v:A<S<t>>":[]}"#);
    hashes_as(PLAIN, &field(Set(vec![1, 2])), r#"{"v:S<u>":["2","1"]}"#);
    hashes_as(PLAIN, &map([("a\n", 1), ("b:s", 2)]), r#"{"b:s:i":"2","a\u000a:i":"1"}"#);
    assert_eq!(object_hash(&field(cid())).unwrap(), object_hash(&field(Bytes::new(&CID_BYTES))).unwrap());
}

#[test]
fn different_data_has_different_hashes() {
    let documents = [
        r#"{}"#,
        r#"{"v:O":{"$null:b":true}}"#,
        r#"{"v:b":true}"#,
        r#"{"w:b":true}"#,
        r#"{"v:i":"1"}"#,
        r#"{"v:f":1}"#,
        r#"{"v:s":"1"}"#,
        r#"{"v:d16":"31"}"#,
        r#"{"v:s":"\u00e9"}"#,
        r#"{"v:s":"e\u0301"}"#,
        r#"{"v:s":"2001-09-09T01:46:40Z"}"#,
        r#"{"v:t":"2001-09-09T01:46:40Z"}"#,
        r#"{"v:O":{}}"#,
        r#"{"v:A<>":[]}"#,
        r#"{"v:S<>":[]}"#,
        r#"{"v:A<f>":[1,2]}"#,
        r#"{"v:A<f>":[2,1]}"#,
        r#"{"v:S<f>":[1,2]}"#,
        r#"{"v:S<f>":[0]}"#,
        r#"{"v:S<f>":[0,-0]}"#,
    ];
    let mut seen = BTreeMap::new();
    for document in documents {
        let hash = ENVELOPES.object_hash(&ENVELOPES.from_str::<Value>(document).unwrap()).unwrap();
        assert_eq!(seen.insert(hash, document), None, "{document}");
    }
}

#[test]
fn typed_values_are_hashed_as_they_are_written() {
    hashes_as(PLAIN, &field(0.1f32), r#"{"v:f":0.10000000149011612}"#);
    hashes_as(PLAIN, &field(i128::from(u64::MAX)), r#"{"v:u":"18446744073709551615"}"#);
    hashes_as(PLAIN, &BTreeMap::from([(10, 'a'), (-1, 'b')]), r#"{"-1:s":"b","10:s":"a"}"#);
    hashes_as(PLAIN, &field((1, 2)), r#"{"v:A<i>":["1","2"]}"#);
    hashes_as(PLAIN, &field(Shape::Empty), r#"{"v:s":"Empty"}"#);
}

#[test]
fn envelopes_change_the_hash_only_where_they_change_the_data() {
    hashes_as(PLAIN, &field(None::<u8>), "{}");
    hashes_as(ENVELOPES, &field(None::<u8>), r#"{"v:O":{"$null:b":true}}"#);

    hashes_as(PLAIN, &field(UnitStruct), r#"{"v:O":{}}"#);
    hashes_as(ENVELOPES, &field(UnitStruct), r#"{"v:O":{"$null:b":true}}"#);

    hashes_as(PLAIN, &field(("a", 1)), r#"{"v:O":{"0:s":"a","1:i":"1"}}"#);
    hashes_as(ENVELOPES, &field(("a", 1)), r#"{"v:A<O>":[{"$:s":"a"},{"$:i":"1"}]}"#);

    let shapes = field(vec![Shape::Empty, Shape::Circle(1.0)]);
    hashes_as(PLAIN, &shapes, r#"{"v:A<O>":[{"Empty:O":{}},{"Circle:f":1}]}"#);
    hashes_as(ENVELOPES, &shapes, r#"{"v:A<O>":[{"$:s":"Empty"},{"Circle:f":1}]}"#);

    // With envelopes the first three of these names are written with an extra `$`, which is not part of the data.
    let names = map([("$", 1), ("$null", 2), ("$$", 3), ("$:s", 4)]);
    assert_eq!(PLAIN.object_hash(&names).unwrap(), ENVELOPES.object_hash(&names).unwrap());
}

#[test]
fn hashing_fails_where_writing_fails() {
    #[track_caller]
    fn fails(options: Options, value: &impl Serialize, kind: serde_tjson::ErrorKind) {
        let error = options.object_hash(value).unwrap_err();
        assert_eq!(error.kind(), kind);
        assert_eq!(error.to_string(), options.to_vec(value).unwrap_err().to_string());
    }

    fails(PLAIN, &1, Unsupported);
    fails(PLAIN, &field(vec![None::<u8>]), Unsupported);
    fails(ENVELOPES, &f64::NAN, Unsupported);
    fails(ENVELOPES, &u128::MAX, OutOfRange);
    fails(PLAIN, &field(Set(vec![1, 1])), DuplicateMember);
    fails(PLAIN, &Entries(vec![("a", 1), ("a", 2)]), DuplicateKey);
    fails(PLAIN.max_depth(1), &field(vec![1]), DepthLimit);
    fails(PLAIN.max_bytes(11), &field(true), SizeLimit);
}

#[test]
fn a_document_exactly_at_the_limits_is_hashed() {
    let value = field(vec![1]);
    let tight = PLAIN.max_depth(2).max_bytes(r#"{"v:A<i>":["1"]}"#.len());
    assert_eq!(tight.object_hash(&value).unwrap(), object_hash(&value).unwrap());
}
