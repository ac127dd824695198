//! Links and bytes round-trip as plain maps through human-readable formats other than JSON.

use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Cid, Embedded, JsonForm, Value, value};
use serde_json::json;

use super::CID;
use crate::formats::ALL;
use crate::samples::{Field, Newtype, bytes, cid, field};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Node {
    link: Cid,
    data: ByteBuf,
}

fn node() -> Node {
    Node { link: cid(), data: bytes() }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Annotated {
    #[serde(with = "serde_dagjson::embedded")]
    link: Cid,
    #[serde(with = "serde_dagjson::embedded", default)]
    data: Option<ByteBuf>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum External<T> {
    Newtype(T),
    Struct { inner: T },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    A(T),
}

#[track_caller]
fn round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    // TOML needs a table at the top level.
    let value = field(value);
    let yaml = serde_yaml::to_string(&value).unwrap();
    assert_eq!(serde_yaml::from_str::<Field<T>>(&yaml).unwrap(), value, "{yaml}");
    let toml = toml::to_string(&value).unwrap();
    assert_eq!(toml::from_str::<Field<T>>(&toml).unwrap(), value, "{toml}");
    let ron = ron::to_string(&value).unwrap();
    assert_eq!(ron::from_str::<Field<T>>(&ron).unwrap(), value, "{ron}");
    let tree = serde_value::to_value(&value).unwrap();
    assert_eq!(tree.deserialize_into::<Field<T>>().unwrap(), value);
}

#[test]
fn they_are_written_as_plain_maps() {
    let maps = json!({"data": {"/": {"bytes": "+/8"}}, "link": {"/": CID}});
    let data = Embedded(value!({"data": bytes(), "link": cid()}));
    assert_eq!(serde_yaml::to_string(&data).unwrap(), serde_yaml::to_string(&maps).unwrap());
    assert_eq!(toml::to_string(&data).unwrap(), toml::to_string(&maps).unwrap());
    assert_eq!(ron::to_string(&data).unwrap(), ron::to_string(&maps).unwrap());

    let erased: &dyn erased_serde::Serialize = &data;
    assert_eq!(serde_yaml::to_string(erased).unwrap(), serde_yaml::to_string(&maps).unwrap());
    assert_eq!(serde_yaml::to_string(&JsonForm(&maps)).unwrap(), serde_yaml::to_string(&maps).unwrap());
}

#[test]
fn they_round_trip_in_each_kind_of_container() {
    round_trips(Embedded(cid()));
    round_trips(Embedded(bytes()));
    round_trips(Embedded(vec![Newtype(node())]));
    round_trips(Embedded::<Value>(value!({"/": [cid(), bytes()], "a": {"/": cid()}})));
    round_trips(Embedded([External::Newtype(cid()), External::Struct { inner: cid() }]));
    round_trips(Embedded(External::Newtype(bytes())));
    round_trips(Embedded(Tagged::A(node())));
    round_trips(Tagged::A(Embedded(node())));
}

#[test]
fn they_round_trip_in_annotated_fields_and_in_nested_wrappers() {
    for data in [Some(bytes()), None] {
        let annotated = Annotated { link: cid(), data };
        round_trips(annotated.clone());
        round_trips(Embedded(annotated));
    }
    round_trips(Embedded(JsonForm(json!([{"/": CID}]))));
}

#[test]
fn the_outer_formats_own_error_reaches_the_caller() {
    let mut too_small = [0; 8];
    let error = serde_json::to_writer(&mut too_small[..], &Embedded([[node()]])).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(std::io::ErrorKind::WriteZero));
}

#[test]
fn our_formats_get_real_links_and_bytes_behind_erased_serde() {
    let erased: &dyn erased_serde::Serialize = &Embedded(node());
    for format in ALL {
        let text = format.write(&node()).unwrap();
        assert_eq!(format.write(erased).unwrap(), text);
        let read = crate::formats::with_options!(format, |options| {
            let mut deserializer = options.deserializer(text.as_bytes());
            erased_serde::deserialize(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer))
        });
        assert_eq!(read.map(|Embedded::<Node>(node)| node).unwrap(), node());
    }
}
