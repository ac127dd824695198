//! Errors that arise in serde, `serde_json` or `cid`, and the advice that the formats add to them.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny, Visitor};
use serde_dagjson::{Cid, ErrorKind::*, Options, Value, cid::CidGeneric, from_value};

use crate::check::{mentions, reads};
use crate::formats::{ALL, DAG, Format, TJSON};
use crate::samples::{Field, cid, field, long_link};

#[derive(Debug, PartialEq, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: Field<T>,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Sized(#[allow(dead_code)] Field<Field<u8>>),
}

#[test]
fn an_error_in_serdes_buffer_is_said_to_be_somewhere_within_the_value() {
    for error in [
        DAG.read::<Field<Flattened<u8>>>(r#"{"v":{"a":1,"v":"x","z":2}}"#).unwrap_err(),
        DAG.read::<Field<Tagged>>(r#"{"v":{"type":"Sized","v":{"v":300}}}"#).unwrap_err(),
        DAG.read::<Field<Tagged>>(r#"{"v":{"type":"Sized","v":{}}}"#).unwrap_err(),
        DAG.read::<Field<Tagged>>(r#"{"v":["Sized",{}]}"#).unwrap_err(),
    ] {
        assert_eq!(error.path(), "v");
        mentions(error, "; the error is somewhere within the value that starts at line 1 column 6");
    }
    mentions(TJSON.read::<Flattened<u8>>(r#"{"v:s":"x"}"#).unwrap_err(), "somewhere within");
}

#[test]
fn an_error_whose_position_is_known_is_not_said_to_be_somewhere() {
    for error in [
        DAG.read::<Field<u8>>(r#"{"w":{}}"#).unwrap_err(),
        DAG.read::<(Value, u8)>("[[]]").unwrap_err(),
        DAG.read::<Flattened<u8>>(r#"{"v":tru}"#).unwrap_err(),
        DAG.read::<Tagged>(r#"{"type":"Odd"}"#).unwrap_err(),
        DAG.read::<serde_json::Number>("[1]").unwrap_err(),
        DAG.read::<BTreeMap<String, u8>>(r#"{"a":"x"}"#).unwrap_err(),
    ] {
        assert!(!error.to_string().contains("somewhere"), "{error}");
    }
}

#[test]
fn a_wide_integer_names_the_option_that_reads_it_as_a_float() {
    let as_floats = Format::Dag(Options::new().wide_integers_as_floats(true));
    for digits in ["18446744073709552000", "-9223372036854775809", &u128::MAX.to_string(), &"9".repeat(50)] {
        let text = format!(r#"{{"v":{digits}}}"#);
        let float: f64 = digits.parse().unwrap();
        mentions(DAG.read::<Flattened<f64>>(&text).unwrap_err(), "`wide_integers_as_floats`");
        mentions(DAG.read::<serde_json::Value>(&text).unwrap_err(), "`wide_integers_as_floats`");
        reads(as_floats, &text, &Flattened { inner: field(float) });
        reads(as_floats, &text, &serde_json::json!({ "v": float }));
    }
    assert_eq!(as_floats.read::<u128>("18446744073709552001").unwrap(), 18_446_744_073_709_552_001);
    assert_eq!(as_floats.read::<i128>("-9223372036854775809").unwrap(), -9_223_372_036_854_775_809);
    reads(as_floats, "18446744073709551615", &Value::from(u64::MAX));
    assert_eq!(as_floats.read_value(&"9".repeat(400)).unwrap_err().kind(), OutOfRange);
}

#[test]
fn a_raw_value_of_serde_json_is_rejected_by_name() {
    type Raw = Field<Box<serde_json::value::RawValue>>;
    for format in ALL {
        let error = format.read::<Raw>(&format.write(&field([1])).unwrap()).unwrap_err();
        assert_eq!((error.kind(), error.path()), (Mismatch, "v"));
        mentions(error, "RawValue");
    }
    mentions(from_value::<Raw>(Value::from_iter([("v", 1)])).unwrap_err(), "RawValue");
}

#[test]
fn what_cannot_be_borrowed_comes_with_advice() {
    mentions(DAG.read::<&str>(r#""\n""#).unwrap_err(), "use `String`");
    mentions(DAG.read::<&[u8]>(r#"{"/":{"bytes":""}}"#).unwrap_err(), "use `ByteBuf`");
}

#[test]
fn only_the_error_of_the_cid_crate_is_reworded() {
    #[derive(Debug)]
    struct Picky;

    impl<'de> Deserialize<'de> for Picky {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_any(Self)
        }
    }

    impl<'de> Visitor<'de> for Picky {
        type Value = Self;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a link")
        }

        fn visit_newtype_struct<D: Deserializer<'de>>(self, _: D) -> Result<Self, D::Error> {
            Err(Error::custom("Failed to deserialize CID: not one of ours"))
        }
    }

    let short = DAG.write(&cid()).unwrap();
    let long = DAG.write(&long_link()).unwrap();
    mentions(DAG.read::<Cid>(&long).unwrap_err(), "a digest of 65 bytes is too long");
    mentions(DAG.read::<CidGeneric<4>>(&short).unwrap_err(), "a digest of 5 bytes is too long");
    mentions(DAG.read::<Picky>(&long).unwrap_err(), "not one of ours");
}

#[test]
fn a_visitor_may_unwrap_what_its_expecting_writes() {
    struct Trusting;

    impl<'de> Visitor<'de> for Trusting {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("any").unwrap();
            write!(f, " of {} things", 3).unwrap();
            Ok(())
        }

        fn visit_u64<E>(self, _: u64) -> Result<(), E> {
            Ok(())
        }

        fn visit_str<E>(self, _: &str) -> Result<(), E> {
            Ok(())
        }

        fn visit_seq<A: serde::de::SeqAccess<'de>>(self, list: A) -> Result<(), A::Error> {
            IgnoredAny.visit_seq(list).map(drop)
        }
    }

    #[derive(Deserialize)]
    struct Holder {
        #[serde(rename = "v", deserialize_with = "trusting")]
        _v: (),
    }

    fn trusting<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(Trusting)
    }

    for text in [r#"{"v:u":"1"}"#, r#"{"v:t":"2001-09-09T01:46:40Z"}"#, r#"{"v:S<>":[]}"#] {
        TJSON.read::<Holder>(text).unwrap();
        from_value::<Holder>(TJSON.read(text).unwrap()).unwrap();
    }
}
