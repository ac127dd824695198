//! One derived type, written in each format and read back.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_dagjson::{Base16, Cid, Set, Timestamp};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Release {
    name: String,
    size: u64,
    score: f64,
    archive: Cid,
    signer: Base16<[u8; 4]>,
    published: Timestamp,
    targets: Set<BTreeSet<String>>,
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

    let text = serde_dagjson::to_string(&release)?;
    assert_eq!(serde_dagjson::from_str::<Release>(&text)?, release);
    println!("DAG-JSON\n{text}\n");

    let text = serde_memodbjson::to_string(&release)?;
    assert_eq!(serde_memodbjson::from_str::<Release>(&text)?, release);
    println!("MemoDB JSON\n{text}\n");

    let text = serde_tjson::to_string(&release)?;
    assert_eq!(serde_tjson::from_str::<Release>(&text)?, release);
    println!("TJSON\n{text}");
    Ok(())
}
