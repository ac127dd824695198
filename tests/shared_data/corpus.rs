//! The usual benchmark documents, checked against what `serde_json` reads from them.

use serde_dagjson::{ErrorKind, Value};
use serde_json::Value as Json;

use crate::folder;
use crate::formats::{DAG, Format, MEMO, TJSON};

fn load(name: &str) -> (Vec<u8>, Json) {
    let text = folder::bytes(format!("corpus/{name}.json"));
    let json = serde_json::from_slice(&text).unwrap();
    (text, json)
}

// The functions here use `assert!`, because a failed `assert_eq!` would print megabytes.
fn assert_round_trips(format: Format, json: &Json) {
    let text = format.write(json).unwrap();
    let strictest = format.canonical().unwrap_or(format);
    assert!(strictest.read::<Json>(&text).unwrap() == *json, "{format:?} changed the data");
    assert!(format.rewrite(&text).unwrap() == text, "{format:?} changed the text");
    let pretty = format.write_pretty(json).unwrap();
    assert!(format.read::<Json>(&pretty).unwrap() == *json, "pretty {format:?} changed the data");
}

fn assert_goes_through_dag_and_memodb_json(name: &str) {
    let (text, json) = load(name);
    let value: Value = DAG.read(&text).unwrap();
    assert!(serde_json::to_value(value).unwrap() == json, "the file is read differently by serde_json");
    assert_round_trips(DAG, &json);
    assert_round_trips(MEMO, &json);
}

/// Removes the members that are null, and counts them.
fn remove_null_members(json: &mut Json) -> usize {
    match json {
        Json::Array(elements) => elements.iter_mut().map(remove_null_members).sum(),
        Json::Object(members) => {
            let before = members.len();
            members.retain(|_, member| !member.is_null());
            before - members.len() + members.values_mut().map(remove_null_members).sum::<usize>()
        }
        _ => 0,
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn all_go_through_dag_and_memodb_json() {
    for name in ["twitter", "citm_catalog", "canada"] {
        assert_goes_through_dag_and_memodb_json(name);
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn twitter_and_citm_catalog_go_through_tjson_without_their_nulls() {
    for (name, nulls) in [("twitter", 1946), ("citm_catalog", 1263)] {
        let (_, mut json) = load(name);
        assert_eq!(TJSON.write(&json).err().map(|error| error.kind()), Some(ErrorKind::Unsupported), "{name}");
        assert_eq!(remove_null_members(&mut json), nulls, "{name}");
        assert_round_trips(TJSON, &json);
    }
}

/// A few coordinates in `canada.json` are written as integers, and a TJSON array cannot mix integers with floats. So
/// the document round-trips only once all its coordinates are converted to floats.
#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn canada_goes_through_tjson_with_float_coordinates() {
    let (_, mut json) = load("canada");
    assert_eq!(TJSON.write(&json).err().map(|error| error.kind()), Some(ErrorKind::Unsupported));
    let coordinates = json.pointer_mut("/features/0/geometry/coordinates").unwrap();
    let rings: Vec<Vec<[f64; 2]>> = serde_json::from_value(coordinates.take()).unwrap();
    *coordinates = serde_json::to_value(rings).unwrap();
    assert_round_trips(TJSON, &json);
}
