//! Reads, edits and writes MemoDB JSON, first through a struct and then through the untyped `Value`.
//!
//! MemoDB is a database that calls each stored value a *node*, and names it by a *CID* (content identifier), which is
//! made from the node's hash. A *link* is a CID inside another node. In MemoDB JSON, each map, float, byte string and
//! link is wrapped in an object whose only key names the type. The library adds and removes these wrappers.
//!
//! Run `cargo run --example memodb_nodes`.

use serde::{Deserialize, Serialize};
use serde_memodbjson::{ByteBuf, Link, Value};

/// The results of timing a program.
#[derive(Serialize, Deserialize)]
struct Measurement {
    /// A link to another node. A CID can contain a small node itself instead of a hash. `Link` holds a CID of any
    /// length, whereas `Cid` has room for only 64 bytes of hash or data.
    module: Link,
    /// `ByteBuf` is encoded as a byte string, whereas a `Vec<u8>` would be a list of numbers.
    digest: ByteBuf,
    runs: u64,
    seconds: Vec<f64>,
}

/// A `Measurement` in MemoDB JSON, which shows all four wrappers: `map`, `cid`, `base64` and `float`.
const NODE: &str = r#"{
  "map": {
    "module": {"cid": "uAXEAAfY"},
    "digest": {"base64": "3q2+7w=="},
    "runs": 2,
    "seconds": [{"float": "0.25"}, {"float": "Infinity"}]
  }
}"#;

fn main() -> serde_memodbjson::Result<()> {
    // If you know a node's shape, read it into a struct. Here we record one more run and write the node again.
    let mut measurement: Measurement = serde_memodbjson::from_str(NODE)?;
    measurement.runs += 1;
    measurement.seconds.push(3.0);
    println!("{}", serde_memodbjson::to_string(&measurement)?);

    // If you do not know the shape, read a `Value`. Maps have their own wrapper, so no key is reserved.
    let mut node: Value = serde_memodbjson::from_str(NODE)?;
    node["/"] = "any key is allowed".into();
    println!("{}", serde_memodbjson::to_string_pretty(&node)?);

    // `links` lists the nodes that a document refers to, without building a value.
    for link in serde_memodbjson::links(NODE.as_bytes())? {
        println!("links to {link}");
    }

    // A float without its wrapper is invalid. The error says what is wrong and where.
    let bare_float = NODE.replace(r#"{"float": "0.25"}"#, "0.25");
    let error = serde_memodbjson::from_str::<Value>(&bare_float).expect_err("a float needs its wrapper");
    println!("{error}");
    Ok(())
}
