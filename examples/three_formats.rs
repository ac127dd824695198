//! Writes one struct in DAG-JSON, MemoDB JSON and TJSON, and reads it back.
//!
//! All three formats are JSON text with conventions for data that plain JSON lacks, such as bytes and 64-bit integers.
//! Each crate has the functions that `serde_json` has, so the same derived type works with all of them.
//!
//! Run `cargo run --example three_formats` and compare how each field is encoded.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
// All three crates export these same types, so it does not matter which crate they are imported from.
use serde_dagjson::{Base16, Cid, Set, Timestamp};

/// A software release, with a field for each kind of data that the formats encode differently.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Release {
    name: String,
    size: u64,
    score: f64,
    /// A CID (content identifier) names a piece of data by its hash. A CID inside a document is called a link. TJSON
    /// has no links, and stores the CID's bytes.
    archive: Cid,
    /// Binary data. `Base16` selects hexadecimal in TJSON. The other formats always use base64.
    signer: Base16<[u8; 4]>,
    /// An instant in UTC. TJSON has a type for timestamps, and the other formats write a string.
    published: Timestamp,
    /// `Set` selects TJSON's set type, which rejects duplicates. The other formats write a list.
    targets: Set<BTreeSet<String>>,
    /// TJSON has no null, and omits a field that is `None`. The other formats write `null`.
    notes: Option<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let release = Release {
        name: "lantern 2.1".into(),
        size: 48_213,
        score: 4.0,
        archive: "bafkqabiaaebagba".parse()?,
        signer: Base16([0xde, 0xca, 0xfb, 0xad]),
        published: "2026-03-14T09:26:53Z".parse()?,
        targets: ["x86_64", "wasm32"].map(String::from).into_iter().collect(),
        notes: None,
    };

    // DAG-JSON sorts the keys, and writes links and bytes as objects with the reserved key "/".
    let text = serde_dagjson::to_string(&release)?;
    assert_eq!(serde_dagjson::from_str::<Release>(&text)?, release);
    println!("DAG-JSON\n{text}\n");

    // MemoDB JSON wraps each map, float, link and byte string in an object that names its type, such as
    // `{"float":"4"}`.
    let text = serde_memodbjson::to_string(&release)?;
    assert_eq!(serde_memodbjson::from_str::<Release>(&text)?, release);
    println!("MemoDB JSON\n{text}\n");

    // TJSON appends a type tag to each key. For example, `"size:u"` holds an unsigned integer.
    let text = serde_tjson::to_string(&release)?;
    assert_eq!(serde_tjson::from_str::<Release>(&text)?, release);
    println!("TJSON\n{text}");
    Ok(())
}
