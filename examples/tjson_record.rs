//! Keeps a log of key records in TJSON, with timestamps, sets and keys in hexadecimal, one record a line.

use std::collections::BTreeSet;
use std::io::Write;

use serde::{Deserialize, Serialize};
use serde_tjson::chrono::{DateTime, TimeDelta, Utc};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Purpose {
    Sign,
    Encrypt,
}

/// With the markers as attributes, the fields keep their own types.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct KeyRecord {
    serial: u64,
    #[serde(with = "serde_tjson::base16")]
    public_key: [u8; 8],
    #[serde(with = "serde_tjson::set")]
    purposes: BTreeSet<Purpose>,
    #[serde(with = "serde_tjson::timestamp")]
    issued: DateTime<Utc>,
    #[serde(default, with = "serde_tjson::timestamp::option")]
    expires: Option<DateTime<Utc>>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let issued = "2026-03-14T09:26:53Z".parse()?;
    let records = [
        KeyRecord {
            serial: u64::MAX,
            public_key: 0x3d40_17c3_e843_895a_u64.to_be_bytes(),
            purposes: BTreeSet::from([Purpose::Sign, Purpose::Encrypt]),
            issued,
            expires: Some(issued + TimeDelta::days(90)),
        },
        KeyRecord { serial: 2, public_key: [0xab; 8], purposes: BTreeSet::new(), issued, expires: None },
    ];

    let mut log = Vec::new();
    for record in &records {
        serde_tjson::to_writer(&mut log, record)?;
        writeln!(log)?;
    }
    let log = String::from_utf8(log)?;
    print!("{log}");

    let read: Vec<KeyRecord> = serde_tjson::stream(log.as_bytes()).collect::<Result<_, _>>()?;
    assert_eq!(read, records);

    let repeated = log.replace("encrypt", "sign");
    let error = serde_tjson::stream::<KeyRecord, _>(repeated.as_bytes()).find_map(Result::err);
    println!("{}", error.expect("a set's members are unique"));
    Ok(())
}
