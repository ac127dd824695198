//! The traits that `Value` has in common with `serde_json::Value`.

use std::collections::HashSet;

use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::{Map, Set, Value, value};

use crate::formats::DAG;
use crate::samples::{bytes, cid, cid_v0, long_link, timestamp};

#[test]
fn a_value_that_dag_json_can_hold_displays_as_dag_json() {
    let scalars = value!([null, true, -1, u128::MAX, 1.0, -0.0, 1e21, 1e-7, "", "é\"\\\n\u{1}", bytes(), timestamp()]);
    let others = value!([cid(), cid_v0(), long_link(), [], {}, Set([1, 2]), {"/": true}, {"b\n": [[]], "a": {"": {}}}]);
    for leaf in [&scalars, &others].into_iter().flat_map(|list| list.as_array().unwrap()) {
        for value in [leaf.clone(), value!([leaf, [leaf], 1]), value!({"a": leaf, "b": {"c": [leaf]}})] {
            assert_eq!(value.to_string(), DAG.write(&value).unwrap());
            assert_eq!(format!("{value:#}"), DAG.write_pretty(&value).unwrap());
        }
    }
}

#[test]
fn a_value_that_dag_json_cannot_hold_still_displays() {
    let value = value!([f64::NAN, f64::INFINITY, f64::NEG_INFINITY, {"/": "x", "a": 1}, {"/": {"bytes": "?"}}]);
    assert_eq!(value.to_string(), r#"[NaN,Infinity,-Infinity,{"/":"x","a":1},{"/":{"bytes":"?"}}]"#);
    assert_eq!(format!("{:#}", value!([f64::NAN, f64::NEG_INFINITY])), "[\n  NaN,\n  -Infinity\n]");
    assert_eq!(Value::from(DateTime::<Utc>::MIN_UTC).to_string(), r#""-262143-01-01T00:00:00Z""#);
}

#[test]
fn no_value_is_too_deep_to_display() {
    const LEVELS: usize = 200_000;
    let mut deep = (0..LEVELS).fold(Value::Null, |inner, _| Value::List(vec![inner]));
    let expected = format!("{}null{}", "[".repeat(LEVELS), "]".repeat(LEVELS));
    let displayed = deep.to_string();
    assert!(displayed == expected);

    // Take the value apart level by level, because dropping it whole would overflow the stack.
    while let Value::List(mut only) = deep {
        deep = only.remove(0);
    }
}

#[test]
fn equal_values_hash_alike() {
    let pairs = [
        (value!(f64::NAN), value!(-f64::from_bits(f64::NAN.to_bits() | 1))),
        (value!(0.0), value!(-0.0)),
        (value!(0u8), value!(0i128)),
        (value!([1u64]), value!([1])),
        (value!(Set([1u64])), value!(Set([1]))),
        (value!({"a": f64::NAN}), value!({"a": f64::NAN})),
    ];
    let firsts: HashSet<&Value> = pairs.iter().map(|(first, _)| first).collect();
    assert_eq!(firsts.len(), pairs.len());
    for (row, (_, second)) in pairs.iter().enumerate() {
        assert!(firsts.contains(second), "{second}");
        assert!(pairs.iter().enumerate().all(|(other, (first, _))| (first == second) == (other == row)), "{second}");
    }
}

#[test]
fn references_compare_with_scalars() {
    let mut value = value!({"n": 7, "x": 0.1, "b": true, "s": "a"});
    let [n, x, b, s] = ["n", "x", "b", "s"].map(|key| &value[key]);
    assert!(n == 7 && n == 7u128 && n == 7.0 && n != 8 && b == true && s == "a");
    assert!(x == 0.1 && x == 0.1f32 && 0.1f32 == *x && x != 0.2f32);
    assert_eq!((n, x, b), (&7.into(), &0.1.into(), &true.into()));
    assert_eq!(n, &7);
    assert!(value.get_mut("n").unwrap() == 7 && value.get_mut("b").unwrap() != false);
    assert!(value.get("missing").unwrap_or_default().is_null());
}

#[test]
fn every_crate_exports_the_same_map_type() {
    let map: Map<String, Value> = serde_tjson::Map::from([("a".into(), 1.into())]);
    assert_eq!(value!({"a": 1}).as_object(), Some::<&serde_memodbjson::Map<_, _>>(&map));
}
