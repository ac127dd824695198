//! The object hash is a stored format too, because signatures are made over it.
//!
//! The expected hashes were computed from the definition, by a separate program that uses exact fractions.

use serde_tjson::{Options, Value, object_hash};

use crate::{keys, kinds, record};

const ENVELOPES: Options = Options::new().envelopes(true);

fn hex(hash: serde_tjson::Result<[u8; 32]>) -> String {
    hash.unwrap().map(|byte| format!("{byte:02x}")).concat()
}

/// Each line of the file is a hash, a space, and a document with envelopes.
#[test]
fn each_kind_of_value() {
    for line in include_str!("files/object-hashes.txt").lines() {
        let (expected, document) = line.split_once(' ').unwrap();
        let value: Value = ENVELOPES.from_str(document).unwrap();
        assert_eq!(hex(ENVELOPES.object_hash(&value)), expected, "{document}");
    }
}

#[test]
fn the_other_golden_documents() {
    assert_eq!(hex(object_hash(&kinds::tjson())), include_str!("files/kinds.object-hash"));
    assert_eq!(hex(object_hash(&record::record())), include_str!("files/record.object-hash"));
    assert_eq!(hex(object_hash(&keys::keys())), include_str!("files/keys.object-hash"));

    let enveloped: Value = ENVELOPES.from_str(include_str!("files/envelopes.tjson")).unwrap();
    assert_eq!(hex(ENVELOPES.object_hash(&enveloped)), include_str!("files/envelopes.object-hash"));
}
