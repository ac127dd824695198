//! Converting between formats with `serde_transcode`.

use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Deserializer, Error, Result, Serializer, Value, to_value};
use serde_transcode::Transcoder;

use crate::check::{mentions, round_trip_all};
use crate::formats::{ALL, DAG, Format, MEMO, TJSON, with_options};
use crate::samples::{CID_BYTES, cid, field};

const LINK: &str = r#"{"/":"bafkqabiaaebagba"}"#;

fn transcode(from: Format, to: Format, text: &str) -> Result<String> {
    let bytes = with_options!(from, |reading| with_options!(to, |writing| {
        let mut deserializer = reading.deserializer(text.as_bytes());
        let mut serializer = writing.serializer();
        serde_transcode::transcode(&mut deserializer, &mut serializer)?;
        deserializer.end()?;
        Ok::<_, Error>(serializer.into_vec())
    }))?;
    Ok(String::from_utf8(bytes).unwrap())
}

#[test]
fn transcoding_between_any_two_formats_produces_the_targets_own_text() {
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
fn a_link_is_transcoded_between_our_formats() {
    let dag = r#"{"v":{"/":"bafkqabiaaebagba"}}"#;
    let memo = r#"{"map":{"v":{"cid":"uAVUABQABAgME"}}}"#;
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
fn transcoding_fails_on_what_either_side_rejects() {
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

/// A user's type with the name that `serde_transcode` uses for the newtype around a link.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "<unknown>")]
struct Unknown(ByteBuf);

#[test]
fn a_link_is_transcoded_into_a_value_and_from_dag_cbor() {
    assert_eq!(to_value(Transcoder::new(&mut Deserializer::from_str(LINK))).unwrap(), Value::from(cid()));

    let cbor = serde_ipld_dagcbor::to_vec(&cid()).unwrap();
    let mut serializer = Serializer::new();
    serde_transcode::transcode(&mut serde_ipld_dagcbor::de::Deserializer::from_slice(&cbor), &mut serializer).unwrap();
    assert_eq!(serializer.into_vec(), LINK.as_bytes());
}

#[test]
fn a_users_newtype_of_that_name_keeps_its_bytes() {
    round_trip_all(
        &field(Unknown(ByteBuf::from(CID_BYTES))),
        [
            r#"{"v":{"/":{"bytes":"AVUABQABAgME"}}}"#,
            r#"{"map":{"v":{"base64":"AVUABQABAgME"}}}"#,
            r#"{"v:d":"AVUABQABAgME"}"#,
        ],
    );
}

#[test]
fn a_transcoded_link_stays_a_link_behind_erased_serde() {
    let mut deserializer = Deserializer::from_str(LINK);
    let erased: &dyn erased_serde::Serialize = &Transcoder::new(&mut deserializer);
    assert_eq!(serde_dagjson::to_string(erased).unwrap(), LINK);
}
