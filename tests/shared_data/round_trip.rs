//! The shared copy of `round-trip.jsonl`, whose cases are model-labelled.

use serde::Deserialize;

use crate::folder;
use crate::formats::{DAG, MEMO, MULTIBASE, TJSON};

#[derive(Deserialize)]
struct Case {
    format: String,
    name: String,
    input: String,
    /// `None` means an error, on reading or on writing.
    output: Option<String>,
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn every_case_gets_its_verdict() {
    let file = folder::text("cases/round-trip.jsonl");
    assert_eq!(file.lines().count(), 122);
    for line in file.lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let format = match case.format.as_str() {
            "dag-json" => DAG,
            "dag-json-multibase" => MULTIBASE,
            "dag-json-canonical" => DAG.canonical().unwrap(),
            "memodb-json" => MEMO,
            "tjson" => TJSON,
            other => panic!("unknown format {other}"),
        };
        assert_eq!(format.rewrite(&case.input).ok(), case.output, "{}: {}", case.format, case.name);
    }
}
