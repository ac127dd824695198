//! An application's types, written for `serde_json` with no thought of these formats, go through all three.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Job {
    id: u64,
    timeout: Option<Duration>,
    /// A probe that gave no answer leaves a gap.
    readings: Vec<Option<f64>>,
    steps: Vec<Step>,
    outcome: Result<(), String>,
    #[serde(flatten)]
    extra: BTreeMap<String, serde_json::Value>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
enum Step {
    Start,
    Run(Vec<Argument>),
    OpenPorts(BTreeMap<u16, bool>),
}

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

    let text = serde_dagjson::to_string(&jobs)?;
    assert_eq!(serde_dagjson::from_str::<Vec<Job>>(&text)?, jobs);
    println!("DAG-JSON\n{text}\n");

    let text = serde_memodbjson::to_string(&jobs)?;
    assert_eq!(serde_memodbjson::from_str::<Vec<Job>>(&text)?, jobs);
    println!("MemoDB JSON\n{text}\n");

    // TJSON has no null, no mixed array and no list at the top. Envelopes spell all three.
    let tjson = serde_tjson::Options::new().envelopes(true);
    let text = tjson.to_string(&jobs)?;
    assert_eq!(tjson.from_str::<Vec<Job>>(&text)?, jobs);
    println!("TJSON\n{text}");
    Ok(())
}
