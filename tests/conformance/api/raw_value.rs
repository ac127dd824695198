//! `RawValue` and `OwnedRawValue`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_dagjson::{
    Embedded, ErrorKind::*, JsonForm, Options, OwnedRawValue, RawValue, Revision, Value, from_str, from_value,
    to_value, value,
};

use crate::check::{mentions, write_fails};
use crate::formats::{DAG, ENVELOPES, Format, MEMO, MULTIBASE, TJSON};
use crate::samples::{Field, bytes, cid, field, timestamp};

fn raw(text: &str) -> RawValue<'_> {
    from_str(text).unwrap()
}

#[test]
fn the_text_is_exactly_what_was_in_the_input() {
    for text in
        ["null", "-0", "1.50", r#""\u0041é""#, "[ ]", r#"{ "/" : "bafkqabiaaebagba" }"#, "{\"b\":1,\n\"a\":[2 ]}"]
    {
        let document = format!("\u{feff}[ {text} ,{text}]");
        let [first, second]: [RawValue; 2] = from_str(&document).unwrap();
        assert_eq!((first.get(), second.get()), (text, text));
        assert_eq!(first.get().as_ptr(), document[5..].as_ptr(), "it is borrowed");
        assert_eq!(raw(&format!("\u{feff} {text}\n")).into_owned().get(), text);
    }
    let memo: Field<serde_memodbjson::RawValue> = MEMO.read(r#"{"map":{"v": {"float" :"1.0"} }}"#).unwrap();
    assert_eq!((memo.v.get(), memo.v.parse::<f64>().unwrap()), (r#"{"float" :"1.0"}"#, 1.0));
}

#[test]
fn an_owned_raw_value_comes_from_readers_and_streams() {
    let read: Field<Vec<OwnedRawValue>> = DAG.read_from(&mut br#"{"v":[1e0, [ ]]}"#.as_slice()).unwrap();
    assert_eq!([read.v[0].get(), read.v[1].get()], ["1e0", "[ ]"]);
    let texts = serde_memodbjson::stream::<serde_memodbjson::OwnedRawValue, _>(b" [1 ]\n-0 true".as_slice());
    assert_eq!(texts.map(|raw| raw.unwrap().get().to_owned()).collect::<Vec<_>>(), ["[1 ]", "-0", "true"]);
}

#[test]
fn reading_validates_the_text_like_any_other_value() {
    let options = Options::new();
    for (options, text, kind) in [
        (options, r#"{"v":[{"a":1,"a":2}]}"#, DuplicateKey),
        (options, r#"{"v":[{"/":"nonsense"}]}"#, InvalidLink),
        (options, r#"{"v":[1e999]}"#, OutOfRange),
        (options.canonical(true), r#"{"v":[1.50]}"#, NotCanonical),
        (options.max_depth(2), r#"{"v":[[]]}"#, DepthLimit),
    ] {
        let error = options.from_str::<Field<RawValue>>(text).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, "v[0]"));
    }
}

#[test]
fn writing_passes_the_data_to_any_serializer() {
    let raw = raw(r#"{ "l": {"/":"bafkqabiaaebagba"}, "b": {"/":{"bytes":"+/8="}}, "f": 1.50 }"#);
    let data = value!({"l": cid(), "b": bytes(), "f": 1.5});
    for format in [DAG, MULTIBASE, MEMO, TJSON] {
        assert_eq!(format.write(&field(&raw)).unwrap(), format.write(&field(&data)).unwrap());
    }
    assert_eq!(to_value(&raw).unwrap(), data);
    assert_eq!(serde_ipld_dagcbor::to_vec(&raw).unwrap(), serde_ipld_dagcbor::to_vec(&data).unwrap());
}

/// Serializes `value` with many serializers, and returns the output or the whole error of each.
fn outcomes(value: &impl Serialize) -> Vec<String> {
    let tight = [Options::new().max_depth(3), Options::new().max_bytes(30)].map(Format::Dag);
    let ours = [DAG, MULTIBASE, MEMO, TJSON, ENVELOPES].into_iter().chain(tight);
    let ours = ours.flat_map(|format| [format.write(value), format.write(&field(JsonForm(value)))]);
    let others = [
        format!("{:?}", to_value(value)),
        format!("{:?}", serde_json::to_string(&Embedded(value))),
        format!("{:?}", serde_ipld_dagcbor::to_vec(&JsonForm(value))),
        format!("{:?}", serde_json::to_string_pretty(value)),
        format!("{:?}", serde_ipld_dagcbor::to_vec(value)),
        format!("{:?}", ipld_core::serde::to_ipld(value)),
    ];
    ours.map(|outcome| format!("{outcome:?}")).chain(others).collect()
}

#[test]
fn every_serializer_gets_the_same_calls_as_from_a_value() {
    let many = (0..40).rev().map(|number| format!(r#""\u006b{number}":[{number}]"#)).collect::<Vec<_>>().join(",");
    for text in [
        r#"{"b":[ ],"aa":{ },"":[[1, -2 ],[ 3]],"a\u0000":"]\"}","a":{"é":1.5,"z":true,"\n":"\n"}}"#,
        r#"{"z":null,"y":[1,"mixed"],"a":{"z":null,"b":null}}"#,
        r#"{"z":{"0":1,"/":"x"},"a":[{"0":1,"/":"y"}]}"#,
        r#"[18446744073709551615,-9223372036854775809,340282366920938463463374607431768211455,1.0]"#,
        r#"{"z":{"/":"QmUNLLsPACCz1vLxQVkXqqLX5R1X345qqfHbsf67hvA3Nn"},"a":[{"/":{"bytes":"+/8"}}]}"#,
        r#"[{"/":{"z":[1,{"b":2,"a":3}],"bytes":[4]}},{"/":[1,2]},{"/":5,"a":6},7]"#,
        &format!("{{{many}}}"),
    ] {
        assert_eq!(outcomes(&raw(text)), outcomes(&from_str::<Value>(text).unwrap()), "{text}");
    }
    let text = r#"{"map":{"b":[{"float":"NaN"},{"base64":"+/8="}],"aa":{"map":{"/":"bafkqabiaaebagba"} } }}"#;
    let raw: serde_memodbjson::RawValue = MEMO.read(text).unwrap();
    assert_eq!(outcomes(&raw), outcomes(&MEMO.read::<Value>(text).unwrap()));

    for text in [
        r#"{"u:u":"1","i:i":"1","t:t":"2001-09-09T01:46:40.50Z","s:S<S<u>>":[["2","1"],[]],"d:d16":"cafe"}"#,
        r#"{"z:A\u003cA<i>>":[["1"],["2"]],"a:b:s":"","a:O":{"/:s":"bafkqabiaaebagba"},"e:S<>":[]}"#,
        r#"{"z:O":{"/:O":{"bytes:s":"+/8"}},"a:O":{"/:O":{"bytes:i":"1"}},"b:O":{"/:A<u>":["1"]}}"#,
        r#"{"z:O":{"/:O":{"c:b":true,"bytes:s":"+/8"}},"a:O":{"/:O":{"bytes:s":"+/8","a:b":true}}}"#,
        r#"{"z:O":{"0:b":true,"/:O":{"bytes:s":"+/8"}},"a:O":{"/:t":"2001-09-09T01:46:40Z"}}"#,
        r#"{"z:A<O>":[{"$:A<u>":["1"]},{"$null:b":true},{"$:f":1 }],"$$:O":{"$:S<s>":["a"]},"$$null:b":true}"#,
    ] {
        for format in [TJSON, ENVELOPES] {
            let raw: serde_tjson::RawValue = format.read(text).unwrap();
            assert_eq!(outcomes(&raw), outcomes(&format.read::<Value>(text).unwrap()), "{text}");
        }
    }
}

#[test]
fn writing_follows_the_writers_rules_and_limits() {
    write_fails(DAG, &field(raw(r#"[{"0":1,"/":"x"}]"#)), InvalidWrapper, "v[0]");
    write_fails(Format::Dag(Options::new().max_depth(2)), &field(raw("[[]]")), DepthLimit, "v[0]");

    let deep = format!("{}{}", "[".repeat(300), "]".repeat(300));
    let options = Options::new().max_depth(300);
    assert_eq!(options.to_string(&options.from_str::<RawValue>(&deep).unwrap()).unwrap(), deep);
}

#[test]
fn the_text_keeps_the_options_that_it_was_read_with() {
    let old: RawValue = Options::new().revision(Revision::Multibase).from_str(r#"{"/":{"bytes":"m+/8"}}"#).unwrap();
    assert_eq!(old.parse::<Value>().unwrap(), Value::from(bytes()));
    assert_eq!(DAG.write(&old).unwrap(), r#"{"/":{"bytes":"+/8"}}"#);

    let wide = |text| Options::new().wide_integers_as_floats(true).from_str::<RawValue>(text).unwrap();
    assert_eq!(wide("18446744073709552001").parse::<Value>().unwrap(), Value::Float(18446744073709552000.0));
    assert_eq!(DAG.write(&wide("18446744073709552001")).unwrap(), "18446744073709552000.0");
    assert_eq!(DAG.write(&raw("18446744073709552001")).unwrap(), "18446744073709552001");
    assert_eq!(DAG.write(&wide("1000000000000000000000000000000000000000")).unwrap(), "1e+39");

    let text = r#"{"$$:O":{"$null:b":true}}"#;
    let data = |format: Format| to_value(format.read::<serde_tjson::RawValue>(text).unwrap()).unwrap();
    assert_eq!(data(ENVELOPES), value!({"$": null}));
    assert_eq!(data(TJSON), value!({"$$": {"$null": true}}));
}

#[test]
fn in_tjson_only_an_object_can_be_captured() {
    let text = r#"{"v:A<O>":[{"t:t": "2001-09-09T01:46:40Z"}]}"#;
    let objects: Field<Vec<serde_tjson::RawValue>> = TJSON.read(text).unwrap();
    assert_eq!(objects.v[0].parse::<Value>().unwrap(), value!({"t": timestamp()}));

    for (format, text) in [(TJSON, r#"{"v:i":"1"}"#), (TJSON, r#"{"v:A<O>":[]}"#), (ENVELOPES, r#"{"v:O":{"$:s":""}}"#)]
    {
        let error = format.read::<Field<serde_tjson::RawValue>>(text).unwrap_err();
        assert_eq!((error.kind(), error.path()), (Mismatch, "v"));
        mentions(error, "tag");
    }
}

#[test]
fn a_raw_value_works_beside_a_flattened_field_and_in_an_adjacently_tagged_enum() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "type", content = "data")]
    enum Message {
        Signed {
            payload: OwnedRawValue,
            #[serde(flatten)]
            rest: BTreeMap<String, u8>,
        },
    }
    let Message::Signed { payload, .. } = from_str(r#"{"data":{"n":1,"payload":[1 ]},"type":"Signed"}"#).unwrap();
    assert_eq!(payload.get(), "[1 ]");
}

#[test]
fn where_the_text_cannot_be_captured_the_error_says_why() {
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        _inner: Field<OwnedRawValue>,
    }
    #[derive(Debug, Deserialize)]
    struct FlatJson {
        #[serde(flatten)]
        _inner: Field<Box<serde_json::value::RawValue>>,
    }
    mentions(from_str::<Flat>(r#"{"v":"1"}"#).unwrap_err(), "`flatten`");
    mentions(from_str::<FlatJson>(r#"{"v":"1"}"#).unwrap_err(), "`serde_json::value::RawValue`");
    mentions(from_value::<OwnedRawValue>(value!("1")).unwrap_err(), "a `Value`");
    mentions(MEMO.read::<RawValue>("1").unwrap_err(), "needs the DAG-JSON text");
    mentions(DAG.read::<serde_memodbjson::RawValue>("1").unwrap_err(), "needs the MemoDB JSON text");
    mentions(serde_json::from_str::<RawValue>(r#""1""#).unwrap_err(), "another format");
    mentions(serde_ipld_dagcbor::from_slice::<RawValue>(b"\x611").unwrap_err(), "RawValue");
}
