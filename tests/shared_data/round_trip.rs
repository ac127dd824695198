//! Runs the edge cases in the shared data folder's `cases/round-trip.jsonl`, whose expected outputs are model-labelled.
//!
//! Each input is read into a `Value` and written again. `tests/cases.rs` does the same with the repository's own copy.

use serde::Deserialize;

use crate::folder;
use crate::formats::{DAG, MEMO, MULTIBASE, TJSON};

#[derive(Deserialize)]
struct Case {
    format: String,
    name: String,
    input: String,
    /// The expected text, or `None` if reading or writing must fail.
    output: Option<String>,
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn every_case_produces_its_expected_output_or_error() {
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
