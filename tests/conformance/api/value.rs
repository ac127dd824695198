//! `Value`: making one, looking into it, and moving it between formats.

use ipld_core::{ipld, ipld::Ipld};
use serde_dagjson::{Integer, Link, Set, Value, from_value, to_value};

use crate::check::{rewrites, round_trip};
use crate::formats::{DAG, MEMO, TJSON};
use crate::samples::{Shape, bytes, cid, field, long_link, map, time, timestamp};

fn one_of_each_kind() -> [Value; 11] {
    [
        Value::Null,
        Value::Bool(true),
        Value::Integer(Integer::from(-1)),
        Value::Float(0.5),
        Value::String("a".into()),
        Value::Bytes(vec![0xfb, 0xff]),
        Value::Link(Link::from(cid())),
        Value::Timestamp(timestamp()),
        Value::List(vec![Value::Bool(true)]),
        Value::Set(vec![Value::Bool(true)]),
        Value::Map(map([("k", Value::Bool(true))])),
    ]
}

#[test]
fn a_value_is_at_most_32_bytes() {
    assert!(size_of::<Value>() <= 32);
}

#[test]
fn rust_values_convert_to_their_kind() {
    let converted: [Value; 11] = [
        None::<u8>.into(),
        Some(true).into(),
        (-1i8).into(),
        0.5f32.into(),
        "a".into(),
        bytes().into(),
        cid().into(),
        time().into(),
        vec![true].into(),
        Set([true]).into(),
        Value::from_iter([("k", true)]),
    ];
    assert_eq!(converted, one_of_each_kind());

    let rust = ((), true, -1, 0.5, 'a', bytes(), cid(), timestamp(), [true], Set([true]), map([("k", true)]));
    assert_eq!(to_value(&rust).unwrap(), Value::from(one_of_each_kind()));
    assert_eq!(to_value(Shape::Circle(0.5)).unwrap(), Value::from_iter([("Circle", 0.5)]));
}

#[test]
fn each_kind_passes_only_its_own_is_method() {
    let tests = [
        Value::is_null,
        Value::is_boolean,
        Value::is_integer,
        Value::is_f64,
        Value::is_string,
        Value::is_bytes,
        Value::is_link,
        Value::is_timestamp,
        Value::is_array,
        Value::is_set,
        Value::is_object,
    ];
    for (kind, value) in one_of_each_kind().iter().enumerate() {
        let answers: Vec<_> = (0..tests.len()).filter(|&test| tests[test](value)).collect();
        assert_eq!(answers, [kind], "{value:?}");
    }
}

#[test]
fn accessors_return_the_contents() {
    let [_, boolean, integer, float, string, bytes, link, instant, list, set, map] = one_of_each_kind();
    assert_eq!((boolean.as_bool(), string.as_str()), (Some(true), Some("a")));
    assert_eq!((integer.as_i64(), integer.as_u64(), integer.as_f64()), (Some(-1), None, Some(-1.0)));
    assert_eq!((float.as_i64(), float.as_f64(), float.is_number()), (None, Some(0.5), true));
    assert_eq!(bytes.as_bytes(), Some(&[0xfb, 0xff][..]));
    assert_eq!((link.as_link(), instant.as_timestamp()), (Some(&cid().into()), Some(timestamp())));
    for inner in [&list.as_array().unwrap()[0], &set.as_set().unwrap()[0], &map.as_object().unwrap()["k"]] {
        assert_eq!(*inner, true);
    }
}

#[test]
fn bytes_and_links_can_be_changed_in_place() {
    for mut value in one_of_each_kind() {
        assert_eq!(value.as_bytes_mut().is_some(), value.is_bytes());
        assert_eq!(value.as_link_mut().is_some(), value.is_link());
    }

    let mut value = Value::from([Value::from(bytes()), cid().into()]);
    value[0].as_bytes_mut().unwrap().push(7);
    *value[1].as_link_mut().unwrap() = long_link();
    assert_eq!(value, Value::from([Value::Bytes(vec![0xfb, 0xff, 7]), long_link().into()]));
}

#[test]
fn sets_are_compared_in_order() {
    assert_ne!(Value::from(Set([1, 2])), Value::from(Set([2, 1])));
    assert_ne!(Value::from(Set([1, 2])), Value::from([1, 2]));
}

#[test]
fn integers_compare_by_value_and_never_equal_a_float() {
    assert_eq!(Value::from(7u8), Value::from(7i128));
    assert_ne!(Value::from(-1), Value::from(u128::MAX));
    assert_ne!(Value::from(1), Value::from(1.0));
    let ascending: [Integer; 6] =
        [i128::MIN.into(), (-1).into(), 0u8.into(), 1.into(), u64::MAX.into(), u128::MAX.into()];
    assert!(ascending.is_sorted_by(|a, b| a < b));
    assert_eq!((Value::from(u64::MAX).as_i64(), Value::from(u64::MAX).as_i128()), (None, Some(u64::MAX.into())));
}

#[test]
fn indexing_reads_and_changes() {
    let mut value = Value::Null;
    value["a"]["list"] = [1, 2].into();
    value["a"]["list"][1] = "two".into();
    value["a"]["list"].as_array_mut().unwrap().push(true.into());
    assert_eq!(DAG.write(&value).unwrap(), r#"{"a":{"list":[1,"two",true]}}"#);

    assert_eq!((value.get("b"), value.get(0), value["a"]["list"].get(3)), (None, None, None));
    assert_eq!(value["b"][0]["c"], Value::Null);
    assert_eq!(value["a"]["list"][1].take(), "two");
    assert_eq!(value["a"]["list"][1], Value::Null);
}

#[test]
#[should_panic = "indexed by a key"]
fn assigning_to_a_key_of_a_list_panics() {
    Value::from([1])["a"] = Value::Null;
}

#[test]
fn pointers_lead_where_they_do_in_serde_json() {
    let text = r#"{"":{"":0},"a/b":1,"m~n":2,"~1":3,"list":[4,{"0":5}],"01":6}"#;
    let mut value = DAG.read_value(text).unwrap();
    let json: serde_json::Value = serde_json::from_str(text).unwrap();
    let found = ["", "/", "//", "/a~1b", "/m~0n", "/~01", "/list/0", "/list/1/0", "/01"];
    let missing = ["list", "/a/b", "/list/2", "/list/-", "/list/01", "/list/+1", "/list/", "/01/0"];
    for pointer in found.into_iter().chain(missing) {
        let expected = json.pointer(pointer).map(|part| to_value(part).unwrap());
        assert_eq!(expected.is_some(), found.contains(&pointer), "{pointer}");
        assert_eq!(value.pointer(pointer), expected.as_ref(), "{pointer}");
        assert_eq!(value.pointer_mut(pointer).map(|part| &*part), expected.as_ref(), "{pointer}");
    }
}

#[test]
fn an_integer_remembers_i_or_u_if_it_had_one() {
    rewrites(TJSON, r#"{"a:i":"1","b:u":"1","c:S<u>":["2","1"]}"#, r#"{"a:i":"1","b:u":"1","c:S<u>":["2","1"]}"#);
    for value in [Value::from_iter([("v", 1u8)]), to_value(field(1u8)).unwrap()] {
        assert_eq!(TJSON.write(&value).unwrap(), r#"{"v:u":"1"}"#);
        assert_eq!(TJSON.write(&from_value::<Value>(value).unwrap()).unwrap(), r#"{"v:u":"1"}"#);
    }
    for format in [DAG, MEMO] {
        let untyped = format.read_value(&format.write(&map([("a", 1), ("b", u64::MAX)])).unwrap()).unwrap();
        assert_eq!(TJSON.write(&untyped).unwrap(), r#"{"a:i":"1","b:u":"18446744073709551615"}"#);
    }
}

#[test]
fn a_kind_that_a_format_lacks_is_written_as_its_marker_is() {
    let value = Value::from_iter([("a", Value::from(timestamp())), ("b", Set([2, 1]).into())]);
    round_trip(TJSON, &value, r#"{"a:t":"2001-09-09T01:46:40Z","b:S<i>":["2","1"]}"#);
    assert_eq!(DAG.write(&value).unwrap(), r#"{"a":"2001-09-09T01:46:40Z","b":[2,1]}"#);
    assert_eq!(TJSON.write(&field(Value::from(cid()))).unwrap(), r#"{"v:d":"AVUABQABAgME"}"#);
}

#[test]
fn a_value_round_trips_through_dag_cbor_with_its_links() {
    let node = ipld!({ "link": cid(), "bytes": Ipld::Bytes(cid().to_bytes()), "rest": [null, -1, u64::MAX, 0.5] });
    let cbor = serde_ipld_dagcbor::to_vec(&node).unwrap();
    let value: Value = serde_ipld_dagcbor::from_slice(&cbor).unwrap();
    assert!(value["link"].is_link() && value["bytes"].is_bytes());
    assert_eq!(serde_ipld_dagcbor::to_vec(&value).unwrap(), cbor);

    let long = Value::from(long_link());
    assert_eq!(serde_ipld_dagcbor::from_slice::<Value>(&serde_ipld_dagcbor::to_vec(&long).unwrap()).unwrap(), long);
}
