//! What `JsonForm` reads and writes, and what it rejects.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Cid, ErrorKind::*, JsonForm, Options, Revision, from_value, to_value, value};
use serde_json::{Value as Json, json};

use super::CID;
use crate::check::{mentions, write_fails};
use crate::formats::{DAG, MEMO, MULTIBASE};
use crate::samples::{CID_V0, Entries, Field, bytes, cid, field, long_link_base32};

#[test]
fn a_json_value_sees_and_writes_what_serde_json_would_under_either_revision() {
    for (format, base64) in [(DAG, ["", "+/8", "mSGk"]), (MULTIBASE, ["m", "m+/8", "mSGk"])] {
        let [empty, two, either] = base64.map(|text| json!({"/": {"bytes": text}}));
        let [link, v0, long] = [CID, CID_V0, &long_link_base32()].map(|text| json!({"/": text}));
        let others = json!([{"/": true}, {"/": {"bytes": 1}}, {"!": 1, "/": "x"}, {"/": {"a": 1, "bytes": "x"}}, {}]);
        let nested = json!({"a": [link, two], "b": {"/": [v0, {"/": either}]}, "c": {"/": link, "z": two}, "d": null});
        for json in [empty, two, either, link, v0, long, others, nested] {
            let text = json.to_string();
            assert_eq!(format.write(&JsonForm(&json)).unwrap(), text);
            assert_eq!(format.canonical().unwrap().read::<JsonForm<Json>>(&text).unwrap().0, json);
        }
    }
}

#[test]
fn padding_is_dropped() {
    let padded = json!({"/": {"bytes": "+/8="}});
    let bare = json!({"/": {"bytes": "+/8"}});
    assert_eq!(DAG.write(&JsonForm(&padded)).unwrap(), bare.to_string());
    assert_eq!(DAG.read::<JsonForm<Json>>(&padded.to_string()).unwrap().0, bare);
}

#[test]
fn links_and_bytes_are_checked_both_ways() {
    for (format, json, kind) in [
        (DAG, json!({"/": "nonsense"}), InvalidLink),
        (DAG, json!({"/": "uAXEAAfY"}), InvalidLink),
        (DAG, json!({"/": {"bytes": "m"}}), InvalidBytes),
        (DAG, json!({"/": {"bytes": "-_8"}}), InvalidBytes),
        (MULTIBASE, json!({"/": {"bytes": "SGk"}}), InvalidBytes),
        (MULTIBASE, json!({"/": {"bytes": "mSGk="}}), InvalidBytes),
        (DAG, json!({"/": CID, "a": 1}), InvalidWrapper),
        (DAG, json!({"/": {"bytes": "SGk"}, "a": 1}), InvalidWrapper),
        (DAG, json!({"/": {"bytes": "SGk", "x": 1}}), InvalidWrapper),
    ] {
        let json = json!({"v": [json]});
        write_fails(format, &JsonForm(&json), kind, "v[0]");
        let error = format.read::<JsonForm<Json>>(&json.to_string()).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, "v[0]"));
    }
}

#[test]
fn outside_the_wrapper_a_map_is_no_link() {
    let link = json!({"/": CID});
    write_fails(DAG, &(JsonForm(&link), &link), InvalidWrapper, "[1]");
    let error = DAG.read::<(JsonForm<Json>, Json)>(&json!([link, link]).to_string()).unwrap_err();
    assert_eq!((error.kind(), error.path()), (Mismatch, "[1]"));
}

#[test]
fn typed_fields_work_as_usual_and_any_map_type_can_encode_a_link() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Slash {
        #[serde(rename = "/")]
        cid: Option<String>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        members: BTreeMap<String, Json>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type", content = "data")]
    enum Mixed {
        All(Cid, ByteBuf, Slash, Flat, Option<BTreeMap<u8, Json>>),
    }
    let link = json!({"/": CID});
    let slash = Slash { cid: Some(CID.into()) };
    let flat = Flat { members: [("/".into(), json!(CID))].into() };
    let mixed = JsonForm(Mixed::All(cid(), bytes(), slash, flat, Some([(1, link.clone())].into())));
    let text = json!({"data": [link, {"/": {"bytes": "+/8"}}, link, link, {"1": link}], "type": "All"}).to_string();
    assert_eq!(DAG.write(&mixed).unwrap(), text);
    assert_eq!(DAG.read::<JsonForm<Mixed>>(&text).unwrap(), mixed);
}

#[test]
fn it_works_inside_serdes_buffer() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "method")]
    enum Request {
        Get { params: JsonForm<Json> },
    }
    for params in [json!({"/": CID}), json!({"/": {"bytes": "AVUABQABAgME"}}), json!([{"/": CID}])] {
        let request = Request::Get { params: JsonForm(params) };
        assert_eq!(DAG.read::<Request>(&DAG.write(&request).unwrap()).unwrap(), request);
    }
}

#[test]
fn links_and_bytes_pass_to_and_from_values_and_other_formats() {
    let json = JsonForm(json!([{"/": CID}, {"/": {"bytes": "+/8"}}]));
    let value = value!([cid(), bytes()]);
    assert_eq!(to_value(&json).unwrap(), value);
    assert_eq!(from_value::<JsonForm<Json>>(value.clone()).unwrap(), json);
    assert_eq!(MEMO.write(&json).unwrap(), MEMO.write(&value).unwrap());

    assert_eq!(serde_json::to_value(&json).unwrap(), json.0);
    assert_eq!(serde_json::from_str::<JsonForm<Json>>(&json.0.to_string()).unwrap(), json);

    let cbor = serde_ipld_dagcbor::to_vec(&json).unwrap();
    assert_eq!(cbor, serde_ipld_dagcbor::to_vec(&value).unwrap());
    assert_eq!(serde_ipld_dagcbor::from_slice::<JsonForm<Json>>(&cbor).unwrap(), json);
}

#[test]
fn plain_json_text_is_transcoded_through_it() {
    let mut plain = serde_json::Deserializer::from_str(r#"{"b": {"/": {"bytes": "SGk="}}, "a": {"/": 1, "!": 2}}"#);
    let text = DAG.write(&JsonForm(serde_transcode::Transcoder::new(&mut plain))).unwrap();
    assert_eq!(text, r#"{"a":{"!":2,"/":1},"b":{"/":{"bytes":"SGk"}}}"#);
}

#[test]
fn the_rules_for_maps_and_the_limits_hold_inside_it() {
    write_fails(DAG, &field(JsonForm(Entries(vec![("/", CID), ("/", CID)]))), DuplicateKey, "v");
    mentions(DAG.write(&JsonForm(Entries(vec![((), 1)]))).unwrap_err(), "key");

    for key in ["/", "a"] {
        let nest = |levels| (0..levels).fold(json!({"/": CID}), |inner, _| Json::from_iter([(key, inner)]));
        let text = DAG.write(&JsonForm(nest(256))).unwrap();
        assert_eq!(DAG.read::<JsonForm<Json>>(&text).unwrap().0, nest(256));
        assert_eq!(DAG.write(&JsonForm(nest(257))).unwrap_err().kind(), DepthLimit);
        assert_eq!(DAG.read::<Field<JsonForm<Json>>>(&format!(r#"{{"v":{text}}}"#)).unwrap_err().kind(), DepthLimit);
    }
}

#[test]
fn errors_that_the_wrapper_would_prevent_mention_it() {
    for json in [json!([{"/": CID}]), json!([{"/": {"bytes": "SGk"}}])] {
        mentions(DAG.write(&json).unwrap_err(), "`JsonForm`");
        mentions(DAG.read::<Json>(&json.to_string()).unwrap_err(), "`JsonForm`");
    }
}

#[test]
fn the_revision_is_announced_through_erased_serde_but_not_to_other_visitors() {
    struct Stub;

    impl serde::de::Visitor<'_> for Stub {
        type Value = usize;

        fn expecting(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            unimplemented!()
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<usize, E> {
            Ok(bytes.len())
        }
    }

    let json = json!({"/": {"bytes": "mSGk"}});
    let text = json.to_string();
    let open = || Options::new().revision(Revision::Multibase).deserializer(text.as_bytes());
    assert_eq!(serde::Deserializer::deserialize_any(&mut open(), Stub).unwrap(), 2);
    let read = erased_serde::deserialize::<JsonForm<Json>>(&mut <dyn erased_serde::Deserializer>::erase(&mut open()));
    assert_eq!(read.unwrap().0, json);
}
