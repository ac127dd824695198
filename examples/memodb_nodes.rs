//! Reads a MemoDB node into a struct, writes one back, and edits a node of unknown shape.

use serde::{Deserialize, Serialize};
use serde_memodbjson::{ByteBuf, Link, Value};

#[derive(Serialize, Deserialize)]
struct Measurement {
    // MemoDB inlines small nodes in their CIDs, which can then be too long for a `Cid`.
    module: Link,
    digest: ByteBuf,
    runs: u64,
    seconds: Vec<f64>,
}

const NODE: &str = r#"{
  "map": {
    "module": {"cid": "uAXEAAfY"},
    "digest": {"base64": "3q2+7w=="},
    "runs": 2,
    "seconds": [{"float": "0.25"}, {"float": "Infinity"}]
  }
}"#;

fn main() -> serde_memodbjson::Result<()> {
    let mut measurement: Measurement = serde_memodbjson::from_str(NODE)?;
    measurement.runs += 1;
    measurement.seconds.push(3.0);
    println!("{}", serde_memodbjson::to_string(&measurement)?);

    let mut node: Value = serde_memodbjson::from_str(NODE)?;
    node["/"] = "any key is allowed".into();
    println!("{}", serde_memodbjson::to_string_pretty(&node)?);

    for link in serde_memodbjson::links(NODE.as_bytes())? {
        println!("links to {link}");
    }

    let bare_float = NODE.replace(r#"{"float": "0.25"}"#, "0.25");
    println!("{}", serde_memodbjson::from_str::<Value>(&bare_float).expect_err("a float needs its wrapper"));
    Ok(())
}
