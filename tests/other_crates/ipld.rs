//! `links`, `to_cid`, `DagJsonCodec`, and the types of the IPLD crates.

use std::io::BufReader;

use ipld_core::codec::{Codec, Links};
use ipld_core::{ipld, ipld::Ipld};
use serde_dagjson::{Cid, DAG_JSON_CODE, DagJsonCodec, ErrorKind, Link, Options, Revision, Value};

use crate::check::round_trip;
use crate::formats::{DAG, MEMO};
use crate::samples::{Field, bytes, cid, cid_v0, field, long_link, map};

fn linked_node() -> Value {
    let list =
        vec![cid().into(), Value::from("bafkqabiaaebagba"), bytes().into(), map([("/", long_link().into())]).into()];
    map([("a", list.into()), ("b", cid().into())]).into()
}

#[test]
fn links_come_in_order_with_repeats_and_at_any_length() {
    let expected = [cid().into(), long_link(), cid().into()];
    assert_eq!(serde_dagjson::links(DAG.write(&linked_node()).unwrap().as_bytes()).unwrap(), expected);
    assert_eq!(serde_memodbjson::links(MEMO.write(&linked_node()).unwrap().as_bytes()).unwrap(), expected);
    assert_eq!(serde_dagjson::links(DAG.write(&cid_v0()).unwrap().as_bytes()).unwrap(), [Link::from(cid_v0())]);
}

#[test]
fn a_map_that_only_looks_like_a_link_is_not_listed() {
    assert_eq!(serde_dagjson::links(br#"{"!":1,"/":"bafkqabiaaebagba"}"#).unwrap(), []);
    assert_eq!(serde_memodbjson::links(br#"{"map":{"cid":"uAXEAAfY"}}"#).unwrap(), []);
}

#[test]
fn links_checks_the_whole_document_under_its_options() {
    let error = serde_dagjson::links(br#"[{"/":"bafkqabiaaebagba"},{"a":1,"a":2}]"#).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateKey, "[1]"));
    assert_eq!(serde_memodbjson::links(b"[] []").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(Options::new().canonical(true).links(b"[ ]").unwrap_err().kind(), ErrorKind::NotCanonical);
}

/// The CIDs were computed from the texts with Python's `hashlib` and `base64`.
#[test]
fn to_cid_hashes_the_compact_text_of_the_chosen_revision() {
    // The hashed texts are `{"v":1.0}` and `{"v":1}`.
    let current = serde_dagjson::to_cid(&field(1.0));
    let multibase = Options::new().revision(Revision::Multibase).to_cid(&field(1.0));
    assert_eq!(current.unwrap().to_string(), "baguqeera6pel5fzqpu4cmedb7ieooq3f4vfchhg5whiyt456ugacfln6f42q");
    assert_eq!(multibase.unwrap().to_string(), "baguqeerav67z2dzvmcyp254v5aoefifht3tln7dh4bspo6bgv3tefswsrwiq");
    assert_eq!(serde_dagjson::to_cid(&f64::NAN).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn ipld_keeps_every_kind() {
    let node = ipld!([null, true, -1, 2.0, "a", Ipld::Bytes(bytes().into_vec()), cid(), { "k": [] }]);
    round_trip(DAG, &node, r#"[null,true,-1,2.0,"a",{"/":{"bytes":"+/8"}},{"/":"bafkqabiaaebagba"},{"k":[]}]"#);
    let memo = r#"[null,true,-1,{"float":"2"},"a",{"base64":"+/8="},{"cid":"uAVUABQABAgME"},{"map":{"k":[]}}]"#;
    round_trip(MEMO, &node, memo);
    round_trip(DAG, &Ipld::Integer(i128::MAX), "170141183460469231731687303715884105727");
}

#[test]
fn the_codec_serves_code_that_is_generic_over_codecs() {
    fn inspect<C: Codec<Ipld, Error: std::fmt::Debug> + Links<LinksError: std::fmt::Debug>>(
        node: &Ipld,
    ) -> (u64, Vec<Cid>) {
        let mut block = Vec::new();
        C::encode(&mut block, node).unwrap();
        assert_eq!(C::encode_to_vec(node).unwrap(), block);
        assert_eq!(&C::decode(&block[..]).unwrap(), node);
        assert_eq!(&C::decode_from_slice(&block).unwrap(), node);
        (C::CODE, C::links(&block).unwrap().collect())
    }
    assert_eq!(inspect::<DagJsonCodec>(&ipld!({ "a": cid(), "b": [cid_v0()] })), (0x0129, vec![cid(), cid_v0()]));
    assert_eq!(DAG_JSON_CODE, 0x0129);
}

#[test]
fn the_codec_rejects_a_link_too_long_for_a_cid() {
    let block = serde_dagjson::to_vec(&linked_node()).unwrap();
    assert_eq!(DagJsonCodec::links(&block).err().map(|error| error.kind()), Some(ErrorKind::InvalidLink));
}

/// The paths and the order of the type parameters are those of `serde_ipld_dagjson` 0.2.
#[test]
fn code_for_serde_ipld_dagjson_works_after_renaming_the_crate() -> Result<(), Box<dyn std::error::Error>> {
    use serde_dagjson as serde_ipld_dagjson;
    use serde_ipld_dagjson::{codec::DagJsonCodec, de, ser};

    let node = field(cid());
    let block = ser::to_vec::<Field<Cid>>(&node)?;
    assert_eq!(block, br#"{"v":{"/":"bafkqabiaaebagba"}}"#);

    let mut written = Vec::new();
    ser::to_writer::<_, Field<Cid>>(&mut written, &node)?;
    assert_eq!(written, block);
    assert_eq!(DagJsonCodec::encode_to_vec(&node)?, block);
    assert_eq!(de::from_slice::<Field<Cid>>(&block)?, node);
    assert_eq!(de::from_reader::<Field<Cid>, _>(BufReader::new(&block[..]))?, node);
    Ok(())
}
