//! Runs the edge cases in `cases/round-trip.jsonl`, whose expected outputs are model-labelled.
//!
//! Each line names a format and an input. The input is read into a `Value` and written again, which must produce the
//! expected output or fail as expected.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_dagjson::{Result, Revision, Value};

#[derive(Deserialize)]
struct Case {
    format: String,
    name: String,
    input: String,
    /// The expected text, or `None` if reading or writing must fail.
    output: Option<String>,
}

/// What happened to the input of a case.
struct Outcome {
    /// Whether the input was accepted when read into `IgnoredAny`.
    is_valid_skipped: bool,
    /// Whether the input was accepted when read into a `Value`.
    is_valid_read: bool,
    /// The text of the `Value`, or `None` if reading or writing failed.
    output: Option<String>,
}

fn run(Case { format, input, .. }: &Case) -> Outcome {
    // The formats' `Options` types have the same methods but no common trait, so this cannot be a function.
    macro_rules! with {
        ($options:expr) => {{
            let value: Result<Value> = $options.from_str(input);
            let is_valid_skipped = $options.from_str::<IgnoredAny>(input).is_ok();
            let is_valid_read = value.is_ok();
            let output = value.and_then(|value| $options.to_string(&value)).ok();
            Outcome { is_valid_skipped, is_valid_read, output }
        }};
    }
    let dag = serde_dagjson::Options::new();
    match format.as_str() {
        "dag-json" => with!(dag),
        "dag-json-multibase" => with!(dag.revision(Revision::Multibase)),
        "dag-json-canonical" => with!(dag.canonical(true)),
        "memodb-json" => with!(serde_memodbjson::Options::new()),
        "tjson" => with!(serde_tjson::Options::new()),
        other => panic!("unknown format {other}"),
    }
}

#[test]
fn every_case_produces_its_expected_output_or_error() {
    let lines = include_str!("cases/round-trip.jsonl").lines();
    let cases: Vec<Case> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 122);
    for case in &cases {
        let Outcome { is_valid_skipped, is_valid_read, output } = run(case);
        assert_eq!(output, case.output, "{}: {}", case.format, case.name);
        assert_eq!(is_valid_skipped, is_valid_read, "{}: {}", case.format, case.name);
    }
}
