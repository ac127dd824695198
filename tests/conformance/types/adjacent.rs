//! The deserializers pass the tag of an adjacently tagged enum to serde first, wherever it is in the text. Serde then
//! has no need to buffer the content, which would fail for integer keys and 128-bit integers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_dagjson::ErrorKind::*;

use crate::check::{reads, round_trip_all};
use crate::formats::{ALL, DAG, ENVELOPES, MEMO, TJSON};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", expecting = "an event")]
enum Event {
    Flags(BTreeMap<u32, bool>),
    Wide(u128),
    Many(Vec<Event>),
    Text { text: String },
    Stop,
}

#[test]
fn content_that_serdes_buffer_cannot_hold_round_trips() {
    round_trip_all(
        &Event::Flags([(7, true)].into()),
        [
            r#"{"data":{"7":true},"type":"Flags"}"#,
            r#"{"map":{"data":{"map":{"7":true}},"type":"Flags"}}"#,
            r#"{"type:s":"Flags","data:O":{"7:b":true}}"#,
        ],
    );
    reads(DAG, &format!(r#"{{"data":{},"type":"Wide"}}"#, u128::MAX), &Event::Wide(u128::MAX));
    reads(TJSON, r#"{"data:u":"1","type:s":"Wide"}"#, &Event::Wide(1));
}

#[test]
fn the_tag_is_found_among_whitespace_escapes_and_other_keys() {
    for (format, text) in [
        (DAG, r#" { "x" : "\"type\":\\" , "data" : 1 , "y" : [ {"type":"Stop"}, "]" ] , "\u0074ype" : "W\u0069de" } "#),
        (DAG, r#"{"data":1,"types":"Stop","type":"Wide","z":null}"#),
        (MEMO, r#"{"map":{"x":{"float":"1"},"data":1,"type":"Wide"}}"#),
        (TJSON, r#"{"data:u":"1","type:s:s":"Stop","type\u003as":"Wide"}"#),
    ] {
        reads(format, text, &Event::Wide(1));
    }
}

#[test]
fn a_tag_may_have_any_name() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "é\"", content = "c", deny_unknown_fields)]
    enum Quoted {
        Wide(u128),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "$", content = "c")]
    enum Sign {
        Wide(u128),
    }
    reads(DAG, r#"{"c":1,"é\"":"Wide"}"#, &Quoted::Wide(1));
    reads(DAG, r#"{"c":1,"\u00e9\u0022":"Wide"}"#, &Quoted::Wide(1));
    reads(ENVELOPES, r#"{"c:O":{"$:u":"1"},"$$:s":"Wide"}"#, &Sign::Wide(1));
}

#[test]
fn nested_enums_of_any_length_round_trip() {
    for len in [0, 50, 100, 500] {
        let text = Event::Text { text: "]}\"\\".repeat(len / 4) };
        let nest = |inner| Event::Many(vec![text.clone(), Event::Wide(1), inner, Event::Stop, text.clone()]);
        let event = (0..5).fold(Event::Flags([(1, false)].into()), |inner, _| nest(inner));
        let twice = Event::Many(vec![event.clone(), event]);
        for format in ALL {
            // Going through a `Value` sorts the keys, so the content comes before the tag in TJSON too.
            reads(format, &format.write(&serde_dagjson::to_value(&twice).unwrap()).unwrap(), &twice);
        }
    }
}

#[test]
fn an_invalid_document_gets_the_same_error_as_when_read_into_a_value() {
    let canonical = DAG.canonical().unwrap();
    for (format, text, kind) in [
        (DAG, r#"{"data":1,"type":"Wide","type":"Wide"}"#, DuplicateKey),
        (DAG, r#"{"data":1,"data":1,"type":"Wide"}"#, DuplicateKey),
        (DAG, r#"{"x":1,"type":"Stop","x":1}"#, DuplicateKey),
        (DAG, r#"{"data":{"1":true,"1":true},"type":"Flags"}"#, DuplicateKey),
        (DAG, r#"{"x":[1},"type":"Stop"}"#, Syntax),
        (DAG, r#"{"x":nul,"type":"Stop"}"#, Syntax),
        (DAG, r#"{"data":1,"type":"Wide""#, Eof),
        (DAG, r#"{"data":[[1,"#, Eof),
        (canonical, r#"{"type":"Wide","data":1}"#, NotCanonical),
        (canonical, r#"{"data":1,"x":1,"type":"Wide"}"#, NotCanonical),
        (canonical, r#"{"data":1, "type":"Wide"}"#, NotCanonical),
        (TJSON, r#"{"x:S<b>":[true,true],"type:s":"Stop"}"#, DuplicateMember),
    ] {
        let error = format.read::<Event>(text).unwrap_err();
        let untyped = format.read_value(text).unwrap_err();
        assert_eq!((error.kind(), error.offset(), error.path()), (kind, untyped.offset(), untyped.path()), "{text}");
    }
}

#[test]
fn an_error_has_its_exact_path_and_offset() {
    let text = r#"{"data":{"1":true,"2":7},"type":"Flags"}"#;
    let error = DAG.read::<Event>(text).unwrap_err();
    assert_eq!((error.path(), error.offset()), ("data.2", text.find('7')));
    assert_eq!(DAG.read::<Event>(r#"{"data":1,"type":"Odd"}"#).unwrap_err().path(), "type");
    assert_eq!(DAG.read::<Event>(r#"{"data":1}"#).unwrap_err().message(), "missing field `type`");
}
