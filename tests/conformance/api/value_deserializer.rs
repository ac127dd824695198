//! `Value` and `&Value` as deserializers.

use std::collections::BTreeMap;

use serde::de::IntoDeserializer;
use serde::de::value::SeqDeserializer;
use serde::{Deserialize, Serialize};
use serde_dagjson::chrono::Timelike;
use serde_dagjson::{ByteBuf, ErrorKind, Set, Value, from_value, to_value, value};

use crate::samples::{Field, Shape, bytes, cid, time, timestamp};

#[test]
fn a_reference_lends_its_strings_keys_and_bytes() {
    let value = value!({"key": ["text", bytes()]});
    let lent = BTreeMap::<&str, (&str, &[u8])>::deserialize((&value).into_deserializer()).unwrap();
    assert!(std::ptr::eq(lent["key"].0, value["key"][0].as_str().unwrap()));
    assert_eq!(lent["key"].1, [0xfb, 0xff]);
}

#[test]
fn a_value_gives_its_strings_and_bytes_away() {
    let value = value!({"v": ["text", bytes()]});
    let addresses = (value["v"][0].as_str().unwrap().as_ptr(), value["v"][1].as_bytes().unwrap().as_ptr());
    let (text, bytes) = Field::<(String, ByteBuf)>::deserialize(value).unwrap().v;
    assert_eq!((text.as_ptr(), bytes.as_ptr()), addresses);
}

#[test]
fn from_value_moves_what_is_kept_and_lends_the_rest() {
    /// Borrows a string for a moment, as many a hand-written `Deserialize` does.
    struct Length(usize);

    impl<'de> Deserialize<'de> for Length {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            <&str>::deserialize(deserializer).map(|text| Self(text.len()))
        }
    }

    let value = value!({"v": ["text", bytes(), "lent"]});
    let addresses = (value["v"][0].as_str().unwrap().as_ptr(), value["v"][1].as_bytes().unwrap().as_ptr());
    let (text, bytes, Length(length)) = from_value::<Field<(String, ByteBuf, Length)>>(value).unwrap().v;
    assert_eq!(((text.as_ptr(), bytes.as_ptr()), length), (addresses, 4));
}

#[test]
fn a_collection_of_values_is_a_deserializer_too() {
    let values = vec![value!("Empty"), value!({"Label": ["a", 1]}), value!({"Square": {"side": 2}})];
    let shapes = [Shape::Empty, Shape::Label("a".into(), 1), Shape::Square { side: 2 }];
    assert_eq!(Vec::<Shape>::deserialize(SeqDeserializer::new(values.iter())).unwrap(), shapes);
    assert_eq!(Vec::<Shape>::deserialize(values.into_deserializer()).unwrap(), shapes);
}

#[test]
fn every_kind_passes_from_a_value_to_a_value() {
    let value = value!({"a": [null, true, -1, u128::MAX, 0.5, "s", bytes(), cid(), timestamp(), Set([1u8])]});
    assert_eq!(Value::deserialize(value.clone()).unwrap(), value);
}

#[test]
fn the_tag_of_an_adjacently_tagged_enum_comes_first() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type", content = "data")]
    enum Event {
        Flags(BTreeMap<u32, bool>),
        Total(u128),
    }
    for event in [Event::Flags([(1, true)].into()), Event::Total(u128::MAX)] {
        let mut value = to_value(&event).unwrap();
        value["unknown"] = value!(1);
        assert_eq!(Event::deserialize(&value).unwrap(), event);
        assert_eq!(Event::deserialize(value).unwrap(), event);
    }
}

#[test]
fn a_misplaced_leap_second_is_an_invalid_timestamp() {
    let value = Value::from([time().with_nanosecond(1_500_000_000).unwrap()]);
    let error = from_value::<Value>(value).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidTimestamp, "[0]"));
}

#[test]
fn to_ipld_takes_a_null() {
    let ipld = ipld_core::serde::to_ipld(value!({"a": [null, cid()], "b": null})).unwrap();
    assert_eq!(ipld, ipld_core::ipld!({"a": [null, cid()], "b": null}));
}
