//! Crates and traits that drive a `Serializer` or a `Deserializer` themselves.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde_dagjson::{Cid, Error, ErrorKind, Result, Set, Timestamp};

use crate::check::{mentions, unwritable};
use crate::formats::{ALL, DAG, Format, MEMO, TJSON, with_options};
use crate::samples::{Field, Shape, cid, field, timestamp};

fn transcode(from: Format, to: Format, text: &str) -> Result<String> {
    let bytes = with_options!(from, |reading| with_options!(to, |writing| {
        let (mut deserializer, mut serializer) = (reading.deserializer(text.as_bytes()), writing.serializer());
        serde_transcode::transcode(&mut deserializer, &mut serializer)?;
        deserializer.end()?;
        Ok::<_, Error>(serializer.into_vec())
    }))?;
    Ok(String::from_utf8(bytes).unwrap())
}

#[test]
fn transcoding_between_any_two_formats_gives_the_targets_own_text() {
    let texts = [
        r#"{"aa":[{"/":{"bytes":"+/8"}}],"b":{"f":1.0,"i":-1,"s":"é\n"},"c":[[],[true]],"u":18446744073709551615}"#,
        concat!(
            r#"{"map":{"b":{"map":{"f":{"float":"1"},"i":-1,"s":"é\n"}},"c":[[],[true]],"u":18446744073709551615,"#,
            r#""aa":[{"base64":"+/8="}]}}"#,
        ),
        concat!(
            r#"{"aa:A<d>":["-_8"],"b:O":{"f:f":1.0,"i:i":"-1","s:s":"é\n"},"c:A<A<b>>":[[],[true]],"#,
            r#""u:u":"18446744073709551615"}"#,
        ),
    ];
    for (from, input) in ALL.into_iter().zip(texts) {
        for (to, output) in ALL.into_iter().zip(texts) {
            assert_eq!(transcode(from, to, input).unwrap(), output, "{from:?} to {to:?}");
        }
    }
}

#[test]
fn a_link_survives_transcoding() {
    let (dag, memo) = (r#"{"v":{"/":"bafkqabiaaebagba"}}"#, r#"{"map":{"v":{"cid":"uAVUABQABAgME"}}}"#);
    assert_eq!(transcode(DAG, MEMO, dag).unwrap(), memo);
    assert_eq!(transcode(MEMO, DAG, memo).unwrap(), dag);
    assert_eq!(transcode(DAG, TJSON, dag).unwrap(), r#"{"v:d":"AVUABQABAgME"}"#);
}

#[test]
fn timestamps_and_sets_are_transcoded_as_strings_and_lists() {
    let text = r#"{"v:S<t>":["2001-09-09T01:46:40Z"]}"#;
    assert_eq!(transcode(TJSON, DAG, text).unwrap(), r#"{"v":["2001-09-09T01:46:40Z"]}"#);
    assert_eq!(transcode(TJSON, TJSON, text).unwrap(), r#"{"v:A<s>":["2001-09-09T01:46:40Z"]}"#);
}

#[test]
fn transcoding_fails_on_what_either_side_refuses() {
    for (from, to, text, cause) in [
        (DAG, TJSON, r#"{"a":null}"#, "null"),
        (MEMO, DAG, r#"[{"float":"NaN"}]"#, "NaN"),
        (MEMO, DAG, r#"{"map":{"/":"a"}}"#, "link"),
        (DAG, MEMO, r#"{"a":1,"a":2}"#, "duplicate"),
    ] {
        mentions(transcode(from, to, text).unwrap_err(), cause);
    }
}

#[test]
fn plain_json_is_transcoded_into_canonical_text() {
    let mut serializer = serde_dagjson::Serializer::new();
    let mut plain = serde_json::Deserializer::from_str(r#"{ "b": 1e2, "a": [null] }"#);
    serde_transcode::transcode(&mut plain, &mut serializer).unwrap();
    assert_eq!(serializer.into_vec(), br#"{"a":[null],"b":100.0}"#);
}

/// Appends a pair of numbers to a list that already exists.
struct AppendPair<'a>(&'a mut Vec<u8>);

impl<'de> DeserializeSeed<'de> for AppendPair<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_tuple(2, self)
    }
}

impl<'de> Visitor<'de> for AppendPair<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a pair")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        while let Some(number) = elements.next_element()? {
            self.0.push(number);
        }
        Ok(())
    }
}

#[test]
fn a_seed_reads_into_state_of_its_own() {
    let mut numbers = Vec::new();
    for (format, text) in [(DAG, "[1,2]"), (MEMO, "[3,4]"), (TJSON, r#"{"1:u":"6","0:u":"5"}"#)] {
        with_options!(format, |options| {
            let mut deserializer = options.deserializer(text.as_bytes());
            AppendPair(&mut numbers).deserialize(&mut deserializer).unwrap();
            deserializer.end().unwrap();
        });
    }
    assert_eq!(numbers, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn erased_serde_keeps_markers_and_object_forms() {
    type Rich = Field<(Cid, Timestamp, Set<Vec<Shape>>)>;
    let value: Rich = field((cid(), timestamp(), Set(vec![Shape::Empty, Shape::Circle(0.5)])));
    let erased: &dyn erased_serde::Serialize = &value;
    for format in ALL {
        let text = format.write(&value).unwrap();
        assert_eq!(format.write(erased).unwrap(), text);
        with_options!(format, |options| {
            let mut serializer = options.serializer();
            erased.erased_serialize(&mut <dyn erased_serde::Serializer>::erase(&mut serializer)).unwrap();
            assert_eq!(serializer.into_vec(), text.as_bytes());

            let mut deserializer = options.deserializer(text.as_bytes());
            let read =
                erased_serde::deserialize::<Rich>(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer));
            assert_eq!(read.unwrap(), value);
            deserializer.end().unwrap();
        });
    }
}

#[test]
fn an_erased_value_keeps_the_kind_and_path_of_its_error() {
    let erased: &dyn erased_serde::Serialize = &field(vec![f64::NAN]);
    unwritable(DAG, erased, ErrorKind::Unsupported, "v[0]");
}
