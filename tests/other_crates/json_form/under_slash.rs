//! A value under a key `"/"` that encodes neither a link nor bytes is written as it would be without the `JsonForm`.

use std::cell::Cell;
use std::net::Ipv4Addr;

use serde::{Deserialize, Serialize, Serializer};
use serde_dagjson::{Base16, ErrorKind::*, JsonForm, Set, to_value};
use serde_json::json;

use super::CID;
use crate::check::{round_trip, write_fails};
use crate::formats::{DAG, ENVELOPES, MEMO, TJSON};
use crate::samples::{Entries, Newtype, Shape, bytes, cid, field, map, timestamp};

#[derive(Serialize)]
struct Slash<T> {
    #[serde(rename = "/")]
    value: T,
}

#[track_caller]
fn is_unchanged(value: &impl Serialize) {
    for format in [DAG, MEMO, TJSON, ENVELOPES] {
        let outcome = |result: serde_dagjson::Result<String>| result.map_err(|error| (error.kind(), error.to_string()));
        assert_eq!(outcome(format.write(&JsonForm(value))), outcome(format.write(value)));
    }
    assert_eq!(to_value(JsonForm(value)).ok(), to_value(value).ok());
    assert_eq!(serde_json::to_string(&JsonForm(value)).ok(), serde_json::to_string(value).ok());
    assert_eq!(serde_ipld_dagcbor::to_vec(&JsonForm(value)).ok(), serde_ipld_dagcbor::to_vec(value).ok());
}

#[test]
fn values_and_keys_keep_their_form() {
    #[derive(Serialize)]
    struct Record {
        z: Option<u8>,
        y: f32,
        x: (Base16<[u8; 1]>, Shape, Ipv4Addr),
    }
    let record = Record { z: None, y: 0.1, x: (Base16([1]), Shape::Empty, Ipv4Addr::LOCALHOST) };
    is_unchanged(&Slash { value: record });
    is_unchanged(&Slash { value: None::<u8> });
    is_unchanged(&Slash { value: Set(vec![1]) });
    is_unchanged(&Slash { value: timestamp() });
    is_unchanged(&Entries(vec![(0.1f32, 1)]));

    #[derive(Serialize)]
    enum Variant<T> {
        #[serde(rename = "/")]
        Slash(T),
    }
    is_unchanged(&Variant::Slash(None::<u8>));
    is_unchanged(&field([Variant::Slash(1), Variant::Slash(2)]));
}

#[test]
fn errors_keep_their_kind_and_path() {
    write_fails(DAG, &JsonForm(field(Slash { value: field([f64::NAN]) })), Unsupported, r#"v["/"].v[0]"#);
    let twice = Slash { value: Entries(vec![("a", 1), ("a", 2)]) };
    write_fails(MEMO, &JsonForm(twice), DuplicateKey, r#"["/"]"#);
}

#[test]
fn an_iterator_or_a_transcoder_is_run_only_once() {
    struct Elements(Cell<Option<Vec<u8>>>);
    struct Members(Cell<Option<Vec<(&'static str, &'static str)>>>);

    impl Serialize for Elements {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0.take().unwrap())
        }
    }

    impl Serialize for Members {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.take().unwrap())
        }
    }

    assert_eq!(DAG.write(&JsonForm(Slash { value: Elements(Some(vec![1, 2]).into()) })).unwrap(), r#"{"/":[1,2]}"#);
    let optional = Slash { value: Some(Newtype(Elements(Some(vec![1, 2]).into()))) };
    assert_eq!(DAG.write(&JsonForm(optional)).unwrap(), r#"{"/":[1,2]}"#);
    let write = |members| DAG.write(&JsonForm(Slash { value: Members(Some(members).into()) })).unwrap();
    assert_eq!(write(vec![("bytes", "SGk=")]), r#"{"/":{"bytes":"SGk"}}"#);
    assert_eq!(write(vec![("bytes", "x"), ("a", "y")]), r#"{"/":{"a":"y","bytes":"x"}}"#);

    let text = json!({"/": [{"/": {"a": {"/": CID}}}]}).to_string();
    let [mut plain, mut hidden] = [(); 2].map(|()| serde_json::Deserializer::from_str(&text));
    assert_eq!(DAG.write(&JsonForm(serde_transcode::Transcoder::new(&mut plain))).unwrap(), text);
    let erased: &dyn erased_serde::Serialize = &serde_transcode::Transcoder::new(&mut hidden);
    assert_eq!(DAG.write(&JsonForm(erased)).unwrap(), text);
}

#[test]
fn a_variant_called_slash_encodes_a_link_or_bytes() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Target {
        #[serde(rename = "/")]
        Link(String),
        Nowhere,
        Size(u8),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Blob {
        #[serde(rename = "/")]
        Bytes { bytes: String },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat {
        #[serde(rename = "!")]
        first: u8,
        #[serde(flatten)]
        target: JsonForm<Target>,
        #[serde(flatten)]
        rest: std::collections::BTreeMap<String, u8>,
    }

    let link = JsonForm(Target::Link(CID.into()));
    let blob = JsonForm(Blob::Bytes { bytes: "+/8".into() });
    for format in [DAG, MEMO] {
        round_trip(format, &link, &format.write(&cid()).unwrap());
        round_trip(format, &blob, &format.write(&bytes()).unwrap());
    }
    round_trip(DAG, &JsonForm([Target::Nowhere, Target::Size(1)]), r#"["Nowhere",{"Size":1}]"#);
    write_fails(DAG, &JsonForm(Target::Link("nonsense".into())), InvalidLink, "");
    let flat = Flat { first: 1, target: link, rest: map([("#", 2)]) };
    round_trip(DAG, &flat, &json!({"!": 1, "#": 2, "/": CID}).to_string());
}
