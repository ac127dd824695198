//! Compares `serde_dagjson` with JavaScript's `@ipld/dag-json`.
//!
//! The first test checks that both write the same bytes for random documents. The other tests record each known
//! difference, which the random documents avoid.

use proptest::collection::vec;
use proptest::prelude::*;
use richjson_core::cid::{CidGeneric, multihash::Multihash};
use serde_dagjson::{Cid, ErrorKind, Options, Value, from_str, to_string};

use crate::data::{Data, MAX_SAFE_INTEGER};
use crate::documents::{self, character, float, nested};
use crate::peer::{Library, Peer, assert_throws};

fn link() -> impl Strategy<Value = Value> {
    let v0 = any::<[u8; 32]>().prop_map(|digest| Cid::new_v0(Multihash::wrap(0x12, &digest).unwrap()).unwrap().into());
    let code = || prop_oneof![0..0x80u64, 0..0x1000_0000u64];
    let v1 = (code(), code(), vec(any::<u8>(), 0..200)).prop_map(|(codec, hash, digest)| {
        CidGeneric::<200>::new_v1(codec, Multihash::wrap(hash, &digest).unwrap()).into()
    });
    prop_oneof![v0, v1].prop_map(Value::Link)
}

/// Generates documents that avoid the known differences: floats that JavaScript writes as integers, and keys that sort
/// differently in UTF-16.
fn document() -> impl Strategy<Value = Value> {
    let is_written_as_integer = |float: &f64| float.fract() == 0.0 && float.abs() <= MAX_SAFE_INTEGER as f64;
    let float = float().prop_filter("a float to JavaScript", move |float| !is_written_as_integer(float));
    let sorts_alike = character().prop_filter("sorts alike in UTF-16", |c| !('\u{e000}'..='\u{ffff}').contains(c));
    nested(float, link(), sorts_alike)
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn random_documents_have_the_same_bytes_and_data() {
    let mut peer = Peer::start(Library::DagJson);
    documents::for_each(document(), |value| {
        let ours = to_string(value).unwrap();
        assert_eq!(peer.read(&ours), Ok(value.into()));
        assert_eq!(peer.read(&serde_dagjson::to_string_pretty(value).unwrap()), Ok(value.into()));

        let theirs = peer.write(value).unwrap();
        assert_eq!(theirs, ours);
        assert_eq!(Options::new().canonical(true).from_str::<Value>(&theirs).unwrap(), *value);
    });
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_sorts_keys_by_utf16() {
    let map = Value::from_iter([("\u{ff21}", 1), ("😀", 2)]);
    let theirs = Peer::start(Library::DagJson).write(&map).unwrap();
    assert_eq!(theirs, r#"{"😀":2,"Ａ":1}"#);
    assert_eq!(to_string(&map).unwrap(), r#"{"Ａ":1,"😀":2}"#);

    assert_eq!(from_str::<Value>(&theirs).unwrap(), map);
    assert_eq!(Options::new().canonical(true).from_str::<Value>(&theirs).unwrap_err().kind(), ErrorKind::NotCanonical);
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_writes_whole_floats_below_2_to_the_53_as_integers() {
    let mut peer = Peer::start(Library::DagJson);
    assert_eq!(peer.read("1.0"), peer.read("1"));
    for (ours, theirs) in [
        ("1.0", "1"),
        ("-0.0", "0"),
        ("9007199254740991.0", "9007199254740991"),
        ("9007199254740992.0", "9007199254740992.0"),
    ] {
        let float: f64 = from_str(ours).unwrap();
        assert_eq!(to_string(&float).unwrap(), ours);
        assert_eq!(peer.write(&float.into()).unwrap(), theirs);
    }
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_writes_reserved_maps_that_it_cannot_read() {
    let mut peer = Peer::start(Library::DagJson);
    let map = Value::from_iter([("/", "foo")]);
    assert_eq!(to_string(&map).unwrap_err().kind(), ErrorKind::InvalidWrapper);
    assert_eq!(peer.write(&map).unwrap(), r#"{"/":"foo"}"#);
    assert!(peer.read(r#"{"/":"foo"}"#).is_err());
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_cannot_write_a_map_that_it_mistakes_for_a_cid() {
    let map = Value::from_iter([("/", 1), ("bytes", 1)]);
    assert_eq!(to_string(&map).unwrap(), r#"{"/":1,"bytes":1}"#);
    assert!(Peer::start(Library::DagJson).write(&map).is_err());
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn both_libraries_accept_and_reject_the_same_other_maps_with_a_slash_key() {
    let mut peer = Peer::start(Library::DagJson);
    for text in [r#"{"/":1}"#, r#"{"/":{}}"#, r#"{"/":{"bytes":1}}"#, r#"{"!":1,"/":"foo"}"#] {
        let map: Value = from_str(text).unwrap();
        assert_eq!(peer.read(text), Ok(Data::from(&map)));
        assert_eq!([peer.write(&map).unwrap(), to_string(&map).unwrap()], [text; 2]);
    }
    for text in [r#"{"/":"bafkqaaa","!":1}"#, r#"{"/":{"bytes":"SGk","c":1}}"#, r#"{"/":{"bytes":"SGk"},"c":1}"#] {
        assert_eq!(from_str::<Value>(text).unwrap_err().kind(), ErrorKind::InvalidWrapper);
        assert_throws(peer.read(text), "Invalid encoded");
    }
}

#[test]
#[ignore = "needs Node: run tests/interop/run"]
fn javascript_accepts_some_invalid_documents() {
    let mut peer = Peer::start(Library::DagJson);
    for (text, kind) in [
        (r#"{"/":"z2yYDV"}"#, ErrorKind::InvalidLink),
        (r#"{"/":{"bytes":"SGk==="}}"#, ErrorKind::InvalidBytes),
        (r#""\ud800""#, ErrorKind::Syntax),
        ("[1.]", ErrorKind::Syntax),
        ("340282366920938463463374607431768211456", ErrorKind::OutOfRange),
    ] {
        assert_eq!(from_str::<Value>(text).unwrap_err().kind(), kind, "{text}");
        assert_eq!(peer.read(text).err(), None, "{text}");
    }
}
