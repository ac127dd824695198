//! A plain map whose first key is `"/"` reads through `Embedded` as any other map does.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_dagjson::{Embedded, JsonForm, Value, value};
use serde_json::json;

use super::CID;
use crate::check::mentions;
use crate::meter::measure;
use crate::samples::{Shape, bytes, cid};

type Map<T> = BTreeMap<String, T>;

fn read<T: DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    serde_json::from_str(text).map(|Embedded(value)| value)
}

#[track_caller]
fn reads_as_without_the_wrapper<T: DeserializeOwned + PartialEq + Debug>(text: &str) {
    assert_eq!(read::<T>(text).unwrap(), serde_json::from_str::<T>(text).unwrap());
}

#[test]
fn wide_integers_keep_every_digit() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Record {
        #[serde(rename = "/")]
        slash: i128,
        other: u128,
    }

    reads_as_without_the_wrapper::<Map<u128>>(r#"{"/":1,"a":18446744073709551617}"#);
    reads_as_without_the_wrapper::<Map<u128>>(r#"{"/":18446744073709551617}"#);
    reads_as_without_the_wrapper::<Map<Vec<i128>>>(r#"{"/":[-9223372036854775809],"!":[]}"#);
    reads_as_without_the_wrapper::<Map<Map<u128>>>(r#"{"/":{"bytes":18446744073709551617,"/":18446744073709551619}}"#);
    reads_as_without_the_wrapper::<Record>(r#"{"/":-9223372036854775809,"other":18446744073709551617}"#);
    // `JsonForm` asks for a map with `deserialize_any`.
    reads_as_without_the_wrapper::<JsonForm<Map<u128>>>(r#"{"/":1,"a":18446744073709551617}"#);
}

#[test]
fn strings_are_borrowed() {
    let Embedded(map): Embedded<BTreeMap<&str, &str>> = serde_json::from_str(r#"{"/":"a","!":"b"}"#).unwrap();
    assert_eq!(map, [("/", "a"), ("!", "b")].into());
}

#[test]
fn a_reserved_map_is_an_error_for_a_map_or_a_struct() {
    #[derive(Debug, Deserialize)]
    struct IgnoresAll {}

    let link = json!({"/": CID}).to_string();
    let blob = r#"{"/":{"bytes":"SGk"}}"#;
    let blob_with_more = r#"{"/":{"c":"x","bytes":"SGk"},"a":{}}"#;
    mentions(read::<Map<Option<String>>>(&link).unwrap_err(), "found a link");
    mentions(read::<Map<Value>>(r#"{"/":"x","a":1}"#).unwrap_err(), "no other key");
    mentions(read::<Map<Shape>>(r#"{"/":"Empty"}"#).unwrap_err(), "reserved");
    for text in [blob, blob_with_more] {
        mentions(read::<Map<Map<String>>>(text).unwrap_err(), "reserved");
    }
    for text in [&link, blob, blob_with_more] {
        mentions(read::<IgnoresAll>(text).unwrap_err(), "reserved");
    }
}

#[test]
fn the_rule_for_reserved_maps_holds_at_every_level_under_it() {
    let nested = json!({"/": [{"/": CID}, {"/": {"/": {"bytes": "+/8"}}}]}).to_string();
    assert_eq!(read::<Value>(&nested).unwrap(), value!({"/": [cid(), {"/": bytes()}]}));

    for plain in [r#"{"a":1,"/":"x"}"#, r#"{"/":"x","!":1}"#, r#"{"/":{"bytes":"x","a":1}}"#] {
        reads_as_without_the_wrapper::<Value>(plain);
        reads_as_without_the_wrapper::<Value>(&format!(r#"{{"/":[{plain}]}}"#));
    }
    for invalid in [r#"{"/":"x"}"#, r#"{"/":"x","a":1}"#, r#"{"/":{"c":1,"bytes":"SGk"}}"#] {
        assert!(read::<Value>(&format!(r#"{{"/":[{invalid}]}}"#)).is_err(), "{invalid}");
    }
}

/// Each copy allocates each of the inner lists again, so the number of allocations shows the number of copies.
#[test]
fn nested_maps_are_copied_once_whatever_their_depth() {
    let lists = json!(vec![[1]; 2000]).to_string();
    for key in ["/", "$serde_json::private::Number"] {
        let text = format!(r#"{{"{key}":"#).repeat(120) + &lists + &"}".repeat(120);
        let (plain, unwrapped) = measure(|| serde_json::from_str::<Value>(&text).unwrap());
        let (embedded, wrapped) = measure(|| read::<Value>(&text).unwrap());
        assert_eq!(embedded, plain);
        assert!(wrapped.allocations < 3 * unwrapped.allocations, "{key}: {wrapped:?} against {unwrapped:?}");
    }
}
