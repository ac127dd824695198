//! The edge cases of `cases/round-trip.jsonl` (model-labelled): each input is read into `Value` and written again.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_dagjson::{Result, Revision, Value};

#[derive(Deserialize)]
struct Case {
    format: String,
    name: String,
    input: String,
    /// `None` means an error, on reading or on writing.
    output: Option<String>,
}

/// Whether the input is valid when skipped, whether it is when read, and its text when written again.
fn run(Case { format, input, .. }: &Case) -> (bool, bool, Option<String>) {
    macro_rules! with {
        ($options:expr) => {{
            let value: Result<Value> = $options.from_str(input);
            let is_valid = value.is_ok();
            let output = value.and_then(|value| $options.to_string(&value)).ok();
            ($options.from_str::<IgnoredAny>(input).is_ok(), is_valid, output)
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
fn every_case_gets_its_verdict() {
    let lines = include_str!("cases/round-trip.jsonl").lines();
    let cases: Vec<Case> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 122);
    for case in &cases {
        let (is_valid_skipped, is_valid_read, output) = run(case);
        assert_eq!(output, case.output, "{}: {}", case.format, case.name);
        assert_eq!(is_valid_skipped, is_valid_read, "{}: {}", case.format, case.name);
    }
}
