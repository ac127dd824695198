//! Compares `serde_dagjson` with Python's `dag-json`.
//!
//! Each library reads the other's random documents as the same data, and both write the same bytes except for some
//! floats. The later tests record each known difference.

use proptest::prelude::*;
use richjson_core::cid::multihash::Multihash;
use serde_dagjson::{Cid, ErrorKind, Options, Value, from_str, to_string};

use crate::data::Data;
use crate::documents::{self, character, float, nested};
use crate::peer::{Library, Peer, assert_throws};

/// Generates links whose codec and hash function Python knows, because it rejects all others.
fn link() -> impl Strategy<Value = Value> {
    let codec = proptest::sample::select(&[0x55, 0x70, 0x71, 0x0129]);
    (any::<[u8; 32]>(), proptest::option::of(codec)).prop_map(|(digest, codec)| {
        let hash = Multihash::wrap(0x12, &digest).unwrap();
        codec.map_or_else(|| Cid::new_v0(hash).unwrap(), |codec| Cid::new_v1(codec, hash)).into()
    })
}

/// Returns whether Python writes `float` as we do. In the two ranges below, its exponent notation differs from ours.
fn is_encoded_alike(float: &f64) -> bool {
    ![1e-9..1e-4, 1e16..1e21].iter().any(|range| range.contains(&float.abs()))
}

#[test]
#[ignore = "needs Python: run tests/interop/run"]
fn random_documents_have_the_same_data() {
    let mut peer = Peer::start(Library::Python);
    documents::for_each(nested(float(), link(), character()), |value| {
        assert_eq!(peer.read(&to_string(value).unwrap()), Ok(Data::in_python(value)));
        let theirs: Value = from_str(&peer.write(value).unwrap()).unwrap();
        assert_eq!(Data::in_python(&theirs), Data::in_python(value));
    });
}

#[test]
#[ignore = "needs Python: run tests/interop/run"]
fn random_documents_have_the_same_bytes() {
    let mut peer = Peer::start(Library::Python);
    documents::for_each(nested(float().prop_filter("encoded alike", is_encoded_alike), link(), character()), |value| {
        assert_eq!(peer.write(value).unwrap(), to_string(value).unwrap());
    });
}

#[test]
#[ignore = "needs Python: run tests/interop/run"]
fn python_encodes_some_small_and_large_floats_differently() {
    let mut peer = Peer::start(Library::Python);
    for (ours, theirs) in [
        ("[9e-10,0.0001,9000000000000000.0,1e+21]", "[9e-10,0.0001,9000000000000000.0,1e+21]"),
        ("[1e-9]", "[1e-09]"),
        ("[1e-7]", "[1e-07]"),
        ("[0.00001]", "[1e-05]"),
        ("[10000000000000000.0]", "[1e+16]"),
        ("[900000000000000000000.0]", "[9e+20]"),
    ] {
        let value: Value = from_str(ours).unwrap();
        assert_eq!([to_string(&value).unwrap(), peer.write(&value).unwrap()], [ours, theirs]);
        let error_kind = Options::new().canonical(true).from_str::<Value>(theirs).err().map(|error| error.kind());
        assert_eq!(error_kind, (ours != theirs).then_some(ErrorKind::NotCanonical));
    }
}

#[test]
#[ignore = "needs Python: run tests/interop/run"]
fn python_rejects_a_link_whose_codec_it_does_not_know() {
    let link = Cid::new_v1(0x2f_ffff, Multihash::wrap(0, b"").unwrap());
    assert_throws(Peer::start(Library::Python).read(&to_string(&link).unwrap()), "No multicodec");
}

#[test]
#[ignore = "needs Python: run tests/interop/run"]
fn python_writes_reserved_maps_and_accepts_some_invalid_documents() {
    let mut peer = Peer::start(Library::Python);
    assert_eq!(peer.write(&Value::from_iter([("/", "foo")])).unwrap(), r#"{"/":"foo"}"#);
    assert!(peer.read(r#"{"/":"foo"}"#).is_err());
    for (text, kind) in [
        (r#"{"/":{"bytes":"SGk"},"c":1}"#, ErrorKind::InvalidWrapper),
        (r#"{"a":1,"a":2}"#, ErrorKind::DuplicateKey),
        (r#""\ud800""#, ErrorKind::Syntax),
        ("[NaN]", ErrorKind::Syntax),
        ("340282366920938463463374607431768211456", ErrorKind::OutOfRange),
    ] {
        assert_eq!(from_str::<Value>(text).unwrap_err().kind(), kind, "{text}");
        assert_eq!(peer.read(text).err(), None, "{text}");
    }
}
