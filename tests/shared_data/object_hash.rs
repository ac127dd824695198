//! The hashes that the reference implementation of objecthash computes for 28 values.

use serde::Deserialize;
use serde_tjson::{Options, Value};

use crate::folder;

/// A value, as either plain JSON or TJSON with envelopes, and its hash in hexadecimal.
#[derive(Deserialize)]
struct Vector {
    json: Option<String>,
    tjson: Option<String>,
    hash: String,
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn hashes_match_the_reference_implementation() {
    let options = Options::new().envelopes(true);
    let file = folder::text("fixtures/objecthash/vectors.jsonl");
    assert_eq!(file.lines().count(), 28);

    for line in file.lines() {
        let vector: Vector = serde_json::from_str(line).unwrap();
        let value: Value = match vector.json {
            Some(json) => serde_json::from_str(&json).unwrap(),
            None => options.from_str(&vector.tjson.unwrap()).unwrap(),
        };
        let hash = options.object_hash(&value).unwrap();
        assert_eq!(hash.map(|byte| format!("{byte:02x}")).concat(), vector.hash, "{line}");
    }
}
