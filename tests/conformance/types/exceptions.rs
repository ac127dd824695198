//! Values that round-trip through `serde_json` but not through our formats, each with its workaround.
//! `docs/known-limits.md` lists them.
//!
//! The exception for long numbers needs a feature of `serde_json`, so its test is in `tests/serde_json_features/`.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};

use serde::de::{DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_dagjson::{ByteBuf, ErrorKind::*};
use serde_json::value::RawValue;

use crate::check::{mentions, write_fails};
use crate::formats::{ALL, DAG, ENVELOPES, Format, MEMO, TJSON};
use crate::samples::{Field, field, map};

/// Checks that `value` round-trips through `serde_json`, and then writes and reads it in `format`.
#[track_caller]
fn write_and_read<T: Serialize + DeserializeOwned + Debug>(format: Format, value: &T) -> serde_dagjson::Result<T> {
    let json: T = serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap();
    assert_eq!(format!("{json:?}"), format!("{value:?}"));
    format.read(&format.write(value)?)
}

#[test]
fn without_envelopes_a_double_option_loses_its_inner_none() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Patch {
        #[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
        note: Option<Option<u8>>,
    }
    let clear = Patch { note: Some(None) };
    assert_eq!(write_and_read(TJSON, &clear).unwrap(), Patch { note: None });
    for format in [DAG, MEMO, ENVELOPES] {
        assert_eq!(write_and_read(format, &clear).unwrap(), clear);
    }
}

#[test]
fn typetags_internal_tag_must_come_before_integer_keys_and_wide_fields() {
    #[typetag::serde(tag = "type")]
    trait Internal: Debug {}
    #[typetag::serde(tag = "type", content = "data")]
    trait Adjacent: Debug {}
    #[typetag::serde]
    trait External: Debug {}

    #[derive(Debug, Serialize, Deserialize)]
    struct Keys {
        a: BTreeMap<u8, bool>,
    }
    #[derive(Debug, Serialize, Deserialize)]
    struct Wide {
        a: u128,
    }
    #[derive(Debug, Serialize, Deserialize)]
    struct Late {
        values: BTreeMap<u8, u128>,
    }

    #[typetag::serde]
    impl Internal for Keys {}
    #[typetag::serde]
    impl Internal for Wide {}
    #[typetag::serde]
    impl Internal for Late {}
    #[typetag::serde]
    impl Adjacent for Keys {}
    #[typetag::serde]
    impl External for Keys {}

    let keys = || Box::new(Keys { a: [(1, true)].into() });
    for format in ALL {
        assert!(write_and_read::<Box<dyn Internal>>(format, &(keys() as _)).is_err(), "{format:?}");
        assert!(write_and_read::<Box<dyn Internal>>(format, &(Box::new(Wide { a: 1 }) as _)).is_err(), "{format:?}");
        let late = write_and_read::<Box<dyn Internal>>(format, &(Box::new(Late { values: [(1, 2)].into() }) as _));
        assert_eq!(format!("{late:?}"), "Ok(Late { values: {1: 2} })");
        let adjacent = write_and_read::<Box<dyn Adjacent>>(format, &(keys() as _));
        let external = write_and_read::<Box<dyn External>>(format, &(keys() as _));
        assert_eq!([format!("{adjacent:?}"), format!("{external:?}")], ["Ok(Keys { a: {1: true} })"; 2]);
    }
}

#[test]
fn in_a_tjson_array_of_mixed_signs_every_integer_is_signed() {
    /// Assumes that only negative integers arrive through `visit_i64`, as is true of `serde_json`.
    #[derive(Debug, PartialEq, Serialize)]
    #[serde(untagged)]
    enum Sign {
        Plus(u64),
        Minus(i64),
    }
    struct BySign;

    impl Visitor<'_> for BySign {
        type Value = Sign;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an integer")
        }

        fn visit_u64<E>(self, integer: u64) -> Result<Sign, E> {
            Ok(Sign::Plus(integer))
        }

        fn visit_i64<E>(self, integer: i64) -> Result<Sign, E> {
            Ok(Sign::Minus(integer))
        }
    }

    impl<'de> Deserialize<'de> for Sign {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_any(BySign)
        }
    }

    let mixed = field(vec![Sign::Plus(1), Sign::Minus(-1)]);
    assert_eq!(write_and_read(ENVELOPES, &mixed).unwrap().v, [Sign::Minus(1), Sign::Minus(-1)]);
    assert_eq!(write_and_read(DAG, &mixed).unwrap(), mixed);
}

#[test]
fn bytes_are_not_a_list() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Body {
        Text(String),
        Binary(ByteBuf),
    }
    #[derive(Debug, Serialize, Deserialize)]
    struct MarkedForWriting(#[serde(serialize_with = "serde_bytes::serialize")] Vec<u8>);
    #[derive(Debug, Serialize, Deserialize)]
    struct MarkedForReading(#[serde(deserialize_with = "serde_bytes::deserialize")] Vec<u8>);

    for format in ALL {
        assert_eq!(
            write_and_read(format, &field(Body::Binary(ByteBuf::from("Hi")))).unwrap().v,
            Body::Text("Hi".into())
        );
        assert_eq!(write_and_read(format, &field(MarkedForWriting(vec![1]))).unwrap_err().kind(), Mismatch);
        assert_eq!(write_and_read(format, &field(MarkedForReading(vec![1]))).unwrap_err().kind(), Mismatch);
    }
}

#[test]
fn a_repeated_key_is_rejected() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    struct Event {
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let event = Event { rest: map([("type", "Event".to_owned())]) };
    for format in ALL {
        assert_eq!(write_and_read(format, &event).unwrap_err().kind(), DuplicateKey);
        assert_eq!(format.read::<Event>(&format.write(&Event { rest: map([]) }).unwrap()).unwrap().rest, event.rest);
    }
}

#[test]
fn serde_jsons_raw_value_is_rejected() {
    let raw = field(RawValue::from_string("[1]".into()).unwrap());
    for format in ALL {
        mentions(write_fails(format, &raw, Unsupported, "v"), "`serde_json::Value`");
        let text = format.write(&field([1])).unwrap();
        assert_eq!(format.read::<Field<Box<RawValue>>>(&text).unwrap_err().kind(), Mismatch);
    }
}
