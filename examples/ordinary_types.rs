//! Shows that types which were written for `serde_json` work unchanged in all three formats.
//!
//! The types below use nothing from these crates, but many of serde's features: options, flattened fields, tagged and
//! untagged enums, and integer keys. DAG-JSON and MemoDB JSON handle them by default, and TJSON needs one option.
//!
//! Run `cargo run --example ordinary_types`.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// A job that a build server has run.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Job {
    id: u64,
    timeout: Option<Duration>,
    /// Sensor readings, with `None` for each reading that failed.
    readings: Vec<Option<f64>>,
    steps: Vec<Step>,
    outcome: Result<(), String>,
    /// Collects all members that the fields above do not name.
    #[serde(flatten)]
    extra: BTreeMap<String, serde_json::Value>,
}

/// An adjacently tagged enum: in plain JSON, a step looks like `{"type":"run","data":[...]}`.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
enum Step {
    Start,
    Run(Vec<Argument>),
    OpenPorts(BTreeMap<u16, bool>),
}

/// An untagged enum, so a list of arguments mixes numbers and strings.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Argument {
    Number(i64),
    Word(String),
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sleep = vec![Argument::Word("sleep".into()), Argument::Number(5)];
    let jobs = vec![Job {
        id: 7,
        timeout: None,
        readings: vec![Some(0.5), None],
        steps: vec![Step::Start, Step::Run(sleep), Step::OpenPorts([(443, true)].into())],
        outcome: Ok(()),
        extra: [("labels".into(), serde_json::json!(["nightly", 2]))].into(),
    }];

    // DAG-JSON and MemoDB JSON need no options for these types.
    let text = serde_dagjson::to_string(&jobs)?;
    assert_eq!(serde_dagjson::from_str::<Vec<Job>>(&text)?, jobs);
    println!("DAG-JSON\n{text}\n");

    let text = serde_memodbjson::to_string(&jobs)?;
    assert_eq!(serde_memodbjson::from_str::<Vec<Job>>(&text)?, jobs);
    println!("MemoDB JSON\n{text}\n");

    // Plain TJSON cannot express a null, an array of mixed types, or a top-level array, and `jobs` has all three. The
    // `envelopes` option wraps each of these values in a small object, so that the output is still valid TJSON. The
    // reader needs the same option to unwrap them.
    let tjson = serde_tjson::Options::new().envelopes(true);
    let text = tjson.to_string(&jobs)?;
    assert_eq!(tjson.from_str::<Vec<Job>>(&text)?, jobs);
    println!("TJSON\n{text}");
    Ok(())
}
