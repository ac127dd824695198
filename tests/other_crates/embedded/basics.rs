//! What `Embedded` reads, writes and rejects, with `serde_json` as the outer format.

use std::collections::BTreeMap;

use ipld_core::{ipld, ipld::Ipld};
use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Cid, Embedded, JsonForm, Link, Value, to_value, value};
use serde_json::json;

use super::CID;
use crate::check::mentions;
use crate::formats::{DAG, ENVELOPES, MEMO, MULTIBASE};
use crate::samples::{Entries, Field, bytes, cid, cid_v0, field, long_link, map, timestamp};

#[test]
fn an_annotated_field_is_encoded_and_borrows_from_the_input() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Reply<'a> {
        #[serde(borrow, with = "serde_dagjson::embedded")]
        result: BTreeMap<&'a str, (Cid, ByteBuf, &'a str)>,
    }
    let reply = Reply { result: [("k", (cid(), bytes(), "s"))].into() };
    let text = json!({"result": {"k": [{"/": CID}, {"/": {"bytes": "+/8"}}, "s"]}}).to_string();
    assert_eq!(serde_json::to_string(&reply).unwrap(), text);
    assert_eq!(serde_json::from_str::<Reply>(&text).unwrap(), reply);
}

#[test]
fn ipld_and_links_of_any_kind_or_as_keys_round_trip() {
    let ipld = ipld!({"a": [cid(), cid_v0(), Ipld::Bytes(vec![1]), null, 1.5], "b": {"/": cid()}});
    let data = Embedded((ipld, long_link(), BTreeMap::from([(cid(), 1)])));
    let text = serde_json::to_string(&data).unwrap();
    assert_eq!(text, DAG.write(&data.0).unwrap());
    assert_eq!(serde_json::from_reader::<_, Embedded<_>>(text.as_bytes()).unwrap(), data);
}

#[test]
fn reading_accepts_what_dag_json_accepts() {
    let texts = [
        json!({"/": "nonsense"}),
        json!({"/": "zz38REg85UM1"}),
        json!({"/": CID, "a": 1}),
        json!({"/": CID, "!": 1}),
        json!({"/": {"bytes": "SGk="}}),
        json!({"/": {"bytes": "-_8"}}),
        json!({"/": {"bytes": "SGk", "x": 1}}),
        json!({"/": {"bytes": "SGk", "a": 1}}),
        json!({"/": {"bytes": "SGk"}, "a": 1}),
        json!({"/": {"bytes": {"/": CID}}, "a": [{"/": CID}]}),
        json!({"/": true}),
    ];
    for text in texts.map(|json| json.to_string()) {
        let read = serde_json::from_str::<Embedded<Value>>(&text).ok();
        assert_eq!(read, DAG.read_value(&text).ok().map(Embedded), "{text}");
    }
}

#[test]
fn a_field_reads_only_its_own_kind() {
    let link = json!({"/": CID});
    let blob = json!({"/": {"bytes": "AVUABQABAgME"}});
    for wrong in [&blob, &json!(CID), &json!(cid().to_bytes())] {
        mentions(Embedded::<Link>::deserialize(wrong).unwrap_err(), "expected a link");
    }
    for wrong in [&link, &json!("Hi"), &json!([1])] {
        assert!(Embedded::<ByteBuf>::deserialize(wrong).is_err(), "{wrong}");
    }
    mentions(Embedded::<BTreeMap<String, String>>::deserialize(&link).unwrap_err(), "found a link");
}

#[test]
fn writing_accepts_what_dag_json_accepts() {
    #[derive(Serialize)]
    enum Variant {
        #[serde(rename = "/")]
        Text(Option<char>),
        #[serde(rename = "/")]
        Fields { z: u8, bytes: &'static str },
    }
    fn agrees(value: impl Serialize, is_written: bool) {
        let text = serde_json::to_string(&Embedded(&value)).ok();
        let read = text.map(|text| serde_json::from_str::<Embedded<Value>>(&text).unwrap().0);
        assert_eq!(
            (read.is_some(), read),
            (is_written, DAG.write(&value).ok().map(|text| DAG.read_value(&text).unwrap()))
        );
    }
    agrees(map([("/", CID)]), false);
    agrees(map([("/", timestamp())]), false);
    agrees(map([("/", cid())]), true);
    agrees(Entries(vec![("a", "x"), ("/", "x")]), false);
    agrees(Entries(vec![("/", "x"), ("!", "x")]), true);
    agrees(map([("/", Entries(vec![("c", "x"), ("bytes", "x")]))]), false);
    agrees(map([("/", Entries(vec![("bytes", "x"), ("a", "x")]))]), true);
    agrees(Variant::Text(Some('x')), false);
    agrees(Variant::Text(None), true);
    agrees(Variant::Fields { z: 1, bytes: "x" }, false);
    agrees([f64::NAN], false);
    agrees(JsonForm(json!({"/": CID})), true);
    agrees(JsonForm(json!({"/": "nonsense"})), false);
    agrees([Embedded((cid(), bytes()))], true);
    agrees(DAG.read::<serde_dagjson::OwnedRawValue>(&DAG.write(&(cid(), field(bytes()))).unwrap()).unwrap(), true);
}

#[test]
fn a_format_with_links_of_its_own_gets_the_same_as_without_it() {
    let data = field(value!([cid(), ByteBuf::from([0x99, 0x21, 0xa4]), timestamp()]));
    for format in [DAG, MULTIBASE, MEMO, ENVELOPES] {
        let text = format.write(&data).unwrap();
        assert_eq!(format.write(&Embedded(&data)).unwrap(), text);
        assert_eq!(format.write(&(&Embedded(&data) as &dyn erased_serde::Serialize)).unwrap(), text);
        assert_eq!(format.read::<Embedded<Field<Value>>>(&text).unwrap().0, format.read(&text).unwrap());
    }
    assert_eq!(to_value(Embedded(map([("/", f64::NAN)]))).unwrap(), value!({"/": f64::NAN}));
    let cbor = serde_ipld_dagcbor::to_vec(&Embedded((cid(), bytes()))).unwrap();
    assert_eq!(cbor, serde_ipld_dagcbor::to_vec(&(cid(), bytes())).unwrap());
    assert_eq!(serde_ipld_dagcbor::from_slice::<Embedded<_>>(&cbor).unwrap(), Embedded((cid(), bytes())));
}
