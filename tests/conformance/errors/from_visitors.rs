//! Errors that a visitor creates or passes on. A visitor knows neither the position nor the format, so the reader adds
//! those details, and restores any that were lost when the error was converted to a string.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::{DeserializeOwned, Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};
use serde_dagjson::{ErrorKind::*, from_value, value};

use crate::check::mentions;
use crate::formats::{ALL, DAG, ENVELOPES, MEMO, TJSON, with_options};
use crate::samples::{Field, Shape, bytes, cid, field};

/// Deserializes `T` through `erased_serde`, as `typetag` does. That crate converts an error to a string at each level.
#[derive(Debug)]
struct Erased<T>(#[allow(dead_code)] T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Erased<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut erased = <dyn erased_serde::Deserializer>::erase(deserializer);
        erased_serde::deserialize(&mut erased).map(Self).map_err(D::Error::custom)
    }
}

/// Writes `data`, replaces the first string of `damage` with the second in the text, and reads the result as a `T`.
/// Checks that reading fails with the same error with and without `erased_serde`.
#[track_caller]
fn erasing_changes_nothing<T: DeserializeOwned + Debug>(data: impl Serialize, damage: (&str, &str)) {
    for format in [DAG, MEMO, ENVELOPES] {
        let text = format.write_pretty(&field(field([&data]))).unwrap().replace(damage.0, damage.1);
        let plain = format.read::<Field<Field<Vec<T>>>>(&text).unwrap_err();
        let erased = format.read::<Field<Erased<Field<Vec<T>>>>>(&text).unwrap_err();
        assert_eq!((erased.kind(), erased.to_string()), (plain.kind(), plain.to_string()), "{text}");

        let text_alone = with_options!(format, |options| {
            let mut deserializer = options.deserializer(text.as_bytes());
            let mut erased = <dyn erased_serde::Deserializer>::erase(&mut deserializer);
            erased_serde::deserialize::<Field<Field<Vec<T>>>>(&mut erased).unwrap_err().to_string()
        });
        assert_eq!(text_alone, plain.to_string());
    }
}

#[test]
fn an_error_that_is_erased_keeps_its_kind_its_path_and_its_position() {
    const NO_DAMAGE: (&str, &str) = ("\0", "");
    erasing_changes_nothing::<Vec<Field<u8>>>([field(1), field(300)], NO_DAMAGE);
    erasing_changes_nothing::<Field<u8>>(field("x"), NO_DAMAGE);
    erasing_changes_nothing::<Field<u8>>(value!({"w": 1}), NO_DAMAGE);
    erasing_changes_nothing::<(u8, u8)>([1, 2, 3], NO_DAMAGE);
    erasing_changes_nothing::<BTreeMap<u8, u8>>(value!({"1": 1, "x": 2}), NO_DAMAGE);
    erasing_changes_nothing::<Shape>("Oval", NO_DAMAGE);
    erasing_changes_nothing::<Shape>(value!({"Empty": 1}), NO_DAMAGE);
    erasing_changes_nothing::<Shape>(value!({"Label": ["a", 300]}), NO_DAMAGE);
    erasing_changes_nothing::<Field<std::net::Ipv4Addr>>(field("here"), NO_DAMAGE);
    erasing_changes_nothing::<Field<Vec<bool>>>(field([true, false]), ("false", "falsy"));
    erasing_changes_nothing::<BTreeMap<String, bool>>(value!({"a": true, "b": true}), ("\"b", "\"a"));
    erasing_changes_nothing::<BTreeMap<String, u8>>(value!({"k".repeat(99): "x".repeat(99)}), NO_DAMAGE);
}

#[test]
fn two_aliases_of_one_field_are_rejected_at_the_second() {
    #[derive(Debug, Deserialize)]
    struct Record {
        #[serde(alias = "ID", alias = "KEY", rename = "id")]
        _id: u8,
    }

    let record = value!({"ID": 1, "KEY": 2, "last": 3});
    for format in ALL {
        let text = format.write(&field(&record)).unwrap();
        let error = format.read::<Field<Record>>(&text).unwrap_err();
        assert_eq!((error.kind(), error.path(), error.offset()), (DuplicateKey, "v", text.find("\"KEY")));
        mentions(error, "alias");
    }
    mentions(from_value::<Record>(record).unwrap_err(), "alias");
}

#[test]
fn a_repeated_tag_is_not_reported_as_an_alias() {
    #[derive(Debug, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Only(IgnoredAny),
    }

    let text = r#"{"t":1,"c":2,"t":"Only"}"#;
    assert_eq!(DAG.read::<Adjacent>(text).unwrap_err().to_string(), DAG.read_value(text).unwrap_err().to_string());
}

#[derive(Debug, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    _rest: T,
}

#[test]
fn a_link_in_a_flattened_json_map_names_the_wrapper_that_reads_it() {
    type Json = Flattened<serde_json::Map<String, serde_json::Value>>;
    for (format, data) in ALL.into_iter().flat_map(|format| [(format, value!(cid())), (format, value!(bytes()))]) {
        let text = format.write(&field([data])).unwrap();
        let message = format.read::<Json>(&text).unwrap_err().to_string();
        assert!(message.contains("`JsonForm`") && !message.contains("RawValue"), "{message}");
        format.read::<Flattened<serde_dagjson::JsonForm<serde_json::Value>>>(&text).unwrap();
    }
    let message = DAG.read::<Flattened<Field<Box<serde_json::value::RawValue>>>>(r#"{"v":1}"#).unwrap_err().to_string();
    assert!(message.contains("RawValue") && !message.contains("JsonForm"), "{message}");
}

#[test]
fn an_integer_past_its_type_is_out_of_range_and_no_float_would_help() {
    let past_u128 = "340282366920938463463374607431768211456";
    for error in [
        DAG.read::<i128>(&(1u128 << 127).to_string()).unwrap_err(),
        DAG.read::<u128>(&i128::MIN.to_string()).unwrap_err(),
        DAG.read::<BTreeMap<i128, u8>>(&format!(r#"{{"{}":1}}"#, u128::MAX)).unwrap_err(),
        DAG.read::<u128>(past_u128).unwrap_err(),
        DAG.read::<u64>(past_u128).unwrap_err(),
        from_value::<i128>(u128::MAX.into()).unwrap_err(),
    ] {
        assert_eq!(error.kind(), OutOfRange, "{error}");
        assert!(error.message().contains("is out of range") && !error.message().contains("float"), "{error}");
    }
    mentions(DAG.read::<f64>(past_u128).unwrap_err(), "`wide_integers_as_floats`");
}

#[test]
fn the_error_for_a_wrongly_encoded_key_shows_the_right_encoding() {
    #[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
    struct Narrow(#[serde(deserialize_with = "bits")] u32);

    fn bits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
        f32::deserialize(deserializer).map(f32::to_bits)
    }

    for format in ALL {
        let map = |key: &str| format.write(&value!({key: true})).unwrap();
        mentions(format.read::<BTreeMap<Narrow, bool>>(&map("1.23")).unwrap_err(), "`1.2300000190734863`");
        format.read::<BTreeMap<Narrow, bool>>(&map("1.2300000190734863")).unwrap();
        mentions(format.read::<BTreeMap<Narrow, bool>>(&map("2")).unwrap_err(), "`2.0`");
        mentions(format.read::<BTreeMap<u8, bool>>(&map("+07")).unwrap_err(), "it is written `7`");
    }
}

#[test]
fn an_object_form_in_serdes_buffer_names_envelopes() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Pair { pair: (String, u8) },
    }

    let data = Tagged::Pair { pair: ("a".into(), 1) };
    mentions(TJSON.read::<Tagged>(&TJSON.write(&data).unwrap()).unwrap_err(), "`envelopes`");
    ENVELOPES.read::<Tagged>(&ENVELOPES.write(&data).unwrap()).unwrap();
    assert!(!TJSON.read::<Flattened<Field<u8>>>(r#"{"v:O":{}}"#).unwrap_err().message().contains("envelopes"));
}

#[test]
fn a_deserializer_continues_after_the_value_that_failed() {
    let mut deserializer = serde_dagjson::Deserializer::from_str(r#"[[1,"x",3]] [[4]]"#);
    assert_eq!(Vec::<Vec<u8>>::deserialize(&mut deserializer).unwrap_err().path(), "[0][1]");
    assert_eq!(Vec::<Vec<u8>>::deserialize(&mut deserializer).unwrap(), [[4]]);
    deserializer.end().unwrap();

    let mut deserializer = serde_dagjson::Deserializer::from_str(r#"["x",01]"#);
    assert_eq!(Vec::<u8>::deserialize(&mut deserializer).unwrap_err().kind(), Mismatch);
    assert_eq!(deserializer.end().unwrap_err().kind(), Syntax);
    assert_eq!(IgnoredAny::deserialize(&mut deserializer).unwrap_err().kind(), Syntax);
}
