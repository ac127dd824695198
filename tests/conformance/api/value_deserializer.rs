//! `Value` and `&Value` as deserializers.

use std::collections::BTreeMap;

use serde::de::IntoDeserializer;
use serde::de::value::SeqDeserializer;
use serde::{Deserialize, Serialize};
use serde_dagjson::chrono::Timelike;
use serde_dagjson::{ByteBuf, ErrorKind, Set, Value, from_value, to_value, value};

use crate::check::mentions;
use crate::samples::{Field, Shape, bytes, cid, time, timestamp};

#[test]
fn strings_keys_and_bytes_are_borrowed_from_a_reference() {
    let value = value!({"key": ["text", bytes()]});
    let borrowed = BTreeMap::<&str, (&str, &[u8])>::deserialize((&value).into_deserializer()).unwrap();
    assert!(std::ptr::eq(borrowed["key"].0, value["key"][0].as_str().unwrap()));
    assert_eq!(borrowed["key"].1, [0xfb, 0xff]);
}

#[test]
fn strings_and_bytes_are_moved_out_of_an_owned_value() {
    let value = value!({"v": ["text", bytes()]});
    let addresses = (value["v"][0].as_str().unwrap().as_ptr(), value["v"][1].as_bytes().unwrap().as_ptr());
    let (text, bytes) = Field::<(String, ByteBuf)>::deserialize(value).unwrap().v;
    assert_eq!((text.as_ptr(), bytes.as_ptr()), addresses);
}

#[test]
fn from_value_moves_or_borrows_a_string_as_the_type_asks() {
    /// Owns its data, but deserializes a `&str` to compute it, as many hand-written implementations do.
    struct Length(usize);

    impl<'de> Deserialize<'de> for Length {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            <&str>::deserialize(deserializer).map(|text| Self(text.len()))
        }
    }

    let value = value!({"v": ["text", bytes(), "four"]});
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
fn a_type_that_asks_for_bytes_is_told_so() {
    /// Says that it expects a string but calls `deserialize_bytes`, as the dates of `jiff` 0.1.13 do.
    #[derive(Debug)]
    struct Date;

    impl serde::de::Visitor<'_> for Date {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a date string")
        }
    }

    impl<'de> Deserialize<'de> for Date {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_bytes(Self)
        }
    }

    for value in [value!({"v": "2020-02-03"}), value!({"v": timestamp()})] {
        for error in [
            Field::<Date>::deserialize(&value).unwrap_err(),
            Field::<Date>::deserialize(value.clone()).unwrap_err(),
            from_value::<Field<Date>>(value.clone()).unwrap_err(),
            from_value::<Field<ByteBuf>>(value).unwrap_err(),
        ] {
            assert_eq!((error.kind(), error.path()), (ErrorKind::Mismatch, "v"));
            mentions(error, "the type asked for bytes");
        }
    }
}

#[test]
fn to_ipld_accepts_a_null() {
    let ipld = ipld_core::serde::to_ipld(value!({"a": [null, cid()], "b": null})).unwrap();
    assert_eq!(ipld, ipld_core::ipld!({"a": [null, cid()], "b": null}));
}
