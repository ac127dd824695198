//! The blocks of ipld/codec-fixtures, each as DAG-JSON and DAG-CBOR in files named by their CIDs.

use ipld_core::{codec::Links, ipld::Ipld};
use serde::{Serialize, de::DeserializeOwned};
use serde_dagjson::{Cid, DagJsonCodec, Link, Value};

use crate::folder;
use crate::formats::DAG;

struct Fixture {
    name: String,
    json: String,
    json_cid: String,
    cbor: Vec<u8>,
}

fn fixtures() -> Vec<Fixture> {
    let directories = folder::entries("fixtures/ipld");
    assert_eq!(directories.len(), 128);
    let load = |directory: &std::path::PathBuf| {
        let files = folder::entries(directory);
        let file = |codec: &str| files.iter().find(|file| file.extension().is_some_and(|e| e == codec)).unwrap();
        Fixture {
            name: directory.file_name().unwrap().display().to_string(),
            json: folder::text(file("dag-json")),
            json_cid: folder::stem(file("dag-json")),
            cbor: folder::bytes(file("dag-cbor")),
        }
    };
    directories.iter().map(load).collect()
}

fn assert_blocks_round_trip<T: Serialize + DeserializeOwned>() {
    for Fixture { name, json, .. } in fixtures() {
        for format in [DAG, DAG.canonical().unwrap()] {
            let value: T = format.read(&json).expect(&name);
            assert_eq!(format.write(&value).expect(&name), json, "{name}");
        }
    }
}

fn assert_json_and_cbor_convert<T: Serialize + DeserializeOwned>() {
    for Fixture { name, json, cbor, .. } in fixtures() {
        let from_json: T = DAG.read(&json).expect(&name);
        assert_eq!(serde_ipld_dagcbor::to_vec(&from_json).expect(&name), cbor, "{name}");
        let from_cbor: T = serde_ipld_dagcbor::from_slice(&cbor).expect(&name);
        assert_eq!(DAG.write(&from_cbor).expect(&name), json, "{name}");
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn blocks_round_trip_byte_for_byte_through_value() {
    assert_blocks_round_trip::<Value>();
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn blocks_round_trip_byte_for_byte_through_ipld() {
    assert_blocks_round_trip::<Ipld>();
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn json_and_cbor_convert_both_ways_through_value() {
    assert_json_and_cbor_convert::<Value>();
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn json_and_cbor_convert_both_ways_through_ipld() {
    assert_json_and_cbor_convert::<Ipld>();
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn to_cid_matches_each_file_name() {
    for Fixture { name, json, json_cid, cbor } in fixtures() {
        let value = DAG.read_value(&json).expect(&name);
        let ipld: Ipld = serde_ipld_dagcbor::from_slice(&cbor).expect(&name);
        assert_eq!(serde_dagjson::to_cid(&value).expect(&name).to_string(), json_cid, "{name}");
        assert_eq!(serde_dagjson::to_cid(&ipld).expect(&name).to_string(), json_cid, "{name}");
    }
}

/// Returns the links in `ipld`. They are in the order of the DAG-JSON text, because both sort map keys alike.
fn links_of(ipld: &Ipld) -> Vec<Cid> {
    match ipld {
        Ipld::Link(cid) => vec![*cid],
        Ipld::List(elements) => elements.iter().flat_map(links_of).collect(),
        Ipld::Map(members) => members.values().flat_map(links_of).collect(),
        _ => Vec::new(),
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn links_are_those_of_the_cbor_block() {
    let mut total = 0;
    for Fixture { name, json, cbor, .. } in fixtures() {
        let cids = links_of(&serde_ipld_dagcbor::from_slice(&cbor).expect(&name));
        let links: Vec<Link> = cids.iter().copied().map(Link::from).collect();
        assert_eq!(serde_dagjson::links(json.as_bytes()).expect(&name), links, "{name}");
        assert_eq!(DagJsonCodec::links(json.as_bytes()).expect(&name).collect::<Vec<_>>(), cids, "{name}");
        total += cids.len();
    }
    assert_eq!(total, 124);
}
