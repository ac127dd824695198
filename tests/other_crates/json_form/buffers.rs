//! `JsonForm` where serde or another crate buffers it, or where serde merges it into another map.

use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, ErrorKind::*, JsonForm, Options, OwnedRawValue, Revision, Value, to_value, value};
use serde_json::{Value as Json, json};

use super::CID;
use crate::check::{mentions, write_fails};
use crate::formats::{DAG, ENVELOPES, MEMO, MULTIBASE, TJSON};
use crate::samples::{Field, Newtype, bytes, cid, field};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat<T> {
    #[serde(rename = "!")]
    first: u8,
    #[serde(flatten)]
    rest: T,
}

fn flat<T>(rest: T) -> Flat<T> {
    Flat { first: 1, rest }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "!")]
enum Tagged<T> {
    A(T),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Kind<T> {
    File { meta: T },
    Pair(T, T),
}

/// Puts values from `make` in each kind of variant that serde buffers while writing.
fn buffered<T: Serialize>(make: impl Fn() -> T) -> impl Serialize {
    let file = || Kind::File { meta: make() };
    let pair = || Kind::Pair(make(), make());
    field((flat(file()), flat(pair()), Tagged::A(file()), Tagged::A(pair())))
}

#[test]
fn links_and_bytes_pass_through_the_buffer_for_writing() {
    let json = json!({"next": {"/": CID}, "raw": {"/": {"bytes": "+/8"}}});
    let form = buffered(|| JsonForm(&json));
    let rich = buffered(|| value!({"next": cid(), "raw": bytes()}));
    for format in [DAG, MEMO, TJSON, ENVELOPES] {
        assert_eq!(format.write(&form).unwrap(), format.write(&rich).unwrap());
    }
    assert_eq!(to_value(&form).unwrap(), to_value(&rich).unwrap());
    assert_eq!(serde_ipld_dagcbor::to_vec(&form).unwrap(), serde_ipld_dagcbor::to_vec(&rich).unwrap());
    assert_eq!(ipld_core::serde::to_ipld(&form).unwrap(), ipld_core::serde::to_ipld(&rich).unwrap());
    assert_eq!(serde_json::to_value(&form).unwrap(), serde_json::to_value(buffered(|| &json)).unwrap());

    // `erased_serde` hides the buffer, so DAG-CBOR cannot be given a link. It must not get a plain map instead.
    let erased: &dyn erased_serde::Serialize = &form;
    assert_eq!(DAG.write(erased).unwrap(), DAG.write(&rich).unwrap());
    assert_eq!(serde_json::to_value(erased).unwrap(), serde_json::to_value(&form).unwrap());
    assert!(serde_ipld_dagcbor::to_vec(erased).is_err());
}

#[test]
fn links_and_bytes_are_checked_in_the_buffer_for_writing() {
    for (json, kind) in [(json!({"/": "nonsense"}), InvalidLink), (json!({"/": {"bytes": "-_8"}}), InvalidBytes)] {
        let value = flat(Kind::File { meta: JsonForm(json) });
        for format in [DAG, MEMO, TJSON] {
            write_fails(format, &value, kind, "File.meta");
        }
        assert_eq!(to_value(&value).unwrap_err().kind(), kind);
        assert!(serde_ipld_dagcbor::to_vec(&value).is_err());
    }
}

#[test]
fn merged_into_another_map_its_slash_is_a_plain_key() {
    for under_slash in [json!({"bytes": "SGk"}), json!(CID), json!("no link"), json!({"/": CID})] {
        let text = json!({"!": 1, "/": under_slash}).to_string();
        let read: Flat<JsonForm<Json>> = DAG.read(&text).unwrap();
        assert_eq!(DAG.write(&read).unwrap(), text);
        assert_eq!(to_value(&read).unwrap(), DAG.read::<Value>(&text).unwrap());

        let text = json!({"!": "A", "/": under_slash}).to_string();
        assert_eq!(DAG.write(&DAG.read::<Tagged<JsonForm<Json>>>(&text).unwrap()).unwrap(), text);
    }
}

#[test]
fn a_newtype_inside_it_keeps_its_link_in_the_buffer() {
    let text = json!({"!": "A", "v": {"/": CID}}).to_string();
    assert_eq!(DAG.write(&DAG.read::<Tagged<Field<JsonForm<Newtype<Json>>>>>(&text).unwrap()).unwrap(), text);
}

type Meta = JsonForm<Newtype<Json>>;

/// A link, and bytes that are the same CID in binary. A buffer must not turn either into the other.
fn link_and_lookalike_bytes() -> [Json; 2] {
    [json!({"/": CID}), json!({"/": {"bytes": "AVUABQABAgME"}})]
}

#[test]
fn a_newtype_inside_it_keeps_its_link_in_the_buffer_of_typetag() {
    #[typetag::serde(tag = "type")]
    trait Entry {}

    #[derive(Serialize, Deserialize)]
    struct File {
        meta: Meta,
    }

    #[typetag::serde]
    impl Entry for File {}

    for meta in link_and_lookalike_bytes() {
        let text = json!({"meta": meta, "type": "File"}).to_string();
        assert_eq!(DAG.write(&DAG.read::<Box<dyn Entry>>(&text).unwrap()).unwrap(), text);
    }
}

#[test]
fn a_newtype_inside_it_keeps_its_link_in_the_buffers_of_serde_with() {
    use serde_with::{As, DefaultOnError, PickFirst, Same, VecSkipError};

    #[derive(Deserialize)]
    struct Lenient {
        #[serde(with = "As::<DefaultOnError>")]
        default: Option<Meta>,
        #[serde(with = "As::<VecSkipError<Same>>")]
        list: Vec<Meta>,
        #[serde(with = "As::<PickFirst<(Same, Same)>>")]
        picked: Meta,
    }

    for meta in link_and_lookalike_bytes() {
        let read: Lenient = DAG.read(&json!({"default": meta, "list": [meta], "picked": meta}).to_string()).unwrap();
        let expected = JsonForm(Newtype(meta));
        assert_eq!([&read.default.unwrap(), &read.list[0], &read.picked], [&expected; 3]);
    }
}

#[test]
fn a_newtype_inside_it_keeps_its_link_in_a_serde_value() {
    for meta in link_and_lookalike_bytes() {
        let buffer: serde_value::Value = DAG.read(&meta.to_string()).unwrap();
        assert_eq!(buffer.deserialize_into::<Meta>().unwrap(), JsonForm(Newtype(meta)));
    }
}

#[test]
fn newtypes_that_the_format_must_see_still_reach_it() {
    let text = json!([{"/": CID}, {"/": CID}]).to_string();
    let JsonForm((link, raw)): JsonForm<(Newtype<serde_dagjson::Cid>, OwnedRawValue)> = DAG.read(&text).unwrap();
    assert_eq!(link.0, cid());
    assert_eq!(raw.parse::<Value>().unwrap(), value!(cid()));
    assert_eq!(DAG.read::<JsonForm<serde_dagjson::Timestamp>>(r#""noon""#).unwrap_err().kind(), InvalidTimestamp);
}

type Inside = Flat<Field<JsonForm<Json>>>;

fn with_bytes(base64: &str) -> String {
    json!({"!": 1, "v": {"/": {"bytes": base64}}}).to_string()
}

#[test]
fn in_the_buffer_the_older_revisions_bytes_are_an_error_that_says_what_to_do() {
    const OLD: Options = Options::new().revision(Revision::Multibase);
    const ADVICE: &str = "around the whole document";

    let read: Inside = MULTIBASE.read(&with_bytes("mSGk")).unwrap();
    assert_eq!(DAG.write(&read).unwrap(), with_bytes("SGk"));
    mentions(write_fails(MULTIBASE, &read, InvalidBytes, "v"), ADVICE);

    // In the current revision these bytes are `mSGk`, which the older one would take for `Hi`.
    let text = with_bytes("mmSGk");
    for result in [
        OLD.from_str(&text),
        OLD.from_slice(text.as_bytes()),
        OLD.from_reader(text.as_bytes()),
        OLD.stream(text.as_bytes()).next().unwrap(),
        OLD.from_str::<OwnedRawValue>(&text).unwrap().parse(),
        Inside::deserialize(&mut OLD.deserializer(text.as_bytes())),
    ] {
        mentions(result.unwrap_err(), ADVICE);
    }
    mentions(MULTIBASE.read::<Flat<Option<JsonForm<Json>>>>(&text).unwrap_err(), ADVICE);
    assert_eq!(MULTIBASE.write(&MULTIBASE.read::<JsonForm<Flat<Field<Json>>>>(&text).unwrap()).unwrap(), text);

    // Other fields, and the documents that follow, are not affected.
    let typed: Flat<Field<ByteBuf>> = MULTIBASE.read(&text).unwrap();
    for format in [MEMO, DAG, TJSON] {
        let read: Inside = format.read(&format.write(&typed).unwrap()).unwrap();
        assert_eq!(DAG.write(&read).unwrap(), with_bytes("mSGk"));
    }
}

#[test]
fn a_document_that_is_read_in_the_middle_of_another_does_not_hide_its_revision() {
    fn nested<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
        let text = String::deserialize(deserializer)?;
        u8::deserialize(&mut serde_dagjson::Deserializer::from_str(&text)).map_err(serde::de::Error::custom)
    }

    #[derive(Debug, Deserialize)]
    #[serde(tag = "t")]
    enum Tagged {
        A {
            #[serde(rename = "a", deserialize_with = "nested")]
            _number: u8,
            #[serde(rename = "j")]
            _json: JsonForm<Json>,
        },
    }

    let error = MULTIBASE.read::<Tagged>(r#"{"a":"1","j":{"/":{"bytes":"mmAA"}},"t":"A"}"#).unwrap_err();
    mentions(error, "bytes would change");
}
